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

/** An action with its reply, in terms that an exchange keeps: a read, or a write that echoes its bit or does not. */
function letterOf(method: number, reply: number): number {
  return method === GET ? GET : method ^ reply;
}

/** `hash` is of a colour and a turn. Where there is a reference, it also matters whether the reply is that bit. */
function weightOf(hash: number, method: number, reply: number, reference: number): number {
  const variant = 2 * letterOf(method, reply) + (reply === reference ? 1 : 0);
  return residueOf(Math.imul(hash ^ Math.imul(variant, 0x9e3779b1), 0x2c1b3c6d + 0x0632be5a * variant));
}

/** A sum of slopes is reduced only when it grows past this, where it would soon be inexact. */
const LARGEST_SUM = 2 ** 50;

/** It works on the blocks that are selected, under any colouring of its thread. */
export class Weigher {
  readonly blocks: Blocks;
  /** By node, the turn that its weights depend on. */
  readonly turns: Int32Array;
  readonly thread: Thread;
  private readonly selected = new IntList();
  private readonly isSelected: Uint8Array;
  /** By twice a symbol plus a reply, a weighted sum of the slopes of all its letters. */
  private readonly slopes: Float64Array;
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
    this.slopes = new Float64Array(2 * thread.alphabet.size);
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
        if (slopes[2 * symbol] === 0 && slopes[2 * symbol + 1] === 0) continue;
        const onZero = reduced(slopes[2 * symbol]);
        const onOne = reduced(slopes[2 * symbol + 1]);
        slopes[2 * symbol] = slopes[2 * symbol + 1] = 0;
        if ((onZero | onOne) === 0) continue;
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
      const method = methodOf(actions[node]);
      const hash = mix(colours[symbol], turns[node]);
      const onZero = weightOf(hash, method, 0, references[symbol]);
      const onOne = weightOf(hash, method, 1, references[symbol]);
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
      const no = onFalse[node];
      const yes = onTrue[node];
      const byZero = no === end ? reach : reduced(reach * below[no]);
      const byOne = yes === no ? byZero : yes === end ? reach : reduced(reach * below[yes]);
      const at = 2 * symbolOf(actions[node]);
      const method = methodOf(actions[node]);
      const coefficient = 1 + 4 * (turns[node] & 0xfff);
      const onZero = slopes[at] + byZero * (coefficient + letterOf(method, 0));
      const onOne = slopes[at + 1] + byOne * (coefficient + letterOf(method, 1));
      slopes[at] = onZero > LARGEST_SUM ? reduced(onZero) : onZero;
      slopes[at + 1] = onOne > LARGEST_SUM ? reduced(onOne) : onOne;
      const toYes = yes === no ? weights[2 * node] + weights[2 * node + 1] : weights[2 * node + 1];
      if (yes > end) above[yes] = reduced(above[yes] + reach * toYes);
      if (no > end && no !== yes) above[no] = reduced(above[no] + reach * weights[2 * node]);
    }
  }
}
