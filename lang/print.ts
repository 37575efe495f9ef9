// Prints the syntax tree of a source as an indented outline, for `compile --emit ast`.

import type { Budget } from "./limits/budget.js";
import { locate, type SourceFile, type Span } from "./diagnostics/source.js";
import { parseOrThrow } from "./syntax/parser.js";
import { scan } from "./syntax/scanner.js";

interface Node {
  readonly kind: string;
  readonly span: Span;
}

interface Line {
  readonly node: Node;
  readonly depth: number;
  /** The field that holds the node, unless a list does. */
  readonly field?: string;
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "kind" in value;
}

/** Throws on syntax errors. */
export function printAst(source: SourceFile, budget: Budget): string {
  return printTree(parseOrThrow(scan(source), budget), { places: true });
}

/** One node a line: its field, kind and plain values, and with `places` its `line:column`. */
export function printTree(root: Node, { places }: { places: boolean }): string {
  const lines: string[] = [];
  const waiting: Line[] = [{ node: root, depth: 0 }];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const { node, depth, field } = next;
    const words = field === undefined ? [node.kind] : [`${field}:`, node.kind];
    const children: Line[] = [];
    for (const [key, value] of Object.entries(node) as [string, unknown][]) {
      if (key === "kind") continue;
      for (const item of Array.isArray(value) ? (value as unknown[]) : [value]) {
        if (isNode(item))
          children.push({ node: item, depth: depth + 1, field: item === value ? key : undefined });
        else if (typeof item === "string" || typeof item === "number" || typeof item === "bigint")
          words.push(String(item));
        else if (item === true) words.push(key);
      }
    }
    const { line, column } = locate(node.span);
    lines.push(`${"  ".repeat(depth)}${words.join(" ")}${places ? ` @${line}:${column}` : ""}\n`);
    for (const child of children.reverse()) waiting.push(child);
  }
  return lines.join("");
}
