// Where each register of a program is named in its text.

import { analyse } from "../../../../lang/analyse.js";
import { registerOf, type Call, type CheckedProgram, type Declaration } from "../../../../lang/checked.js";
import { Budget } from "../../../../lang/limits/budget.js";
import type { SourceFile } from "../../../../lang/diagnostics/source.js";
import type { Stretch } from "../../report/highlight.js";
import { importer } from "./programs.js";

/** By the name of an input or output, the offset of a `var`'s name, or a sequence's focus. */
export type Occurrences = (key: string | number) => readonly Stretch[];

/** The fields that lead out of a statement, to something that is visited where it is declared. */
const REFERENCES = ["span", "declaration", "proc", "label"];

export function occurrencesInSequence({ text }: SourceFile): Occurrences {
  const found = new Map<string | number, Stretch[]>();
  for (const { 0: focus, index } of text.matchAll(/\/\/.*|\b(?:in|out|aux):\d+/g))
    append(found, focus, { start: index, end: index + focus.length });
  return (focus) => found.get(focus) ?? [];
}

/** Registers go by reference, so a parameter counts as a name of each register that is passed for it. */
export function occurrencesInSource(source: SourceFile): Occurrences {
  const program = analyse(source, { importer, budget: new Budget() });
  const registers = new Map<string | number, Declaration>();
  const uses = new Map<Declaration, Stretch[]>();
  const passedFor = new Map<Declaration, Declaration[]>();
  for (const port of [...program.inputs, ...program.outputs]) registers.set(port.name, port);
  for (const node of nodesOf(program, source)) {
    if ("args" in node) {
      node.args.forEach((argument, index) => {
        const passed = registerOf(argument);
        if (passed) append(passedFor, passed, node.proc.parameters[index]);
      });
    } else if ("declaration" in node) {
      const { kind, declaration, span } = node;
      if (kind === "var") registers.set(declaration.span.start, declaration);
      else if (kind === "name") append(uses, declaration, span);
    }
  }
  return (key) => {
    const names = new Set(registers.has(key) ? [registers.get(key)!] : []);
    for (const name of names) for (const parameter of passedFor.get(name) ?? []) names.add(parameter);
    const own = [...names].filter(({ span }) => span.source === source);
    const stretches = own.flatMap((name) => [name.span, ...(uses.get(name) ?? [])]);
    return [...new Map(stretches.map(({ start, end }) => [start, { start, end }])).values()];
  };
}

type Visited = Call | { readonly kind: string; readonly span: Stretch; readonly declaration: Declaration };

/** Every object under the program's own statements. Calls and names are told apart by their fields. */
function nodesOf({ main, procs }: CheckedProgram, source: SourceFile): Set<Visited> {
  const own = procs.filter(({ span }) => span.source === source);
  const nodes = new Set<object>([main, ...own.map(({ body }) => body)]);
  for (const node of nodes) {
    for (const [field, value] of Object.entries(node) as [string, unknown][]) {
      if (typeof value === "object" && value !== null && !REFERENCES.includes(field)) nodes.add(value);
    }
  }
  return nodes as Set<Visited>;
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
