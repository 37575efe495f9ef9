// The code that many places share: the ways back from a call, the dispatch on a computed register, and
// constant tables. A result comes back through one of two return dispatchers, so no data bit enters S.

import type { Budget } from "../../lang/limits/budget.js";
import { actionOf, GET, methodOf, symbolOf } from "../../runtime/alphabet.js";
import { HALT, JUMP, type Sequence } from "../../runtime/pga/sequence.js";
import { symbolAt } from "../flat/inline.js";
import type { Instances } from "../flat/instances.js";
import type { Step } from "../ir/ir.js";
import type { Assembler, Focus, Label } from "./assembler.js";

/** Return addresses, numbered from 0, and the code that pops one and goes there. */
export class ReturnPoints {
  readonly onTrue: Label;
  readonly onFalse: Label;
  private readonly assembler: Assembler;
  private readonly focus: Focus;
  private readonly points = new Map<
    string,
    { address: number; step: Step; onTrue: Label; onFalse?: Label }
  >();

  constructor(assembler: Assembler, focus: Focus) {
    this.assembler = assembler;
    this.focus = focus;
    this.onTrue = assembler.newLabel();
    this.onFalse = assembler.newLabel();
  }

  get count(): number {
    return this.points.size;
  }

  /** Calls with the same continuations get the same address, so that their paths join. */
  call(entry: Label, onTrue: Label, onFalse?: Label): void {
    const { assembler, points } = this;
    const key = `${onTrue} ${onFalse}`;
    if (!points.has(key)) points.set(key, { address: points.size, step: assembler.step, onTrue, onFalse });
    assembler.plain(assembler.request(this.focus, `push:${points.get(key)!.address}`));
    assembler.jump(entry);
  }

  write(): void {
    const { assembler, focus } = this;
    if (this.count === 0) return;
    for (const exit of ["onTrue", "onFalse"] as const) {
      const points = [...this.points.values()].filter((point) => point[exit] !== undefined);
      assembler.bind(this[exit]);
      assembler.search(
        focus,
        points.map(({ address }) => address),
        (position) => {
          assembler.step = points[position].step;
          assembler.plain(assembler.request(focus, "pop"));
          assembler.jump(points[position][exit]!);
        },
      );
    }
  }
}

interface Subroutine {
  readonly entry: Label;
  readonly returns: ReturnPoints;
  readonly firstCaller: Step;
}

export class Subroutines {
  private readonly assembler: Assembler;
  private readonly accesses = new Map<number, Subroutine>();
  private readonly tables = new Map<readonly number[], Subroutine>();

  constructor(assembler: Assembler) {
    this.assembler = assembler;
  }

  get largestReturnAddress(): number {
    const all = [...this.accesses.values(), ...this.tables.values()];
    return all.reduce((largest, { returns }) => Math.max(largest, returns.count - 1), 0);
  }

  /** Pops an address, and performs `method` on that register. */
  access(method: number, onTrue: Label, onFalse: Label): void {
    const kind = accessKind(method, this.assembler.step);
    const { entry, returns } = this.subroutine(this.accesses, kind);
    returns.call(entry, onTrue, isTested(kind) ? onFalse : undefined);
  }

  /** Replaces the position on top by that entry of the table. */
  lookUp(table: readonly number[]): void {
    const { entry, returns } = this.subroutine(this.tables, table);
    const next = this.assembler.newLabel();
    returns.call(entry, next);
    this.assembler.bind(next);
  }

  /** The flat sequence tells which registers each kind of access really meets. */
  write(flat: Sequence, instances: Instances, budget: Budget): void {
    const { assembler } = this;
    const { ir } = instances.expansion;
    const targets = dispatchedRegisters(flat, instances, budget);
    for (const [kind, subroutine] of this.accesses) {
      const steps = targets.get(kind)!;
      const addresses = Float64Array.from(steps.keys()).sort();
      const { onTrue, onFalse } = subroutine.returns;
      this.writeSearch(subroutine, addresses, (address) => {
        assembler.step = steps.get(address)!;
        const action = actionOf(symbolAt(address, ir, assembler.alphabet), methodOf(kind));
        assembler.test(action, onTrue, isTested(kind) ? onFalse : onTrue);
      });
    }
    for (const [table, subroutine] of this.tables) {
      this.writeSearch(subroutine, [...table.keys()], (position) => {
        assembler.plain(assembler.request("nat", `push:${table[position]}`));
        assembler.jump(subroutine.returns.onTrue);
      });
    }
  }

  private subroutine<Key>(known: Map<Key, Subroutine>, key: Key): Subroutine {
    const { assembler } = this;
    if (!known.has(key)) {
      known.set(key, {
        entry: assembler.newLabel(),
        returns: new ReturnPoints(assembler, "link"),
        firstCaller: assembler.step,
      });
    }
    return known.get(key)!;
  }

  private writeSearch(
    { entry, returns, firstCaller }: Subroutine,
    keys: ArrayLike<number>,
    leaf: (key: number) => void,
  ): void {
    const { assembler } = this;
    const pop = assembler.request("nat", "pop");
    assembler.step = firstCaller;
    assembler.bind(entry);
    assembler.search("nat", keys, (position) => {
      assembler.plain(pop);
      leaf(keys[position]);
    });
    returns.write();
  }
}

/** Added to the method of an access whose reply matters. A plain write has shorter dispatch code of its own. */
const TESTED = 4;

function accessKind(method: number, { onTrue, onFalse }: Step): number {
  return method === GET || onTrue !== onFalse ? method + TESTED : method;
}

function isTested(kind: number): boolean {
  return kind >= TESTED;
}

/** By kind of access and then by address, a step that gets there by dispatch. */
function dispatchedRegisters(
  { opcodes, operands, origins, alphabet }: Sequence,
  instances: Instances,
  budget: Budget,
): Map<number, Map<number, Step>> {
  const { firstAuxAddress, firstOutputAddress } = instances.expansion.ir;
  const firstAddressByKind = [0, firstAuxAddress, firstOutputAddress];
  const targets = new Map<number, Map<number, Step>>();
  const kindsSeen = new Uint8Array(alphabet.size);
  for (let position = 0; position < opcodes.length; position++) {
    budget.tick();
    if (opcodes[position] === JUMP || opcodes[position] === HALT) continue;
    const step = instances.stepOf(origins[position]);
    const symbol = symbolOf(operands[position]);
    const kind = accessKind(methodOf(operands[position]), step);
    if (kindsSeen[symbol] & (1 << kind) || instances.onlyAddressOf(step) !== undefined) continue;
    kindsSeen[symbol] |= 1 << kind;
    if (!targets.has(kind)) targets.set(kind, new Map());
    targets.get(kind)!.set(firstAddressByKind[alphabet.kinds[symbol]] + alphabet.numbers[symbol] - 1, step);
  }
  return targets;
}
