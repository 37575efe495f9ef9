// What use and apply share: which service an action addresses, and the states that have been met.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { LimitError } from "../../lang/limits/limits.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";
import { Configurations } from "./configurations.js";
import { PairTable } from "../pair-table.js";
import type { Reply, Service, ServiceFamily } from "./service.js";

/** The slot of an action whose focus the family lacks. */
export const UNSERVED = -1;
/** The slot of an action that tracking use left behind. It changes no service and always has the reply 1. */
export const TRACKED = -2;

const TRACKED_ACTION = /\..*@(0|1|div)$/;
/** A service is an object with a key on the heap, where a state is a few integers off it. */
const STATES_PER_SERVICE = 8;

export interface Request {
  readonly slot: number;
  readonly method: string;
}

/** The text of the action that records a processed request and its reply. */
export function trackedText(actionText: string, reply: Reply): string {
  return `${actionText}@${reply === "cannot-process" ? "div" : Number(reply)}`;
}

export class Interaction {
  /** Pairs of a node and a configuration. */
  readonly states = new PairTable();
  readonly configurations: Configurations;
  /** The foci of the family that the thread addresses. */
  readonly slotsByFocus = new Map<string, number>();
  private readonly requestsByAction: Request[] = [];
  private readonly budget: Budget;

  constructor({ alphabet, actions }: Thread, family: ServiceFamily, budget: Budget) {
    this.budget = budget;
    this.requestsByAction.length = 4 * alphabet.size;
    for (let node = FIRST_ACTION_NODE; node < actions.length; node++) {
      budget.tick();
      this.requestsByAction[actions[node]] ??= this.parse(alphabet.actionText(actions[node]), family);
    }
    this.configurations = new Configurations(
      [...this.slotsByFocus.keys()].map((focus) => family.get(focus)!),
    );
  }

  request(action: number): Request {
    return this.requestsByAction[action];
  }

  /** The number of a state. It is the former `states.size` if the state is new. */
  visit(node: number, configuration: number): number {
    const { budget, states } = this;
    budget.tick();
    const state = states.intern(node, configuration);
    const derivedServices = this.configurations.serviceCount - this.slotsByFocus.size;
    if (Math.max(states.size, STATES_PER_SERVICE * derivedServices) > budget.limits.states) {
      throw new LimitError("states", budget.limits);
    }
    return state;
  }

  reply(configuration: number, { slot, method }: Request): Reply {
    // Services may come from plain JavaScript, where 0, 1 or undefined would silently pick a branch.
    const reply: unknown = this.configurations.service(configuration, slot).reply(method);
    if (typeof reply === "boolean" || reply === "cannot-process") return reply;
    throw inputError(
      `a service replied ${String(reply)} to \`${method}\`, not true, false or "cannot-process"`,
    );
  }

  derive(configuration: number, { slot, method }: Request): number {
    const derived = this.configurations.service(configuration, slot).derive(method);
    return this.configurations.withService(configuration, slot, keyed(derived));
  }

  private parse(text: string, family: ServiceFamily): Request {
    const dot = text.indexOf(".");
    const [focus, method] = [text.slice(0, dot), text.slice(dot + 1)];
    if (TRACKED_ACTION.test(text)) return { slot: TRACKED, method };
    if (dot < 0 || !family.has(focus)) return { slot: UNSERVED, method };
    keyed(family.get(focus));
    if (!this.slotsByFocus.has(focus)) this.slotsByFocus.set(focus, this.slotsByFocus.size);
    return { slot: this.slotsByFocus.get(focus)!, method };
  }
}

/** Without keys all states of a service would count as one, and the result would be wrong. */
function keyed(service: Service | undefined): Service {
  if (typeof service?.key === "string") return service;
  throw inputError("a service, and each service derived from it, must have a string as its `key`");
}
