// Which parameters a proc's text reads and writes, itself or through the procs that it passes them to.

import type * as Checked from "../../lang/checked.js";
import { registerOf } from "../../lang/checked.js";

export const READ = 1;
export const WRITTEN = 2;

/** The fields that lead out of a body. */
const REFERENCES = ["span", "declaration", "proc", "label"];

/** By parameter, READ and WRITTEN or-ed together. */
export function usesOfParameters(root: Checked.Proc): Map<Checked.Declaration, number> {
  const uses = new Map<Checked.Declaration, number>();
  const passings: [argument: Checked.Declaration, parameter: Checked.Parameter][] = [];
  const procs = new Set([root]);
  const note = (register: Checked.Declaration, use: number): unknown =>
    uses.set(register, (uses.get(register) ?? 0) | use);
  const visitIndices = (place: Checked.Expression): void => {
    for (; place.kind === "index" || place.kind === "slice"; place = place.of)
      if (place.kind === "index") visit(place.index);
  };
  const visit = (part: object): void => {
    const node = part as Checked.Expression | Checked.Statement;
    if (node.kind === "length") return;
    if (node.kind === "name") return void note(node.declaration, READ);
    if ("target" in node) {
      note(registerOf(node.target)!, WRITTEN);
      visitIndices(node.target);
      return visit(node.value);
    }
    if (node.kind === "call") {
      procs.add(node.proc);
      return node.args.forEach((argument, position) => {
        const register = registerOf(argument);
        if (register === undefined) return visit(argument);
        passings.push([register, node.proc.parameters[position]]);
        visitIndices(argument);
      });
    }
    for (const [field, value] of Object.entries(node) as [string, unknown][])
      if (typeof value === "object" && value !== null && !REFERENCES.includes(field)) visit(value);
  };
  // A set's iterator also visits the procs that are added meanwhile.
  for (const { body } of procs) visit(body);
  for (let changed = true; changed;) {
    changed = false;
    for (const [argument, parameter] of passings.toReversed()) {
      const before = uses.get(argument) ?? 0;
      note(argument, uses.get(parameter) ?? 0);
      changed ||= uses.get(argument) !== before;
    }
  }
  return uses;
}
