// The paper's third condition: a source program for every finite thread over the registers.
//
// Nodes are first gathered into expressions and assignments, and those are then laid out as statements.
// Each node heads one statement at most, and an expression has a bounded width, so the text is linear.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Ports } from "../../runtime/pga/header.js";
import { whyNotRegisterThread } from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { Flow } from "./flow.js";
import { nameRegisters } from "./names.js";
import { Readings } from "./readings.js";
import { writeStatements } from "./statements.js";

/** A source whose behaviour is exactly `thread`, register numbers included. */
export function decompile(thread: Thread, ports: Ports | undefined, budget: Budget): string {
  budget.begin("decompiling");
  const objection = whyNotRegisterThread(thread);
  if (objection) throw inputError(`no source program has this behaviour: ${objection.message}`);
  const { declarations, names } = nameRegisters(thread, ports, budget);
  const flow = new Flow(thread.root, new Readings(thread, names, budget), budget);
  const statements = writeStatements(flow, budget);
  const parts = [declarations, statements].filter((lines) => lines.length > 0);
  return `${parts.map((lines) => lines.join("\n")).join("\n\n") || "halt;"}\n`;
}
