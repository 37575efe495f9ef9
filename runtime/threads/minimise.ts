// Turns any graph of actions, with cycles and repeated subthreads, into its thread.

import type { Budget } from "../../lang/limits/budget.js";
import type { Alphabet } from "../alphabet.js";
import { IntList } from "../arrays.js";
import type { ActionId, NodeId } from "../ids.js";
import { bisimilarityClasses } from "./partition.js";
import { FIRST_ACTION_NODE, TERMINATION, ThreadBuilder, type Graph, type Thread } from "./thread.js";

/** Collects nodes whose successors are not known yet. Each must end up reachable from the root. */
export class GraphBuilder {
  private readonly columns = [new IntList(), new IntList(), new IntList(), new IntList()];

  constructor() {
    for (const column of this.columns) column.length = FIRST_ACTION_NODE;
  }

  get size(): number {
    return this.columns[0].length;
  }

  add(action: ActionId, origin: number): NodeId {
    const { columns } = this;
    columns[0].push(action);
    columns[1].push(0);
    columns[2].push(0);
    columns[3].push(origin);
    return this.size - 1;
  }

  link(node: NodeId, onTrue: NodeId, onFalse: NodeId): void {
    this.columns[1].items[node] = onTrue;
    this.columns[2].items[node] = onFalse;
  }

  finish(alphabet: Alphabet, root: NodeId, budget: Budget): Thread {
    const [actions, onTrue, onFalse, origins] = this.columns.map((column) => column.view());
    const graph = { alphabet, root, actions, onTrue, onFalse, origins };
    return shareIfAcyclic(graph, budget) ?? quotient(graph, bisimilarityClasses(graph, budget));
  }
}

const UNSEEN = -1;
const ON_PATH = -2;

function shareIfAcyclic(graph: Graph, budget: Budget): Thread | undefined {
  const { actions, onTrue, onFalse, origins } = graph;
  const builder = new ThreadBuilder(graph.alphabet, actions.length);
  const shared = new Int32Array(actions.length).fill(UNSEEN, FIRST_ACTION_NODE);
  shared[TERMINATION] = TERMINATION;
  const path = new IntList();
  if (graph.root >= FIRST_ACTION_NODE) path.push(graph.root);
  while (path.length > 0) {
    budget.tick();
    const node = path.items[path.length - 1];
    shared[node] = ON_PATH;
    const pending = shared[onTrue[node]] < 0 ? onTrue[node] : onFalse[node];
    if (shared[pending] === ON_PATH) return undefined;
    if (shared[pending] === UNSEEN) path.push(pending);
    else
      shared[path.pop()] = builder.node(
        actions[node],
        shared[onTrue[node]],
        shared[onFalse[node]],
        origins[node],
      );
  }
  return builder.finish(shared[graph.root]);
}

function quotient(graph: Graph, classes: Int32Array): Thread {
  const size = classes.reduce((most, value) => Math.max(most, value)) + 1;
  const [actions, onTrue, onFalse, origins] = [0, 1, 2, 3].map(() => new Int32Array(size));
  // Going down leaves each class the origin of its earliest node.
  for (let node = classes.length - 1; node >= FIRST_ACTION_NODE; node--) {
    const merged = classes[node];
    actions[merged] = graph.actions[node];
    onTrue[merged] = classes[graph.onTrue[node]];
    onFalse[merged] = classes[graph.onFalse[node]];
    origins[merged] = graph.origins[node];
  }
  return {
    alphabet: graph.alphabet,
    root: classes[graph.root],
    finite: false,
    actions,
    onTrue,
    onFalse,
    origins,
  };
}
