// Observes registers on all paths at once, by reverse-mode differentiation of the sum of paths.
//
// Each (method, reply) of a register gets a weight made from its colour and, as far as that is known, from its
// turn. A path weighs the product of its weights, modulo a prime, and P is the sum over all paths. P ignores the
// order of actions on different registers, so ≡t keeps it, and keeps the slope (∂P/∂w) / P for each weight w.
//
// P is the product of the blocks' sums B, so a slope is the sum of (∂B/∂w) / B over the blocks that have w, however
// the thread is cut. When a few colours change, only the blocks with those registers change any slope. In
// `if e { u = 1; v = 1; }` a new colour for u moves the slopes of e, u and v, and costs three nodes.
//
// Slopes reach code that no run does, and need no references. But they carry knowledge only within a block.

import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { assert } from "../../assert.js";
import type { SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, INACTION, type Thread } from "../../threads/thread.js";
import { Blocks } from "./blocks.js";
import { UNORIENTED, type Colouring } from "./colouring.js";
import { negated, reciprocal, reduced, residueOf } from "./modular.js";

/** An action with its reply, in terms that an exchange keeps: its turn, and a read, or a write that echoes its bit or not. */
function letterOf(method: number, reply: number, turn: number): number {
  return 3 * turn + (method === GET ? GET : method ^ reply);
}

/** It works on the blocks that are selected, under any colouring of its thread. */
export class Weigher {
  readonly blocks: Blocks;
  /** By node, the turn that its weights depend on. */
  readonly turns: Int32Array;
  private readonly thread: Thread;
  private readonly selected = new IntList();
  private readonly isSelected: Uint8Array;
  /** By twice a symbol plus a reply, a random combination of the slopes of all its letters. */
  private readonly slopes: Int32Array;
  /** By twice a node plus a reply. */
  private readonly weights: Int32Array;
  /** By node, the sum of the paths from it to the end of its block, and from the block's start to it. */
  private readonly below: Int32Array;
  private readonly above: Int32Array;
  /** For each selected block, its sum, and the product of the sums before it. */
  private readonly sums: Int32Array;
  private readonly products: Int32Array;

  constructor(thread: Thread) {
    const nodeCount = thread.root + FIRST_ACTION_NODE;
    this.thread = thread;
    this.blocks = new Blocks(thread);
    this.isSelected = new Uint8Array(this.blocks.count);
    this.slopes = new Int32Array(2 * thread.alphabet.size);
    this.weights = new Int32Array(2 * nodeCount);
    [this.turns, this.below, this.above] = [0, 1, 2].map(() => new Int32Array(nodeCount));
    [this.sums, this.products] = [0, 1].map(() => new Int32Array(this.blocks.count));
    this.below[INACTION] = residueOf(mix(0, 0));
  }

  /** Selects the blocks in which a register occurs, and gives the number of nodes that this adds. */
  select(symbol: SymbolId): number {
    const { firsts, occurrences, cuts } = this.blocks;
    let nodes = 0;
    for (let at = firsts[symbol]; at < firsts[symbol + 1]; at++) {
      const block = occurrences[at];
      if (this.isSelected[block] === 1) continue;
      this.isSelected[block] = 1;
      this.selected.push(block);
      nodes += cuts[block] - cuts[block + 1];
    }
    return nodes;
  }

  /** Gives the product of the selected blocks' sums. If it is 0, they have no slopes. */
  weigh(colouring: Colouring): number {
    const { selected, sums, products } = this;
    let product = 1;
    for (let index = 0; index < selected.length; index++) {
      products[index] = product;
      product = reduced(product * (sums[index] = this.sumOf(selected.items[index], colouring)));
    }
    return product;
  }

  /** Adds or subtracts the slopes of the last `weigh`, which gave `product`. One reciprocal serves all blocks. */
  addSlopes(product: number, sign: 1 | -1): void {
    const { selected, sums, products } = this;
    ASSERT: assert(product !== 0, "only a sum other than 0 has slopes");
    let factor = reciprocal(sign === 1 ? product : negated(product));
    for (let index = selected.length - 1; index >= 0; index--) {
      this.differentiate(selected.items[index], reduced(factor * products[index]));
      factor = reduced(factor * sums[index]);
    }
  }

  /** Adds the slopes to the colours, and lists the registers with any. No slope or selection is left. */
  recolour({ colours, references }: Colouring, observed?: IntList): void {
    const { selected, slopes } = this;
    const { cuts } = this.blocks;
    const { actions } = this.thread;
    while (selected.length > 0) {
      const block = selected.pop();
      this.isSelected[block] = 0;
      for (let node = cuts[block]; node > cuts[block + 1]; node--) {
        const symbol = symbolOf(actions[node]);
        const onZero = slopes[2 * symbol];
        const onOne = slopes[2 * symbol + 1];
        if ((onZero | onOne) === 0) continue;
        slopes[2 * symbol] = slopes[2 * symbol + 1] = 0;
        if (references[symbol] === UNORIENTED && onZero !== onOne)
          references[symbol] = onZero < onOne ? 0 : 1;
        const colour = colours[symbol];
        colours[symbol] =
          references[symbol] === 1 ? mix(mix(colour, onOne), onZero) : mix(mix(colour, onZero), onOne);
        observed?.push(symbol);
      }
    }
  }

  private sumOf(block: number, { colours, references }: Colouring): number {
    const { actions, onTrue, onFalse } = this.thread;
    const { weights, below, turns } = this;
    const start = this.blocks.cuts[block];
    const end = this.blocks.cuts[block + 1];
    below[end] = 1;
    for (let node = end + 1; node <= start; node++) {
      const symbol = symbolOf(actions[node]);
      const reference = references[symbol];
      const method = methodOf(actions[node]);
      // With a reference, a weight also depends on whether the reply is that bit.
      const onZero = residueOf(
        mix(colours[symbol], 2 * letterOf(method, 0, turns[node]) + (reference === 1 ? 1 : 0)),
      );
      const onOne = residueOf(
        mix(colours[symbol], 2 * letterOf(method, 1, turns[node]) + (reference === 0 ? 1 : 0)),
      );
      weights[2 * node] = onZero;
      weights[2 * node + 1] = onOne;
      below[node] = reduced(onZero * below[onFalse[node]] + onOne * below[onTrue[node]]);
    }
    const sum = below[start];
    // The block before this one ends here, and may have been summed already.
    below[start] = 1;
    return sum;
  }

  private differentiate(block: number, factor: number): void {
    const { actions, onTrue, onFalse } = this.thread;
    const { weights, slopes, below, above, turns } = this;
    const start = this.blocks.cuts[block];
    const end = this.blocks.cuts[block + 1];
    for (let node = end; node < start; node++) above[node] = 0;
    above[start] = factor;
    for (let node = start; node > end; node--) {
      const reach = above[node];
      for (let reply = 0; reply < 2; reply++) {
        const child = reply === 0 ? onFalse[node] : onTrue[node];
        const at = 2 * symbolOf(actions[node]) + reply;
        const coefficient = residueOf(mix(0, letterOf(methodOf(actions[node]), reply, turns[node])));
        above[child] = reduced(above[child] + reach * weights[2 * node + reply]);
        slopes[at] = reduced(slopes[at] + coefficient * reduced(reach * below[child]));
      }
    }
  }
}
