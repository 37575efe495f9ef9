// The two relations on instruction text: ≡x (bit exchange) and ≡r (register renumbering).
//
// One pass compares the sequences position by position, and fixes each auxiliary register's part of the
// witness where it is first forced. Both sequences must pass `whyNotRegisterSequence`.

import type { Budget } from "../../lang/limits/budget.js";
import { AUX, jointSymbols, methodOf, symbolOf } from "../alphabet.js";
import type { Column, SymbolId } from "../ids.js";
import { exchangedAction, exchangedOpcode } from "../pga/rename.js";
import { isFiniteSequence, JUMP, jumpLength, positionAfter, type Sequence } from "../pga/sequence.js";
import { positionsToCompare } from "../pga/terms.js";
import { instructionText } from "../pga/write.js";

/** What the witness does to one auxiliary register of the left sequence. */
export interface RegisterMatch {
  readonly from: string;
  readonly to: string;
  readonly exchanged: boolean;
}

/** Why no witness can match the two sequences. */
export interface Conflict {
  /** The n of the first i_n that cannot be matched. */
  readonly n: number;
  readonly reason: string;
  /** The origins of the two instructions. A sequence that has ended has none. */
  readonly leftOrigin?: number;
  readonly rightOrigin?: number;
  /** The earlier pair of instructions that this one contradicts. */
  readonly earlier?: { readonly n: number; readonly leftOrigin: number; readonly rightOrigin: number };
}

export type TextualResult =
  | { readonly equivalent: true; readonly mapping: readonly RegisterMatch[] }
  | ({ readonly equivalent: false } & Conflict);

export function compareText(
  relation: "x" | "r",
  left: Sequence,
  right: Sequence,
  budget: Budget,
): TextualResult {
  budget.begin("comparing the instructions");
  const matcher = new Matcher(relation, left, right);
  const count = positionsToCompare(left, right);
  for (let index = 0; index < count; index++) {
    budget.tick();
    const conflict = matcher.conflictAt(index);
    if (conflict) return { equivalent: false, ...conflict };
  }
  return { equivalent: true, mapping: matcher.mapping() };
}

const UNFIXED = -1;

class Matcher {
  private readonly relation: "x" | "r";
  private readonly left: Sequence;
  private readonly right: Sequence;
  private readonly joint: [Int32Array, Int32Array];
  /** By left symbol, its right symbol, and whether it is exchanged. */
  private readonly partners: Column<SymbolId>;
  private readonly exchanged: Uint8Array;
  /** By symbol of each side, the index that fixed its part of the witness. */
  private readonly leftFixedAt: Int32Array;
  private readonly rightFixedAt: Int32Array;

  constructor(relation: "x" | "r", left: Sequence, right: Sequence) {
    this.relation = relation;
    this.left = left;
    this.right = right;
    this.joint = jointSymbols(left.alphabet, right.alphabet);
    this.partners = new Int32Array(left.alphabet.size).fill(UNFIXED);
    this.exchanged = new Uint8Array(left.alphabet.size);
    this.leftFixedAt = new Int32Array(left.alphabet.size).fill(UNFIXED);
    this.rightFixedAt = new Int32Array(right.alphabet.size).fill(UNFIXED);
  }

  conflictAt(index: number): Conflict | undefined {
    const { left, right } = this;
    const i = positionAfter(left, 0, index);
    const j = positionAfter(right, 0, index);
    if (i < 0 || j < 0) return this.oneHasEnded(index, i, j);
    if (left.opcodes[i] >= JUMP || right.opcodes[j] >= JUMP) {
      const isJump = left.opcodes[i] === JUMP;
      const same =
        left.opcodes[i] === right.opcodes[j] && (!isJump || jumpLength(left, i) === jumpLength(right, j));
      return same ? undefined : this.conflict(index, "are different instructions");
    }
    const x = symbolOf(left.operands[i]);
    const y = symbolOf(right.operands[j]);
    const areAux = left.alphabet.kinds[x] === AUX && right.alphabet.kinds[y] === AUX;
    if (this.joint[0][x] !== this.joint[1][y] && !(areAux && this.relation === "r")) {
      return this.conflict(index, "act on different registers");
    }
    const method = methodOf(left.operands[i]);
    const asItIs = left.opcodes[i] === right.opcodes[j] && method === methodOf(right.operands[j]);
    if (areAux && this.relation === "x") return this.fixExchange(index, i, j, asItIs);
    if (!asItIs) return this.conflict(index, "differ in their method or their sign");
    return areAux ? this.fixPartner(index, x, y) : undefined;
  }

