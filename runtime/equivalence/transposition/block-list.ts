// A thread as blocks in sequence, with a queue of them for each register.
//
// A block is ready, and may move to the front, when it commutes with every block before it. Two blocks
// commute if all they do on each shared register is one and the same action, whose reply they ignore.
// Neighbours in a queue that are alike in this way form a group, and all of the first group are in front.
//
//   A: if a { t = 1; }    B: if b { t = 1; }    C: u = t;
//
// The queue of t has the groups [A, B] and [C]. So A and B are ready, and C is once both are taken.

import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import { assert } from "../../assert.js";
import type { Id, NodeId, SymbolId } from "../../ids.js";
import type { BlockStore } from "./store.js";

export type BlockId = Id<"block">;

/** Which equal actions on one register commute. On real registers any reads do, whatever is done with their replies. */
export type Commuting = "ignored replies" | "any reads";

export const NO_BLOCK = -1;
const END_OF_QUEUE = 0;
const MIXED_ACTIONS = -1;

// The fields of an entry, which puts one block in one queue.
const SYMBOL = 0;
const BLOCK = 1;
const NEXT = 2;
/** The last entry of its group. */
const GROUP = 3;
/** The one action that the block does on the register, if that commutes with itself, or else MIXED_ACTIONS. */
const SOLE_ACTION = 4;
const ENTRY_FIELDS = 5;

export class BlockList {
  /** The number of blocks not yet taken. */
  size = 0;
  private readonly store: BlockStore;
  private readonly readsCommute: boolean;
  /** By block. Blocks are added at the front, so the earlier of two has the greater number. */
  private readonly starts: IntList;
  private readonly ends: IntList;
  private readonly taken: IntList;
  private readonly firstEntries: IntList;
  private readonly entries: IntList;
  private readonly heads: Int32Array;
  private firstBlock = NO_BLOCK;

  constructor(store: BlockStore, commuting: Commuting = "ignored replies") {
    this.readsCommute = commuting === "any reads";
    const room = store.nodes.size;
    this.store = store;
    [this.starts, this.ends, this.taken, this.firstEntries] = [0, 1, 2, 3].map(() => new IntList(room >> 1));
    this.entries = new IntList(2 * room);
    this.heads = new Int32Array(store.symbolCount);
  }

  clear(): void {
    const { entries } = this;
    for (let entry = ENTRY_FIELDS; entry < entries.length; entry += ENTRY_FIELDS) {
      this.heads[entries.items[entry + SYMBOL]] = END_OF_QUEUE;
    }
    this.size = this.starts.length = this.ends.length = this.taken.length = 0;
    this.firstEntries.length = 0;
    this.firstEntries.push((entries.length = ENTRY_FIELDS));
    this.firstBlock = NO_BLOCK;
  }

  /** Puts the smallest blocks that make up `start` to `end` before all others. */
  prepend(start: NodeId, end: NodeId): void {
    const cuts = new IntList();
    for (let node = start; node !== end; node = this.store.join(node)) cuts.push(node);
    for (let next = end; cuts.length > 0;) {
      const cut = cuts.pop();
      this.prependBlock(cut, next);
      next = cut;
    }
  }

  start(block: BlockId): NodeId {
    return this.starts.items[block];
  }

  end(block: BlockId): NodeId {
    return this.ends.items[block];
  }

  height(block: BlockId): number {
    return this.store.height(this.start(block), this.end(block));
  }

  first(): BlockId {
    while (this.firstBlock !== NO_BLOCK && this.isTaken(this.firstBlock)) this.firstBlock--;
    return this.firstBlock;
  }

  /** The first block that acts on a register. */
  firstOn(symbol: SymbolId): BlockId {
    const entry = this.head(symbol);
    return entry === END_OF_QUEUE ? NO_BLOCK : this.entries.items[entry + BLOCK];
  }

  isTaken(block: BlockId): boolean {
    return this.taken.items[block] === 1;
  }

  isReady(block: BlockId): boolean {
    const end = this.firstEntries.items[block + 1];
    for (let entry = this.firstEntries.items[block]; entry < end; entry += ENTRY_FIELDS) {
      if (this.obstacle(entry) !== NO_BLOCK) return false;
    }
    return true;
  }

  /** The blocks before this one in its queues, outside its groups. Some come twice. */
  *obstacles(block: BlockId): Generator<BlockId> {
    const { items } = this.entries;
    const end = this.firstEntries.items[block + 1];
    for (let entry = this.firstEntries.items[block]; entry < end; entry += ENTRY_FIELDS) {
      for (
        let other = this.head(items[entry + SYMBOL]);
        items[other + GROUP] !== items[entry + GROUP];
        other = items[other + NEXT]
      ) {
        if (!this.isTaken(items[other + BLOCK])) yield items[other + BLOCK];
      }
    }
  }

  /** Removes a block that is ready, or that commutes with its obstacles. */
  take(block: BlockId): void {
    ASSERT: assert(!this.isTaken(block), "a block is taken once");
    this.taken.items[block] = 1;
    this.size--;
  }

  /** Removes a block and all that must come before it, and adds them to `prefix`. */
  takeWithPredecessors(block: BlockId, prefix: BlockId[]): void {
    if (this.isTaken(block)) return;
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
  remaining(): BlockId[] {
    const blocks: BlockId[] = [];
    for (let block = this.first(); block !== NO_BLOCK; block--) if (!this.isTaken(block)) blocks.push(block);
    return blocks;
  }

  /** The given blocks in their order in the list, followed by `continuation`. */
  concatenate(blocks: readonly BlockId[], continuation: NodeId): NodeId {
    let node = continuation;
    for (const block of Int32Array.from(blocks).sort())
      node = this.store.copy(this.start(block), this.end(block), node);
    return node;
  }

  /** The head of the entry's queue, unless the entry is in the first group. */
  private obstacle(entry: number): number {
    const { items } = this.entries;
    const head = this.head(items[entry + SYMBOL]);
    return items[head + GROUP] === items[entry + GROUP] ? NO_BLOCK : items[head + BLOCK];
  }

  private head(symbol: SymbolId): number {
    const { items } = this.entries;
    let entry = this.heads[symbol];
    while (entry !== END_OF_QUEUE && this.isTaken(items[entry + BLOCK])) entry = items[entry + NEXT];
    return (this.heads[symbol] = entry);
  }

  private prependBlock(start: NodeId, end: NodeId): void {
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
      const commutes =
        onTrue[node] === onFalse[node] || (this.readsCommute && methodOf(actions[node]) === GET);
      const soleAction = commutes ? actions[node] : MIXED_ACTIONS;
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
    this.joinGroups(firstEntry);
  }

  private joinGroups(firstEntry: number): void {
    const { items, length } = this.entries;
    for (let entry = firstEntry; entry < length; entry += ENTRY_FIELDS) {
      const next = items[entry + NEXT];
      const soleAction = items[entry + SOLE_ACTION];
      if (next !== END_OF_QUEUE && soleAction !== MIXED_ACTIONS && soleAction === items[next + SOLE_ACTION]) {
        items[entry + GROUP] = items[next + GROUP];
      }
    }
  }
}
