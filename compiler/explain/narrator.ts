// Words for the actions of two threads, in the names and lines of their programs.

import { isInLibrary } from "../../lang/diagnostics/library.js";
import { AUX, methodOf, symbolOf } from "../../runtime/alphabet.js";
import { mix } from "../../runtime/arrays.js";
import type { Act, Acts, Stop } from "../../runtime/equivalence/mismatch/mismatch.js";
import { haltAfter } from "../../runtime/pga/halts.js";
import { TERMINATION, type Thread } from "../../runtime/threads/thread.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { DifferencePlace } from "../verdict/result.js";
import { actionPhrase, registerName } from "../wording/names.js";
import type { Code } from "../program/code.js";

type Sided = Pick<Act, "side">;

export class Narrator {
  private readonly pair: Pair;
  private readonly threads: readonly Thread[];
  private readonly codes: readonly Code[];
  private readonly nameHashes = new Map<string, number>();

  constructor(pair: Pair, threads: readonly Thread[]) {
    this.pair = pair;
    this.threads = threads;
    this.codes = [pair.a.code, pair.b.code];
  }

  /** Equal for namesakes. Two sequences go by register numbers. */
  readonly nameHash = (side: number, symbol: number): number => {
    const number = this.threads[side].alphabet.numbers[symbol];
    const isNamed = this.pair.a.compiled !== undefined && this.pair.b.compiled !== undefined;
    const variable = isNamed ? this.codes[side].variableOf(number) : undefined;
    if (variable === undefined) return number | 0;
    if (!this.nameHashes.has(variable.name)) this.nameHashes.set(variable.name, this.nameHashes.size);
    return mix(this.nameHashes.get(variable.name)!, variable.index ?? -1);
  };

  program({ side }: Sided): string {
    return this.pair.labels[SIDES[side]];
  }

  otherProgram({ side }: Sided): string {
    return this.pair.labels[SIDES[1 - side]];
  }

  inOrder([one, other]: Acts): Acts {
    return one.side === 0 ? [one, other] : [other, one];
  }

  method({ side, node }: Act): number {
    return methodOf(this.threads[side].actions[node]);
  }

  /** In backticks. */
  register({ side, node }: Act): string {
    const { alphabet, actions } = this.threads[side];
    return `\`${registerName(this.codes[side], alphabet, symbolOf(actions[node]))}\`${this.owner({ side, node })}`;
  }

  /** The register's name without its index. */
  variable(act: Act): string {
    return this.register(act).replace(/\[\d+\]/, "");
  }

  deed({ side, node }: Act): string {
    const { alphabet, actions } = this.threads[side];
    return actionPhrase(this.codes[side], alphabet, actions[node]) + this.owner({ side, node });
  }

  /** A local of the standard library could pass for a variable of the user's with the same name. */
  private owner({ side, node }: Act): string {
    const { alphabet, actions } = this.threads[side];
    const symbol = symbolOf(actions[node]);
    const variable = alphabet.kinds[symbol] === AUX && this.codes[side].variableOf(alphabet.numbers[symbol]);
    return variable && isInLibrary(variable.declaration)
      ? ` of \`${variable.proc}\` in ${variable.declaration.source.path}`
      : "";
  }

  ending({ leaf }: Stop): string {
    return leaf === TERMINATION ? "halts" : "becomes inactive";
  }

  place(act: Act | undefined, message: string): DifferencePlace[] {
    return act ? this.pair.place(SIDES[act.side], this.threads[act.side].origins[act.node], message) : [];
  }

  /** A leaf has no origin, so the instruction is looked for after the last action. */
  stopPlace(stop: Stop, message = this.ending(stop)): DifferencePlace[] {
    const { side, last, reply } = stop;
    const { sequence, header } = this.codes[side];
    const origin = last && this.threads[side].origins[last.node];
    const halt = header.services.length === 0 ? haltAfter(sequence, origin, reply) : undefined;
    return halt === undefined
      ? this.place(last, `${message}, after this`)
      : this.pair.place(SIDES[side], halt, message);
  }
}
