// Where in a thread each auxiliary register matters, and what follows from that for its circuit.
//
// Along a path the nodes' numbers only fall. So a register matters only between the highest node that names it and
// the lowest that reads it, and registers whose ranges do not meet can share one, as in linear-scan allocation.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, SET_0, SET_1, actionOf, methodOf, symbolOf } from "../../alphabet.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, TERMINATION, ThreadBuilder, type Thread } from "../../threads/thread.js";

const WORD_BITS = 32;
/** The node visits to spend on showing that registers are written first, for each node of the thread. */
const VISITS_A_NODE = 32;
const MOST_SHARED = 4096;

export class Lifetimes {
  /** By symbol, 1 for an auxiliary register that some path may read before it writes it. */
  readonly mayBeReadFirst: Uint8Array;
  private readonly thread: Thread;
  private readonly budget: Budget;
  /** By symbol, the highest node that names it, and the lowest that reads it or else 0. */
  private readonly highest: Int32Array;
  private readonly lowestRead: Int32Array;

  constructor(thread: Thread, budget: Budget) {
    const { actions, alphabet, root } = thread;
    this.thread = thread;
    this.budget = budget;
    this.mayBeReadFirst = new Uint8Array(alphabet.size);
    this.highest = new Int32Array(alphabet.size);
    this.lowestRead = new Int32Array(alphabet.size);
    const registers: SymbolId[] = [];
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const symbol = symbolOf(actions[node]);
      if (this.highest[symbol] === 0 && alphabet.kinds[symbol] === AUX) registers.push(symbol);
      this.highest[symbol] ||= node;
      if (methodOf(actions[node]) === GET) this.lowestRead[symbol] = node;
    }
    this.findFirstReads(registers.filter((register) => this.lowestRead[register] !== 0));
  }

  /**
   * A thread with the same results, in which temporaries share registers and writes after the last read are gone.
   * Each call of a proc has registers of its own, so one `var` in quicksort keeps equal subthreads apart: it turns
   * 40,000 nodes into millions. Here they fall together again.
   */
  withSharedTemporaries(): Thread {
    const { thread, highest, lowestRead } = this;
    const { actions, alphabet, origins, root } = thread;
    const builder = new ThreadBuilder(alphabet);
    const images = new Int32Array(root + FIRST_ACTION_NODE);
    images[TERMINATION] = TERMINATION;
    // A slot takes the register of its first tenant. The lowest free one is taken, so equal code gets equal slots.
    const [isTaken, registers] = [new Uint8Array(MOST_SHARED), [] as SymbolId[]];
    const slots = new Int32Array(alphabet.size).fill(-1);
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      this.budget.tick();
      const symbol = symbolOf(actions[node]);
      const yes = images[this.pastKnownRead(node, true)];
      const no = images[this.pastKnownRead(node, false)];
      if (alphabet.kinds[symbol] === AUX && (lowestRead[symbol] === 0 || node < lowestRead[symbol])) {
        images[node] = yes;
        continue;
      }
      if (node === lowestRead[symbol] && this.isTemporary(symbol)) slots[symbol] = isTaken.indexOf(0);
      const slot = slots[symbol];
      if (slot >= 0) isTaken[slot] = Number(node !== highest[symbol]);
      const register = slot < 0 ? symbol : (registers[slot] ??= symbol);
      images[node] = builder.node(actionOf(register, methodOf(actions[node])), yes, no, origins[node]);
    }
    return builder.finish(images[root]);
  }

  /** As `after`, but a register that was just set is not read again. So `c = test; if c` branches as `if test` does. */
  private pastKnownRead(node: NodeId, reply: boolean): NodeId {
    const { thread } = this;
    const action = thread.actions[node];
    const next = after(thread, node, reply);
    const isKnown =
      methodOf(action) !== GET &&
      next >= FIRST_ACTION_NODE &&
      thread.actions[next] === actionOf(symbolOf(action), GET);
    return isKnown ? after(thread, next, methodOf(action) === SET_1) : next;
  }

  private isTemporary(symbol: SymbolId): boolean {
    const { alphabet, root } = this.thread;
    const range = this.highest[symbol] - this.lowestRead[symbol];
    return alphabet.kinds[symbol] === AUX && !this.mayBeReadFirst[symbol] && 2 * range < root;
  }

  /**
   * Follows 32 registers at a time from the first node that names one, with a bit for each that may be unwritten,
   * until all are written. `registers` are in the order of their highest nodes.
   */
  private findFirstReads(registers: readonly SymbolId[]): void {
    const { thread, mayBeReadFirst } = this;
    const { actions, root } = thread;
    const bits = new Int32Array(thread.alphabet.size);
    // By node, the bits that reach it, and the batch that those are about.
    const [unwritten, batches] = [new Int32Array(root + 1), new Int32Array(root + 1).fill(-1)];
    // The nodes that a path enters from above the batch, where nothing of the batch is written yet.
    const isEntry = new Uint8Array(root + 1).fill(1, root);
    let [lowestEntry, passed, visitsLeft] = [root, root, VISITS_A_NODE * root];
    for (let first = 0; first < registers.length; first += WORD_BITS) {
      const batch = registers.slice(first, first + WORD_BITS);
      const top = this.highest[batch[0]];
      for (; passed > top; passed--) {
        for (let reply = 0; reply < 2; reply++) {
          const next = after(thread, passed, reply === 1);
          isEntry[next] = 1;
          if (next >= FIRST_ACTION_NODE) lowestEntry = Math.min(lowestEntry, next);
        }
      }
      batch.forEach((register, index) => (bits[register] = 1 << index));
      const bottom = Math.min(...batch.map((register) => this.lowestRead[register]));
      let [node, lowestReached, read] = [top, lowestEntry, 0];
      for (; node >= bottom && node >= lowestReached && visitsLeft > 0; node--, visitsLeft--) {
        let mask = isEntry[node]
          ? ~0 >>> (WORD_BITS - batch.length)
          : batches[node] === first
            ? unwritten[node]
            : 0;
        const bit = bits[symbolOf(actions[node])];
        if (methodOf(actions[node]) === GET) read |= mask & bit;
        else mask &= ~bit;
        for (let reply = 0; reply < 2 && mask !== 0; reply++) {
          const next = after(thread, node, reply === 1);
          if (next < FIRST_ACTION_NODE) continue;
          unwritten[next] = batches[next] === first ? unwritten[next] | mask : mask;
          batches[next] = first;
          lowestReached = Math.min(lowestReached, next);
        }
      }
      this.budget.tick(top - node);
      for (const register of batch) {
        mayBeReadFirst[register] = Number(visitsLeft <= 0 || (read & bits[register]) !== 0);
        bits[register] = 0;
      }
    }
  }
}

/** Where `node` leads on real registers, on which a `set` has one possible reply. */
function after({ actions, onTrue, onFalse }: Thread, node: NodeId, reply: boolean): NodeId {
  const method = methodOf(actions[node]);
  return method === SET_1 || (reply && method !== SET_0) ? onTrue[node] : onFalse[node];
}
