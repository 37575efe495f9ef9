// The apply operator: the service family that a thread leaves behind.

import type { Budget } from "../../lang/limits/budget.js";
import { FIRST_ACTION_NODE, INACTION, type Thread } from "../threads/thread.js";
import { Interaction, TRACKED, UNSERVED } from "./interaction.js";
import type { ServiceFamily } from "./service.js";

/** x • u. It is the empty family unless the thread terminates with every request processed. */
export function apply(thread: Thread, family: ServiceFamily, budget: Budget): ServiceFamily {
  budget.begin("applying the thread");
  const interaction = new Interaction(thread, family, budget);
  let node = thread.root;
  let configuration = interaction.configurations.initial;
  for (let step = 0; node >= FIRST_ACTION_NODE; step++) {
    const request = interaction.request(thread.actions[node]);
    const isEndless = interaction.visit(node, configuration) < step;
    if (isEndless || request.slot === UNSERVED) return new Map();
    const reply = request.slot === TRACKED || interaction.reply(configuration, request);
    if (reply === "cannot-process") return new Map();
    if (request.slot !== TRACKED) configuration = interaction.derive(configuration, request);
    node = reply ? thread.onTrue[node] : thread.onFalse[node];
  }
  if (node === INACTION) return new Map();
  const result = new Map(family);
  for (const [focus, slot] of interaction.slotsByFocus) {
    result.set(focus, interaction.configurations.service(configuration, slot));
  }
  return result;
}