  mapping(): RegisterMatch[] {
    const { left, right, partners } = this;
    const { numbers } = left.alphabet;
    const symbols = [...partners.keys()].filter((symbol) => partners[symbol] !== UNFIXED);
    return symbols
      .sort((first, second) => numbers[first] - numbers[second])
      .map((symbol) => ({
        from: left.alphabet.focusText(symbol),
        to: right.alphabet.focusText(partners[symbol]),
        exchanged: this.exchanged[symbol] === 1,
      }));
  }

  private fixExchange(index: number, i: number, j: number, asItIs: boolean): Conflict | undefined {
    const { left, right } = this;
    const x = symbolOf(left.operands[i]);
    const asExchanged =
      exchangedOpcode(left.opcodes[i]) === right.opcodes[j] &&
      methodOf(exchangedAction(left.operands[i])) === methodOf(right.operands[j]);
    if (!asItIs && !asExchanged) return this.conflict(index, "differ, whether or not 0 and 1 are exchanged");
    this.partners[x] = symbolOf(right.operands[j]);
    // A plain `get` is its own exchange, so it fixes nothing.
    if (asItIs && asExchanged) return undefined;
    if (this.leftFixedAt[x] === UNFIXED) {
      this.leftFixedAt[x] = index;
      this.exchanged[x] = Number(asExchanged);
    }
    if (this.exchanged[x] === Number(asExchanged)) return undefined;
    const [now, before] = asExchanged ? ["exchanged", "as it is"] : ["as it is", "exchanged"];
    const reason = `need ${left.alphabet.focusText(x)} ${now}, but instruction ${this.leftFixedAt[x] + 1} needs it ${before}`;
    return this.conflict(index, reason, this.leftFixedAt[x]);
  }

  private fixPartner(index: number, x: SymbolId, y: SymbolId): Conflict | undefined {
    const { left, right, leftFixedAt, rightFixedAt } = this;
    if (this.partners[x] === y) return undefined;
    const earlier = leftFixedAt[x] === UNFIXED ? rightFixedAt[y] : leftFixedAt[x];
    if (earlier === UNFIXED) {
      this.partners[x] = y;
      leftFixedAt[x] = rightFixedAt[y] = index;
      return undefined;
    }
    const pairAt = (at: number): string =>
      [left, right]
        .map((side) => side.alphabet.focusText(symbolOf(side.operands[positionAfter(side, 0, at)])))
        .join(" with ");
    return this.conflict(
      index,
      `pair ${pairAt(index)}, but instruction ${earlier + 1} pairs ${pairAt(earlier)}`,
      earlier,
    );
  }

  private oneHasEnded(index: number, i: number, j: number): Conflict {
    const [leftLength, rightLength] = [this.left, this.right].map((side) =>
      isFiniteSequence(side) ? side.opcodes.length : "ω",
    );
    return {
      n: index + 1,
      reason: `the sequences have different lengths, ${leftLength} and ${rightLength}`,
      ...(i < 0 ? { rightOrigin: this.right.origins[j] } : { leftOrigin: this.left.origins[i] }),
    };
  }

  private conflict(index: number, predicate: string, earlierIndex?: number): Conflict {
    const [first, second] = [this.left, this.right].map((side) =>
      instructionText(side, positionAfter(side, 0, index)),
    );
    return {
      ...this.placeOf(index),
      reason: `\`${first}\` and \`${second}\` ${predicate}`,
      ...(earlierIndex !== undefined && { earlier: this.placeOf(earlierIndex) }),
    };
  }

  private placeOf(index: number): NonNullable<Conflict["earlier"]> {
    const [leftOrigin, rightOrigin] = [this.left, this.right].map(
      (side) => side.origins[positionAfter(side, 0, index)],
    );
    return { n: index + 1, leftOrigin, rightOrigin };
  }
}
