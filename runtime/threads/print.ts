// A thread as recursion equations, or as a Graphviz picture. Both number the states breadth first.

import { wellFormed } from "../../lang/diagnostics/characters.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "./thread.js";

export interface PrintOptions {
  /** The text for an action, in place of `aux:3.get`. */
  readonly label?: (action: number, origin: number) => string;
  /** How many states to show before the rest are cut off with a note. */
  readonly maxStates?: number;
}

const MOST_EQUATIONS = 100_000;
/** Beyond this a picture cannot be read, and its layout takes seconds. */
const MOST_BOXES = 200;

/** Lines `T0 = T1 ⊴ a ⊵ T2` and `T1 = b ∘ S`. T0 is the thread, S is termination and D is inaction. */
export function threadEquations(
  thread: Thread,
  { label, maxStates = MOST_EQUATIONS }: PrintOptions = {},
): string {
  const listing = new Listing(thread, maxStates, label);
  if (thread.root < FIRST_ACTION_NODE) return `T0 = ${listing.name(thread.root)}\n`;
  const lines = listing.shown.map((node) => {
    const [onTrue, onFalse] = [listing.name(thread.onTrue[node]), listing.name(thread.onFalse[node])];
    const action = listing.label(node).replace(/[\p{Cc}\u2028\u2029]/gu, " ");
    return `${listing.name(node)} = ${onTrue === onFalse ? `${action} ∘ ${onTrue}` : `${onTrue} ⊴ ${action} ⊵ ${onFalse}`}\n`;
  });
  return lines.join("") + (listing.note ? `… ${listing.note}\n` : "");
}

/** The reply 1 is a solid edge and 0 a dashed one. An action whose reply does not matter has one bare edge. */
export function threadDot(thread: Thread, { label, maxStates = MOST_BOXES }: PrintOptions = {}): string {
  const listing = new Listing(thread, maxStates, label);
  const lines = [
    'node [shape=box, style=rounded, fontname="Helvetica"]',
    'edge [fontname="Helvetica", fontsize=10]',
  ];
  if (listing.note) lines.push(`graph [label=${quoted(listing.note)}, labelloc=t, fontname="Helvetica"]`);
  for (const node of listing.shown) {
    const [from, onTrue, onFalse] = [node, thread.onTrue[node], thread.onFalse[node]].map((end) =>
      listing.name(end),
    );
    lines.push(`${from} [label=${quoted(listing.label(node))}]`);
    if (onTrue === onFalse) lines.push(`${from} -> ${onTrue}`);
    else lines.push(`${from} -> ${onTrue} [label=" 1"]`, `${from} -> ${onFalse} [label=" 0", style=dashed]`);
  }
  for (const node of listing.ends) {
    const look =
      node >= FIRST_ACTION_NODE
        ? 'label="…", shape=plain'
        : `shape=${node === TERMINATION ? "doublecircle" : "circle"}, margin=0, width=0.35`;
    lines.push(`${listing.name(node)} [${look}]`);
  }
  return `digraph thread {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

/** Graphviz gives a meaning to backslashes and to HTML entities even in a quoted label. It copies the rest into SVG. */
function quoted(text: string): string {
  const escaped = wellFormed(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `"${escaped.replace(/\r\n?|\n/g, "\\n").replace(/\p{Cc}/gu, " ")}"`;
}

class Listing {
  readonly shown: number[] = [];
  /** The leaves and cut-off states that the shown states lead to. */
  readonly ends: number[] = [];
  readonly note?: string;
  readonly label: (node: number) => string;
  private readonly numbers: Int32Array;
  private count = 0;

  constructor(thread: Thread, maxStates: number, label: PrintOptions["label"]) {
    const { alphabet, actions, origins } = thread;
    this.label = (node) => label?.(actions[node], origins[node]) ?? alphabet.actionText(actions[node]);
    this.numbers = new Int32Array(actions.length).fill(-1);
    this.reach(thread.root, maxStates);
    for (const node of this.shown) {
      this.reach(thread.onTrue[node], maxStates);
      this.reach(thread.onFalse[node], maxStates);
    }
    const states = actions.length - FIRST_ACTION_NODE;
    if (this.shown.length < states)
      this.note = `cut off: only the first ${this.shown.length} of ${states} states are shown`;
  }

  name(node: number): string {
    return node >= FIRST_ACTION_NODE ? `T${this.numbers[node]}` : node === TERMINATION ? "S" : "D";
  }

  private reach(node: number, maxStates: number): void {
    if (this.numbers[node] >= 0) return;
    const isLeaf = node < FIRST_ACTION_NODE;
    this.numbers[node] = isLeaf ? 0 : this.count++;
    (isLeaf || this.shown.length >= maxStates ? this.ends : this.shown).push(node);
  }
}
