// N(x): the thread x with the impossible branch of each repeated read of an input replaced by the
// possible one. x ≡ct y exactly when N(x) = N(y).
//
// A state is a node and a memory, the set of facts "this input holds that bit" learnt on the way.
// Facts that no later read asks for are dropped, so that paths join again.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { IN, symbolOf } from "../../alphabet.js";
import { IntList, grown } from "../../arrays.js";
import { FIRST_ACTION_NODE, TERMINATION, ThreadBuilder, type Thread } from "../../threads/thread.js";
import { EMPTY, SharedSets } from "./sets.js";

const NO_FACT = -1;
const NONE = -1;

/** N(thread), with the same alphabet and origins. It is `thread` itself if no path reads an input twice. */
export function pruneRepeatedReads(thread: Thread, budget: Budget): Thread {
  budget.begin("removing the impossible branches of repeated reads");
  const pruner = new Pruner(thread, budget);
  if (!pruner.findAskedFacts()) return thread;
  pruner.findStates();
  return pruner.build();
}

class Pruner {
  private readonly thread: Thread;
  private readonly budget: Budget;
  /** By symbol, the fact that it holds 0. The next number is the fact that it holds 1. */
  private readonly zeroFacts: Int32Array;
  /** By node, the facts that it or a later node asks for. */
  private readonly asked: Int32Array;
  private readonly sets: SharedSets;
  /** By state, its node. The leaves are their own states. */
  private readonly nodes = new IntList();
  /**
   * By branch, the memory that it arrives with, and after its node's turn the state that it leads to.
   * The first leads to the root, and then each state has one for true and one for false.
   */
  private readonly targets = new IntList();
  /** The branches that lead to each node, as linked lists. */
  private readonly lastBranches: Int32Array;
  private readonly earlierBranches = new IntList();

  constructor(thread: Thread, budget: Budget) {
    const { alphabet, actions, root } = thread;
    this.thread = thread;
    this.budget = budget;
    this.zeroFacts = new Int32Array(alphabet.size).fill(NO_FACT);
    this.asked = new Int32Array(root + 1);
    this.lastBranches = new Int32Array(root + 1).fill(NONE);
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

  /** Finds the states from the root down. All that lead to a node are known when its turn comes. */
  findStates(): void {
    const { root } = this.thread;
    for (let leaf = 0; leaf < FIRST_ACTION_NODE; leaf++) this.nodes.push(leaf);
    this.addBranch(root, EMPTY);
    let latestStates = new Int32Array(0);
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const firstState = this.nodes.length;
      for (
        let branch = this.lastBranches[node];
        branch !== NONE;
        branch = this.earlierBranches.items[branch]
      ) {
        const memory = this.targets.items[branch];
        if (memory >= latestStates.length) latestStates = grown(latestStates, memory + 1);
        if (latestStates[memory] < firstState) latestStates[memory] = this.addState(node, memory);
        this.targets.items[branch] = latestStates[memory];
      }
    }
  }

  build(): Thread {
    const { alphabet, actions, origins } = this.thread;
    const [nodes, targets] = [this.nodes.view(), this.targets.view()];
    const builder = new ThreadBuilder(alphabet, nodes.length);
    const built = new Int32Array(nodes.length);
    built[TERMINATION] = TERMINATION;
    for (let state = nodes.length - 1; state >= FIRST_ACTION_NODE; state--) {
      this.budget.tick(4);
      const [node, branch] = [nodes[state], 1 + 2 * (state - FIRST_ACTION_NODE)];
      built[state] = builder.node(
        actions[node],
        built[targets[branch]],
        built[targets[branch + 1]],
        origins[node],
      );
    }
    return builder.finish(built[targets[0]]);
  }

  private addState(node: number, memory: number): number {
    this.spend();
    this.nodes.push(node);
    this.follow(node, memory, 1);
    this.follow(node, memory, 0);
    return this.nodes.length - 1;
  }

  /** Adds the branch for `reply`. It leads where the other does if the memory rules that reply out. */
  private follow(node: number, memory: number, reply: number): void {
    const { sets, asked, thread } = this;
    const fact = this.zeroFacts[symbolOf(thread.actions[node])];
    if (fact !== NO_FACT && sets.has(memory, fact + 1 - reply)) reply = 1 - reply;
    const next = reply === 1 ? thread.onTrue[node] : thread.onFalse[node];
    if (asked[next] !== asked[node]) memory = sets.intersection(memory, asked[next]);
    if (fact !== NO_FACT && sets.has(asked[next], fact) && !sets.has(memory, fact + reply))
      memory = sets.with(memory, fact + reply);
    this.addBranch(next, memory);
  }

  private addBranch(node: number, memory: number): void {
    this.earlierBranches.push(this.lastBranches[node]);
    this.lastBranches[node] = this.targets.length;
    this.targets.push(node < FIRST_ACTION_NODE ? node : memory);
  }

  private spend(): void {
    const { limits } = this.budget;
    this.budget.tick(8);
    if (Math.max(this.nodes.length, this.sets.size) > limits.states) throw new LimitError("states", limits);
  }
}
