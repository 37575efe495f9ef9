// Threads from BTA terms and from recursion equations, and the subthreads of a thread.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { adoptAll, Alphabet, translated } from "../alphabet.js";
import type { NodeId } from "../ids.js";
import { GraphBuilder } from "./minimise.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, ThreadBuilder, type Thread } from "./thread.js";

/** The right-hand side `onTrue ⊴ action ⊵ onFalse` of an equation. A name is a variable, "S" or "D". */
export type Equation = readonly [onTrue: string, action: string, onFalse: string];

export function leafThread(leaf: typeof INACTION | typeof TERMINATION): Thread {
  return new ThreadBuilder(new Alphabet()).finish(leaf);
}

/** `onTrue ⊴ action ⊵ onFalse`. */
export function postconditional(onTrue: Thread, action: string, onFalse: Thread, budget: Budget): Thread {
  const alphabet = new Alphabet();
  const graph = new GraphBuilder();
  const root = graph.add(alphabet.action(action), 0);
  const first = copy(onTrue, onTrue.root, graph, alphabet);
  graph.link(root, first, onFalse === onTrue ? first : copy(onFalse, onFalse.root, graph, alphabet));
  return graph.finish(alphabet, root, budget);
}

export function subthread(thread: Thread, node: NodeId, budget: Budget): Thread {
  const alphabet = new Alphabet();
  const graph = new GraphBuilder();
  return graph.finish(alphabet, copy(thread, node, graph, alphabet), budget);
}

/** The unique solution for the variable `start`. */
export function solution(equations: ReadonlyMap<string, Equation>, start: string, budget: Budget): Thread {
  const alphabet = new Alphabet();
  const graph = new GraphBuilder();
  const nodes = new Map([
    ["D", INACTION],
    ["S", TERMINATION],
  ]);
  if (equations.has("S") || equations.has("D"))
    throw inputError("S and D are constants, and cannot have equations");
  const nodeOf = (name: string): NodeId => {
    if (!nodes.has(name)) {
      const equation = equations.get(name);
      if (!equation) throw inputError(`the variable \`${name}\` has no equation`);
      nodes.set(name, graph.add(alphabet.action(equation[1]), 0));
    }
    return nodes.get(name)!;
  };
  const root = nodeOf(start);
  // The iteration also visits the variables that it adds.
  for (const [name, node] of nodes) {
    const equation = equations.get(name);
    if (equation) graph.link(node, nodeOf(equation[0]), nodeOf(equation[2]));
  }
  return graph.finish(alphabet, root, budget);
}

/** Adds the nodes that `root` reaches to the graph, and gives the copy of `root`. */
function copy(thread: Thread, root: NodeId, graph: GraphBuilder, alphabet: Alphabet): NodeId {
  const symbols = adoptAll(alphabet, thread.alphabet);
  const copies = new Int32Array(thread.actions.length);
  const reached: number[] = [];
  const copyOf = (node: NodeId): NodeId => {
    if (node < FIRST_ACTION_NODE) return node;
    if (copies[node] === 0) reached.push(node);
    return (copies[node] ||= graph.add(translated(thread.actions[node], symbols), thread.origins[node]));
  };
  const result = copyOf(root);
  for (const node of reached)
    graph.link(copies[node], copyOf(thread.onTrue[node]), copyOf(thread.onFalse[node]));
  return result;
}
