// Compares texts held in memory, and edits them.

import { diffSubjects } from "../../../compiler/diff/diff.js";
import { loadSubject } from "../../../compiler/program/subject.js";
import { Budget } from "../../../lang/limits/budget.js";

/** A program is a text, or `{ text, files, defines }` where `files` maps specifiers to texts. */
export function subject(folder, program) {
  const { text, files = {}, defines = {} } = typeof program === "string" ? { text: program } : program;
  const importer = (path) =>
    path in files ? { path: `${folder}/${path.replace("./", "")}`, text: files[path] } : undefined;
  const options = { importer, defines: new Map(Object.entries(defines)) };
  return loadSubject({ path: `${folder}/main.alg`, text }, options, new Budget());
}

export const diffOf = (a, b, bounds) =>
  diffSubjects(subject("old", a), subject("new", b), new Budget(bounds));

/** Each edit is `[find, replace]`, and must find something. */
export function edited(text, ...edits) {
  return edits.reduce((before, [find, replace]) => {
    const after = before.replace(find, replace);
    if (after === before) throw new Error(`nothing is like ${find}`);
    return after;
  }, text);
}

/** Such as "steps 3,4 → 5". */
export const outline = ({ edits }) =>
  edits.map(({ keeps, a, b }) => `${keeps} ${a.join()} → ${b.join()}`.trim());

/** A random change to one line, which may not compile: `{ text, line }`. Lines keep their numbers. */
export function mutated(text, random) {
  const CHANGES = [
    [/\b\d+\b/g, (digits) => String(Number(digits) + 1)],
    [/\b[1-9]\b/g, (digit) => String(Number(digit) - 1)],
    [/ (?:[&|^]|&&|\|\||[=!]=) /g, (operator) => (operator === " ^ " ? " & " : " ^ ")],
    [/!(?!=)/g, () => ""],
    [/ = /g, () => " = !"],
    [/ in (reverse )?/g, (found) => (found === " in " ? " in reverse " : " in ")],
    [/^ *\w[^{}\n]*;$/gm, () => ""],
    [/^ *\w[^{}\n]* = [^{}\n]*;$/gm, (statement) => statement + statement],
  ];
  const [pattern, change] = random.pick(CHANGES);
  const found = random.pick([...text.matchAll(pattern)]);
  if (found === undefined) return undefined;
  const before = text.slice(0, found.index);
  return {
    text: before + change(found[0]) + text.slice(found.index + found[0].length),
    line: before.split("\n").length,
  };
}
