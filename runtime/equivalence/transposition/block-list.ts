// A thread as blocks in sequence, with a queue of them for each register.
//
// A block is ready, and may move to the front, when it commutes with every block before it. Two blocks
// commute if all they do on each shared register is one and the same action, whose reply they ignore.
// Neighbours in a queue that are alike in this way form a run, and any member of the first run is in front.

import { symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import type { BlockStore } from "./store.js";

export const NO_BLOCK = -1;
const NO_ENTRY = 0;
const MIXED_ACTIONS = -1;

// The fields of an entry, which puts one block in one queue.
const SYMBOL = 0;
const BLOCK = 1;
const NEXT = 2;
const RUN = 3;
const SOLE_ACTION = 4;
const ENTRY_FIELDS = 5;

export class BlockList {
  /** The number of blocks not yet taken. */
  size = 0;
  private readonly store: BlockStore;
  /** By block. Blocks are added at the front, so the earlier of two has the greater number. */
  private readonly starts: IntList;
  private readonly ends: IntList;
  private readonly taken: IntList;
  private readonly firstEntries: IntList;
  private readonly entries: IntList;
  private readonly heads: Int32Array;
  private firstBlock = NO_BLOCK;

  constructor(store: BlockStore) {
    const room = store.nodes.size;
    this.store = store;
    [this.starts, this.ends, this.taken, this.firstEntries] = [0, 1, 2, 3].map(() => new IntList(room >> 1));
    this.entries = new IntList(2 * room);
    this.heads = new Int32Array(store.symbolCount);
  }

  clear(): void {
    const { entries } = this;
    for (let entry = ENTRY_FIELDS; entry < entries.length; entry += ENTRY_FIELDS) {
      this.heads[entries.items[entry + SYMBOL]] = NO_ENTRY;
    }
    this.size = this.starts.length = this.ends.length = this.taken.length = 0;
    this.firstEntries.length = 0;
    this.firstEntries.push((entries.length = ENTRY_FIELDS));
    this.firstBlock = NO_BLOCK;
  }

  /** Puts the smallest blocks that make up `start` to `end` before all others. */
  prepend(start: number, end: number): void {
    const cuts = new IntList();
    for (let node = start; node !== end; node = this.store.join(node)) cuts.push(node);
    for (let next = end; cuts.length > 0;) {
      const cut = cuts.pop();
      this.prependBlock(cut, next);
      next = cut;
    }
  }

  start(block: number): number {
    return this.starts.items[block];
  }

  end(block: number): number {
    return this.ends.items[block];
  }

  height(block: number): number {
    return this.store.height(this.start(block), this.end(block));
  }

  first(): number {
    while (this.firstBlock !== NO_BLOCK && this.taken.items[this.firstBlock] === 1) this.firstBlock--;
    return this.firstBlock;
  }

  /** The first block that acts on a register. */
  firstOn(symbol: number): number {
    const entry = this.head(symbol);
    return entry === NO_ENTRY ? NO_BLOCK : this.entries.items[entry + BLOCK];
  }

  isReady(block: number): boolean {
    const end = this.firstEntries.items[block + 1];
    for (let entry = this.firstEntries.items[block]; entry < end; entry += ENTRY_FIELDS) {
      if (this.obstacle(entry) !== NO_BLOCK) return false;
    }
    return true;
  }

  /** The blocks before this one that share a register with it, unless they are alike on that. Some come twice. */
  *obstacles(block: number): Generator<number> {
    const { items } = this.entries;
    const end = this.firstEntries.items[block + 1];
    for (let entry = this.firstEntries.items[block]; entry < end; entry += ENTRY_FIELDS) {
      for (
        let other = this.head(items[entry + SYMBOL]);
        items[other + RUN] !== items[entry + RUN];
        other = items[other + NEXT]
      ) {
        if (this.taken.items[items[other + BLOCK]] === 0) yield items[other + BLOCK];
      }
    }
  }

  /** Removes a block that is ready, or that commutes with its obstacles. */
  take(block: number): void {
    this.taken.items[block] = 1;
    this.size--;
  }

  /** Removes a block and all that must come before it, and adds them to `prefix`. */
  takeWithPredecessors(block: number, prefix: number[]): void {
    if (this.taken.items[block] === 1) return;
    const waiting = [{ block, entry: this.firstEntries.items[block] }];
    while (waiting.length > 0) {
      const top = waiting[waiting.length - 1];
      if (top.entry === this.firstEntries.items[top.block + 1]) {
        this.take(top.block);
        prefix.push(top.block);
        waiting.pop();
        continue;
      }
      const obstacle = this.obstacle(top.entry);
      if (obstacle === NO_BLOCK) top.entry += ENTRY_FIELDS;
      else waiting.push({ block: obstacle, entry: this.firstEntries.items[obstacle] });
    }
  }

  /** The blocks not yet taken. */
  remaining(): number[] {
    const blocks: number[] = [];
    for (let block = this.first(); block !== NO_BLOCK; block--)
      if (this.taken.items[block] === 0) blocks.push(block);
    return blocks;
  }

  /** The given blocks in their order in the list, followed by `continuation`. */
  concatenate(blocks: readonly number[], continuation: number): number {
    let node = continuation;
    for (const block of Int32Array.from(blocks).sort())
      node = this.store.copy(this.start(block), this.end(block), node);
    return node;
  }

  /** The head of the entry's queue, unless the entry is in the first run. */
  private obstacle(entry: number): number {
    const { items } = this.entries;
    const head = this.head(items[entry + SYMBOL]);
    return items[head + RUN] === items[entry + RUN] ? NO_BLOCK : items[head + BLOCK];
  }

  private head(symbol: number): number {
    const { items } = this.entries;
    let entry = this.heads[symbol];
    while (entry !== NO_ENTRY && this.taken.items[items[entry + BLOCK]] === 1) entry = items[entry + NEXT];
    return (this.heads[symbol] = entry);
  }

  private prependBlock(start: number, end: number): void {
    const { entries, heads } = this;
    const { actions, onTrue, onFalse } = this.store.nodes;
    const block = (this.firstBlock = this.starts.length);
    const firstEntry = entries.length;
    this.starts.push(start);
    this.ends.push(end);
    this.taken.push(0);
    this.size++;
    const { items: nodes, length } = this.store.collect(start, end);
    for (let index = 0; index < length; index++) {
      const node = nodes[index];
      const symbol = symbolOf(actions[node]);
      const soleAction = onTrue[node] === onFalse[node] ? actions[node] : MIXED_ACTIONS;
      const head = this.head(symbol);
      if (head >= firstEntry) {
        if (entries.items[head + SOLE_ACTION] !== soleAction)
          entries.items[head + SOLE_ACTION] = MIXED_ACTIONS;
        continue;
      }
      heads[symbol] = entries.length;
      entries.push(symbol);
      entries.push(block);
      entries.push(head);
      entries.push(heads[symbol]);
      entries.push(soleAction);
    }
    this.firstEntries.push(entries.length);
    this.joinRuns(firstEntry);
  }

  private joinRuns(firstEntry: number): void {
    const { items, length } = this.entries;
    for (let entry = firstEntry; entry < length; entry += ENTRY_FIELDS) {
      const next = items[entry + NEXT];
      const soleAction = items[entry + SOLE_ACTION];
      if (next !== NO_ENTRY && soleAction !== MIXED_ACTIONS && soleAction === items[next + SOLE_ACTION]) {
        items[entry + RUN] = items[next + RUN];
      }
    }
  }
}
