// Evaluates a circuit on many inputs at once, one for each bit of a row of words.

import type { Budget } from "../../../lang/limits/budget.js";
import { mix } from "../../arrays.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import type { Found } from "./stage.js";

/** The words that all rows may take together, unless that leaves less than one a row. */
const MOST_WORDS = 1 << 22;

/**
 * By round, how many further random words are and-ed (negative) or or-ed into each. Inputs of nearly all zeros
 * or ones reach the long carries and the comparisons that even odds miss.
 */
const BIASES = [0, -2, 2, -4, 4, -7, 7, 0];

/** The first five variables of a truth table take all their values within one word. */
const WORD_COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((word) => word | 0);

/** One word of the column that a variable has in a truth table. */
export function columnOf(variable: number, word: number): number {
  return variable < WORD_COLUMNS.length
    ? WORD_COLUMNS[variable]
    : 0 - ((word >> (variable - WORD_COLUMNS.length)) & 1);
}

/** Computes the row of `gate`, which starts at `own` in `rows`, from the rows of its operands' nodes. */
export function evaluate(
  circuit: Circuit,
  gate: number,
  rows: Int32Array,
  words: number,
  own: number,
  left: number,
  right: number,
): void {
  const end = own + words;
  const leftFlip = 0 - (circuit.left(gate) & 1);
  const rightFlip = 0 - (circuit.right(gate) & 1);
  if (circuit.isXor(gate)) while (own < end) rows[own++] = rows[left++] ^ rows[right++];
  else while (own < end) rows[own++] = (rows[left++] ^ leftFlip) & (rows[right++] ^ rightFlip);
}

export class Simulator {
  readonly variables: readonly number[];
  /** The length of a row, a power of two. */
  readonly words: number;
  /** The rows of the nodes, one after another. */
  readonly values: Int32Array;
  private readonly cone: Cone;
  private readonly budget: Budget;
  private draws = 0;

  constructor(cone: Cone, mostWords: number, budget: Budget) {
    const { size } = cone.circuit;
    this.cone = cone;
    this.budget = budget;
    this.variables = cone.circuit.variables();
    this.words = Math.min(mostWords, 2 ** Math.max(0, Math.floor(Math.log2(MOST_WORDS / size))));
    this.values = new Int32Array(size * this.words);
  }

  /** The next of a fixed series, so that every search can be repeated. */
  randomWord(): number {
    return mix(mix(0, this.draws++), 1);
  }

  /** Runs up to so many rounds of random inputs, until one makes a root true or `goesOn` says no. */
  runRandom(rounds: number, goesOn: () => boolean): Found | undefined {
    for (let round = 0; round < rounds; round++) {
      const bias = BIASES[round % BIASES.length];
      for (const variable of this.variables) {
        this.budget.tick(this.words);
        for (let word = 0; word < this.words; word++)
          this.values[variable * this.words + word] = this.biasedWord(bias);
      }
      const found = this.run();
      if (found || !goesOn()) return found;
    }
    return undefined;
  }

  /** Computes the gates' rows from the variables', and gives an input for the first root that is true. */
  run(): Found | undefined {
    const { words, values } = this;
    const { circuit, roots } = this.cone;
    this.budget.tick(values.length);
    for (let node = 1; node < circuit.size; node++) {
      if (!circuit.isGate(node)) continue;
      evaluate(
        circuit,
        node,
        values,
        words,
        node * words,
        (circuit.left(node) >> 1) * words,
        (circuit.right(node) >> 1) * words,
      );
    }
    for (const root of roots) {
      for (let word = 0; word < words; word++) {
        const hits = values[(root >> 1) * words + word] ^ -(root & 1);
        if (hits !== 0) return this.inputAt(word, hits & -hits);
      }
    }
    return undefined;
  }

  private inputAt(word: number, bit: number): Found {
    const ones = this.variables.filter((variable) => this.values[variable * this.words + word] & bit);
    return { ones: ones.map((variable) => this.cone.circuit.nameOf(variable)) };
  }

  private biasedWord(bias: number): number {
    let word = this.randomWord();
    for (let draw = Math.abs(bias); draw > 0; draw--) word &= this.randomWord();
    return bias > 0 ? ~word : word;
  }
}
