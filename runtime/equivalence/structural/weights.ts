// Colours registers by all paths at once.
//
// Each (method, reply) of a register gets a weight made from its colour, and a path weighs the product of
// its weights, modulo a prime. The total over all paths ignores the order of actions, so ≡t keeps it, and
// keeps its derivative by each weight. Two passes give every derivative. They reach code that no run does,
// and need no references, but they see no order and carry knowledge only from one statement to the next.

import { symbolOf, methodOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION } from "../../threads/thread.js";
import { UNORIENTED, type Colouring } from "./colouring.js";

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

export class Weigher {
  private readonly colouring: Colouring;
  /** By symbol and letter. */
  private readonly weights: Int32Array;
  private readonly derivatives: Int32Array;
  /** By node, the total of the paths from it, and of the paths to it. */
  private readonly below: Int32Array;
  private readonly above: Int32Array;

  constructor(colouring: Colouring) {
    this.colouring = colouring;
    this.weights = new Int32Array(LETTERS * colouring.colours.length);
    this.derivatives = new Int32Array(this.weights.length);
    this.below = new Int32Array(colouring.thread.root + FIRST_ACTION_NODE);
    this.above = new Int32Array(this.below.length);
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
    for (let index = 0; index < registers.length; index++) {
      const symbol = registers[index];
      const hash = mix(colours[symbol], salt);
      const reference = references[symbol];
      for (let letter = 0; letter < LETTERS; letter++) {
        const twin = EXCHANGED[letter];
        const relative = reference === UNORIENTED ? Math.min(letter, twin) : reference === 1 ? twin : letter;
        this.weights[LETTERS * symbol + letter] = weightOf(hash, relative);
      }
    }
  }

  private sumBelow(salt: number): void {
    const { actions, onTrue, onFalse, root } = this.colouring.thread;
    const { weights, below } = this;
    below[INACTION] = weightOf(salt, LETTERS);
    below[TERMINATION] = 1;
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const letter = LETTERS * symbolOf(actions[node]) + 2 * methodOf(actions[node]);
      below[node] = reduced(
        weights[letter] * below[onFalse[node]] + weights[letter + 1] * below[onTrue[node]],
      );
    }
  }

  private differentiate(): void {
    const { actions, onTrue, onFalse, root } = this.colouring.thread;
    const { weights, derivatives, below, above } = this;
    derivatives.fill(0);
    above.fill(0);
    above[root] = 1;
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const letter = LETTERS * symbolOf(actions[node]) + 2 * methodOf(actions[node]);
      const reach = above[node];
      const no = onFalse[node];
      const yes = onTrue[node];
      above[no] = reduced(above[no] + reach * weights[letter]);
      above[yes] = reduced(above[yes] + reach * weights[letter + 1]);
      derivatives[letter] = reduced(derivatives[letter] + reach * below[no]);
      derivatives[letter + 1] = reduced(derivatives[letter + 1] + reach * below[yes]);
    }
  }

  private recolour(): void {
    const { colouring, derivatives } = this;
    const { registers, colours, references } = colouring;
    for (let index = 0; index < registers.length; index++) {
      const symbol = registers[index];
      let straight = 0;
      let exchanged = 0;
      for (let letter = 0; letter < LETTERS; letter++) {
        straight = mix(straight, derivatives[LETTERS * symbol + letter]);
        exchanged = mix(exchanged, derivatives[LETTERS * symbol + EXCHANGED[letter]]);
      }
      if (references[symbol] === UNORIENTED && straight !== exchanged) {
        colouring.orient(symbol, straight < exchanged ? 0 : 1);
      }
      colours[symbol] = mix(colours[symbol], references[symbol] === 1 ? exchanged : straight);
    }
  }
}
