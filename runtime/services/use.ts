// Abstracting use and tracking use, by a search of the product of a thread and a service family.

import type { Budget } from "../../lang/limits/budget.js";
import { IntList } from "../arrays.js";
import { GraphBuilder } from "../threads/minimise.js";
import { FIRST_ACTION_NODE, INACTION, type Thread } from "../threads/thread.js";
import { Interaction, TRACKED, trackedText, UNSERVED } from "./interaction.js";
import type { ServiceFamily } from "./service.js";

/** x / u. Where the services are asked for ever, with no other action between, the result is inaction. */
export function use(thread: Thread, family: ServiceFamily, budget: Budget): Thread {
  return new Product(thread, family, budget, false).explore();
}

/** Like `use`, but each processed request `f.m` leaves the action `f.m@1`, `f.m@0` or `f.m@div`. */
export function trackingUse(thread: Thread, family: ServiceFamily, budget: Budget): Thread {
  return new Product(thread, family, budget, true).explore();
}

class Product {
  private readonly thread: Thread;
  private readonly budget: Budget;
  private readonly isTracking: boolean;
  private readonly interaction: Interaction;
  private readonly graph = new GraphBuilder();
  /** By state, its node in the graph. */
  private readonly results = new IntList();
  /** For each action node of the graph in turn: its two successors in the thread, and their configuration. */
  private readonly continuations = new IntList();

  constructor(thread: Thread, family: ServiceFamily, budget: Budget, isTracking: boolean) {
    budget.begin("using the services");
    this.thread = thread;
    this.budget = budget;
    this.isTracking = isTracking;
    this.interaction = new Interaction(thread, family, budget);
  }

  explore(): Thread {
    const { graph, continuations } = this;
    const root = this.resolve(this.thread.root, this.interaction.configurations.initial);
    for (let node = FIRST_ACTION_NODE, at = 0; node < graph.size; node++, at += 3) {
      const { items } = continuations;
      graph.link(node, this.resolve(items[at], items[at + 2]), this.resolve(items[at + 1], items[at + 2]));
    }
    return graph.finish(this.thread.alphabet, root, this.budget);
  }

  /** The graph node of a state. The hidden steps up to it all get that same result. */
  private resolve(node: number, configuration: number): number {
    const { results } = this;
    const firstNewState = results.length;
    const result = this.skipHiddenSteps(node, configuration);
    for (let state = firstNewState; state < results.length; state++) results.items[state] = result;
    return result;
  }

  private skipHiddenSteps(node: number, configuration: number): number {
    const { interaction, results } = this;
    const { alphabet, actions, onTrue, onFalse } = this.thread;
    while (node >= FIRST_ACTION_NODE) {
      const state = interaction.visit(node, configuration);
      if (state < results.length) return results.items[state];
      // This is what hidden steps find if they come back here.
      results.push(INACTION);
      const action = actions[node];
      const request = interaction.request(action);
      if (request.slot === UNSERVED)
        return this.add(action, node, onTrue[node], onFalse[node], configuration);
      if (request.slot === TRACKED) return this.add(action, node, onTrue[node], onTrue[node], configuration);
      const reply = interaction.reply(configuration, request);
      const next = reply === "cannot-process" ? INACTION : reply ? onTrue[node] : onFalse[node];
      if (reply !== "cannot-process") configuration = interaction.derive(configuration, request);
      if (this.isTracking) {
        return this.add(
          alphabet.action(trackedText(alphabet.actionText(action), reply)),
          node,
          next,
          next,
          configuration,
        );
      }
      node = next;
    }
    return node;
  }

  private add(
    action: number,
    source: number,
    onTrue: number,
    onFalse: number,
    configuration: number,
  ): number {
    this.continuations.push(onTrue);
    this.continuations.push(onFalse);
    this.continuations.push(configuration);
    return this.graph.add(action, this.thread.origins[source]);
  }
}
