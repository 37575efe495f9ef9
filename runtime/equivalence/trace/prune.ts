// N(x): the thread x with the impossible branch of each repeated read of an input replaced by the
// possible one. x ≡ct y exactly when N(x) = N(y).
//
// A state is a node and a memory, the set of facts "this input holds that bit" learnt on the way.
// Facts that no later read asks for are dropped, so that paths join again.

import type { Budget } from "../../../lang/diagnostics/budget.js";
import { LimitError } from "../../../lang/diagnostics/limits.js";
import { IN, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import { PairTable } from "../../function/pair-table.js";
import { FIRST_ACTION_NODE, ThreadBuilder, type Thread } from "../../threads/thread.js";
import { EMPTY, SharedSets } from "./sets.js";

const NO_FACT = -1;
const UNBUILT = -1;

/** N(thread), with the same alphabet and origins. It is `thread` itself if no path reads an input twice. */
export function pruneRepeatedReads(thread: Thread, budget: Budget): Thread {
  budget.begin("removing the impossible branches of repeated reads");
  const pruner = new Pruner(thread, budget);
  return pruner.findAskedFacts() ? pruner.build() : thread;
}

class Pruner {
  private readonly thread: Thread;
  private readonly budget: Budget;
  /** By symbol, the fact that it holds 0. The next number is the fact that it holds 1. */
  private readonly zeroFacts: Int32Array;
  /** By node, the facts that it or a later node asks for. */
  private readonly asked: Int32Array;
  private readonly sets: SharedSets;
  private readonly states = new PairTable(FIRST_ACTION_NODE);
  /** By state, its node in the result. */
  private readonly results = new IntList();

  constructor(thread: Thread, budget: Budget) {
    const { alphabet, actions, root } = thread;
    this.thread = thread;
    this.budget = budget;
    this.zeroFacts = new Int32Array(alphabet.size).fill(NO_FACT);
    this.asked = new Int32Array(root + 1);
    const isRead = new Uint8Array(alphabet.size);
    let facts = 0;
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const symbol = symbolOf(actions[node]);
      if (alphabet.kinds[symbol] !== IN || this.zeroFacts[symbol] !== NO_FACT) continue;
      if (isRead[symbol]) this.zeroFacts[symbol] = 2 * facts++;
      isRead[symbol] = 1;
    }
    this.sets = new SharedSets(2 * facts);
  }

  /** Fills `asked`, and tells whether some path reads an input twice. */
  findAskedFacts(): boolean {
    const { actions, onTrue, onFalse, root } = this.thread;
    const { asked, sets } = this;
    let repeats = false;
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      this.spend();
      const fact = this.zeroFacts[symbolOf(actions[node])];
      asked[node] = sets.union(asked[onTrue[node]], asked[onFalse[node]]);
      if (fact === NO_FACT) continue;
      if (sets.has(asked[node], fact)) repeats = true;
      else asked[node] = sets.with(sets.with(asked[node], fact), fact + 1);
    }
    return repeats;
  }

  build(): Thread {
    const { alphabet, actions, origins, root } = this.thread;
    const { states, results } = this;
    const builder = new ThreadBuilder(alphabet, root);
    for (let leaf = 0; leaf < FIRST_ACTION_NODE; leaf++) results.push(leaf);
    const start = this.state(root, EMPTY);
    const path = new IntList();
    path.push(start);
    while (path.length > 0) {
      this.spend();
      const state = path.items[path.length - 1];
      const afterTrue = this.successor(state, 1);
      const afterFalse = this.successor(state, 0);
      if (results.items[afterTrue] === UNBUILT) path.push(afterTrue);
      else if (results.items[afterFalse] === UNBUILT) path.push(afterFalse);
      else {
        const node = states.firsts[path.pop()];
        const built = results.items;
        built[state] = builder.node(actions[node], built[afterTrue], built[afterFalse], origins[node]);
      }
    }
    return builder.finish(results.items[start]);
  }

  /** The state on the branch for `reply`, or on the other branch if the memory rules that reply out. */
  private successor(state: number, reply: number): number {
    const { sets, asked, thread } = this;
    const node = this.states.firsts[state];
    const fact = this.zeroFacts[symbolOf(thread.actions[node])];
    let memory = this.states.seconds[state];
    if (fact !== NO_FACT && sets.has(memory, fact + 1 - reply)) reply = 1 - reply;
    const next = reply === 1 ? thread.onTrue[node] : thread.onFalse[node];
    if (asked[next] !== asked[node]) memory = sets.intersection(memory, asked[next]);
    if (fact !== NO_FACT && sets.has(asked[next], fact)) memory = sets.with(memory, fact + reply);
    return this.state(next, memory);
  }

  private state(node: number, memory: number): number {
    if (node < FIRST_ACTION_NODE) return node;
    const state = this.states.intern(node, memory);
    if (state === this.results.length) this.results.push(UNBUILT);
    return state;
  }

  private spend(): void {
    const { limits } = this.budget;
    this.budget.tick(4);
    if (Math.max(this.states.size, this.sets.size) > limits.states) throw new LimitError("states", limits);
  }
}
