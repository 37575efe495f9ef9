// Colours registers by all paths at once.
//
// Each (method, reply) of a register gets a weight made from its colour and, as far as that is known, from
// its turn on the register. A path weighs the product of its weights, modulo a prime. The total over all
// paths ignores the order of actions on different registers, so ≡t keeps it, and keeps its derivative by
// each weight. Two passes give every derivative. They reach code that no run does, and need no references,
// but they carry knowledge only from one statement to the next.

import { symbolOf, methodOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION } from "../../threads/thread.js";
import { UNORIENTED, type Colouring } from "./colouring.js";
import { turnsOf } from "./turns.js";

/** Below 2^25, so that a sum of products is exact in a double. */
const PRIME = 33_554_393;
/** Letter `2 * method + reply`. */
const LETTERS = 6;
/** The letter that an exchange turns each letter into. */
const EXCHANGED = new Uint8Array([3, 2, 1, 0, 5, 4]);

function reduced(value: number): number {
  return value - Math.floor(value / PRIME) * PRIME;
}

function weightOf(hash: number, letter: number): number {
  return (mix(hash, letter) >>> 8) + 1;
}

/**
 * Weighers that tell turns apart. How many are known depends on a thread's layout, so all registers of one
 * colour, in all the threads, take the fewest that any of them has.
 */
export function turnWeighers(colourings: readonly Colouring[]): Weigher[] {
  const knownByColour = new Map<number, number>();
  for (const { thread, registers, colours } of colourings) {
    const { known } = turnsOf(thread);
    for (const symbol of registers)
      knownByColour.set(
        colours[symbol],
        Math.min(known[symbol], knownByColour.get(colours[symbol]) ?? Infinity),
      );
  }
  return colourings.map((colouring) => {
    const { thread, colours } = colouring;
    const known = colours.map((colour) => knownByColour.get(colour) ?? 0);
    const { least } = turnsOf(thread);
    return new Weigher(colouring, (node) => Math.min(least[node], known[symbolOf(thread.actions[node])]));
  });
}

export class Weigher {
  private readonly colouring: Colouring;
  /** By symbol, where its letters start. It has LETTERS for each turn, up to the next symbol's start. */
  private readonly starts: Int32Array;
  /** By node, its letter for the reply 0. */
  private readonly letters: Int32Array;
  /** By letter. */
  private readonly weights: Int32Array;
  private readonly derivatives: Int32Array;
  /** By node, the total of the paths from it, and of the paths to it. */
  private readonly below: Int32Array;
  private readonly above: Int32Array;

  constructor(colouring: Colouring, turnOf: (node: number) => number = () => 0) {
    const { actions, root } = colouring.thread;
    const starts = new Int32Array(colouring.colours.length + 1);
    const letters = new Int32Array(root + FIRST_ACTION_NODE);
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const next = symbolOf(actions[node]) + 1;
      letters[node] = LETTERS * turnOf(node);
      starts[next] = Math.max(starts[next], letters[node] + LETTERS);
    }
    for (let symbol = 1; symbol < starts.length; symbol++) starts[symbol] += starts[symbol - 1];
    for (let node = FIRST_ACTION_NODE; node <= root; node++)
      letters[node] += starts[symbolOf(actions[node])] + 2 * methodOf(actions[node]);
    this.colouring = colouring;
    this.starts = starts;
    this.letters = letters;
    this.weights = new Int32Array(starts[starts.length - 1]);
    this.derivatives = new Int32Array(this.weights.length);
    this.below = new Int32Array(letters.length);
    this.above = new Int32Array(letters.length);
  }

  get letterCount(): number {
    return this.weights.length;
  }

  /** Adds the derivatives to the colours, and returns the total. */
  weigh(salt: number): number {
    this.chooseWeights(salt);
    this.sumBelow(salt);
    this.differentiate();
    this.recolour();
    return this.below[this.colouring.thread.root];
  }

  private chooseWeights(salt: number): void {
    const { registers, colours, references } = this.colouring;
    const { starts, weights } = this;
    for (let index = 0; index < registers.length; index++) {
      const symbol = registers[index];
      const reference = references[symbol];
      let hash = colours[symbol];
      for (let at = starts[symbol]; at < starts[symbol + 1]; at += LETTERS) {
        hash = mix(hash, salt);
        for (let letter = 0; letter < LETTERS; letter++) {
          const twin = EXCHANGED[letter];
          const relative =
            reference === UNORIENTED ? Math.min(letter, twin) : reference === 1 ? twin : letter;
          weights[at + letter] = weightOf(hash, relative);
        }
      }
    }
  }

  private sumBelow(salt: number): void {
    const { onTrue, onFalse, root } = this.colouring.thread;
    const { letters, weights, below } = this;
    below[INACTION] = weightOf(salt, LETTERS);
    below[TERMINATION] = 1;
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const letter = letters[node];
      below[node] = reduced(
        weights[letter] * below[onFalse[node]] + weights[letter + 1] * below[onTrue[node]],
      );
    }
  }

  private differentiate(): void {
    const { onTrue, onFalse, root } = this.colouring.thread;
    const { letters, weights, derivatives, below, above } = this;
    derivatives.fill(0);
    above.fill(0);
    above[root] = 1;
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const letter = letters[node];
      const reach = above[node];
      const no = onFalse[node];
      const yes = onTrue[node];
      above[no] = reduced(above[no] + reach * weights[letter]);
      above[yes] = reduced(above[yes] + reach * weights[letter + 1]);
      derivatives[letter] = reduced(derivatives[letter] + reach * below[no]);
      derivatives[letter + 1] = reduced(derivatives[letter + 1] + reach * below[yes]);
    }
  }

  /** A turn adds nothing where its derivatives are 0, since an equivalent thread need not have letters for it. */
  private recolour(): void {
    const { colouring, starts, derivatives } = this;
    const { registers, colours, references } = colouring;
    for (let index = 0; index < registers.length; index++) {
      const symbol = registers[index];
      let straight = 0;
      let exchanged = 0;
      for (let at = starts[symbol], turn = 0; at < starts[symbol + 1]; at += LETTERS, turn += LETTERS) {
        for (let letter = 0; letter < LETTERS; letter++) {
          const derivative = derivatives[at + letter];
          if (derivative === 0) continue;
          straight = (straight + mix(derivative, turn + letter)) | 0;
          exchanged = (exchanged + mix(derivative, turn + EXCHANGED[letter])) | 0;
        }
      }
      if (references[symbol] === UNORIENTED && straight !== exchanged) {
        colouring.orient(symbol, straight < exchanged ? 0 : 1);
      }
      colours[symbol] = mix(colours[symbol], references[symbol] === 1 ? exchanged : straight);
    }
  }
}
