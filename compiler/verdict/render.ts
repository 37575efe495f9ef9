// A result of `check` as text for a terminal.

import { printable } from "../../lang/diagnostics/render.js";
import { formatLocation } from "../../lang/diagnostics/source.js";
import { counted, listed } from "../wording/names.js";
import { valuesText } from "../wording/values.js";
import type {
  CheckResult,
  Counterexample,
  DifferencePlace,
  Ending,
  Ingredient,
  Relation,
  VariableMatch,
} from "./result.js";

const HEADLINES: Readonly<Record<Relation, readonly [equivalent: string, different: string]>> = {
  b: ["equivalent: the same behaviour (≡b)", "different behaviour (not ≡b)"],
  x: ["equivalent up to bit exchange (≡x)", "different, even up to bit exchange (not ≡x)"],
  r: ["equivalent up to renumbering (≡r)", "different, even up to renumbering (not ≡r)"],
  t: ["equivalent up to transposition (≡t)", "different, even up to transposition (not ≡t)"],
  sa: ["same algorithm (≅sa)", "different algorithms (not ≅sa)"],
  ct: ["equivalent: the same traces on every input (≡ct)", "different traces (not ≡ct)"],
  sc: [
    "equivalent: computationally one algorithm (≅sc)",
    "different algorithms, even computationally (not ≅sc)",
  ],
  steps: ["equivalent: the same steps on every input", "different steps"],
  function: ["equivalent: the same function", "different functions"],
  congruent: ["equivalent: structurally congruent", "different: not structurally congruent"],
};

const INGREDIENTS: Readonly<Record<Ingredient, string>> = {
  behaviour: "behavioural equivalence",
  exchange: "bit exchange",
  renumbering: "renumbering",
  transposition: "transposition",
  "repeated-reads": "repeated reads of an input agreeing",
  "impossible-paths": "ignoring paths that no input takes",
};

const MOST_VARIABLES = 40;
const MOST_UNCHANGED = 8;
const MOST_BITS_SHOWN = 64;

export function headlineOf({ relation, verdict }: CheckResult): string {
  return verdict === "undecided" ? "undecided" : HEADLINES[relation][verdict === "equivalent" ? 0 : 1];
}

export function ingredientsText(ingredients: readonly Ingredient[]): string {
  return listed(ingredients.map((name) => INGREDIENTS[name])) || "nothing, as the instructions are identical";
}

/** Without a final line break. `paths` name the two programs in a counterexample. */
export function renderResult(
  result: CheckResult,
  paths: readonly [string, string] = ["first", "second"],
): string {
  const { reason, variables = [], ingredients, difference, closeness, counterexample, notes } = result;
  const lines = [headlineOf(result)];
  if (result.ports !== undefined) lines.push(`  ${result.ports}`);
  if (reason !== undefined) lines.push(`  ${reason}`);
  lines.push(...mappingLines(variables));
  if (ingredients) lines.push(`needed: ${ingredientsText(ingredients)}`);
  for (const place of difference?.places ?? []) lines.push("", ...placeLines(place));
  if (closeness) lines.push("", `how close: ${closeness.text}`);
  const example = counterexample ?? closeness?.counterexample;
  if (example && !closeness && difference?.places.length) lines.push("");
  if (example) lines.push(...counterexampleLines(example, paths));
  for (const note of notes) lines.push(`note: ${note}`);
  return lines.map(printable).join("\n");
}

function mappingLines(variables: readonly VariableMatch[]): string[] {
  const named = variables.filter(({ internal }) => !internal);
  const changed = named.filter(({ unchanged }) => !unchanged);
  const lines = changed.slice(0, MOST_VARIABLES).map(({ text }) => text);
  if (changed.length > MOST_VARIABLES)
    lines.push(`… and ${counted(changed.length - MOST_VARIABLES, "more pair")}, which --json lists`);
  // A name that also has a line of its own is unchanged only in part.
  const mentioned = new Set(changed.map(({ from }) => from.name));
  const names = [...new Set(named.filter(({ unchanged }) => unchanged).map(({ from }) => from.name))].map(
    (name) => (mentioned.has(name) ? `the rest of ${name}` : name),
  );
  if (names.length > MOST_UNCHANGED)
    names.splice(MOST_UNCHANGED, Infinity, `${names.length - MOST_UNCHANGED} more`);
  if (names.length > 0) lines.push(`unchanged: ${listed(names)}`);
  const internal = variables.filter((match) => match.internal);
  if (internal.some(({ unchanged }) => !unchanged)) {
    const count = internal.reduce((sum, { registers }) => sum + registers, 0);
    lines.push(`also matched: ${counted(count, "register")} inside operators and library calls`);
  }
  return lines.map((line) => `  ${line}`);
}

function placeLines(place: DifferencePlace): string[] {
  const trail = place.trail.map(
    ({ message, site }) => `      ${message}${site ? ` (${formatLocation(site)})` : ""}`,
  );
  return [`${formatLocation(place)}: ${place.message}`, ...place.excerpt.split("\n"), ...trail];
}

/** The rows of a counterexample's table, each a heading and its values. `paths` name the two programs. */
export function counterexampleRows(
  example: Counterexample,
  paths: readonly [string, string],
): [string, string][] {
  const { a, b, auxiliary, computesNoFunction } = example;
  const inputText = ({ inputs, lists }: Pick<Ending, "inputs" | "lists">): string =>
    valuesText(inputs ?? {}, { lists }).join(" ") || (example.bits && `--bits ${example.bits}`) || "(none)";
  if (auxiliary) {
    const side = computesNoFunction === "a" ? 0 : 1;
    const own = [a, b][side];
    return [
      ["input", inputText(own.inputs ? own : example)],
      ...auxiliary.map((start): [string, string] => {
        const contents = Object.entries(start.contents).map((entry) => entry.join("="));
        return [`${paths[side]} from ${contents.join(" ")}`, endingText(start)];
      }),
    ];
  }
  // With the outputs in another order, `s=1 c=0` and `c=0 s=1` would look like one result.
  const showsBits = String(Object.keys(a.outputs)) !== String(Object.keys(b.outputs));
  const inputs: [string, string][] = a.inputs
    ? [a, b].map((own, side) => [`input of ${paths[side]}`, inputText(own)])
    : [["input", inputText(example)]];
  return [...inputs, [paths[0], endingText(a, showsBits)], [paths[1], endingText(b, showsBits)]];
}

export function counterexampleLines(example: Counterexample, paths: readonly [string, string]): string[] {
  const rows = counterexampleRows(example, paths);
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${`${name}:`.padEnd(width + 1)} ${text}`);
}

function endingText({ bits, outputs, lists }: Ending, showsBits = false): string {
  if (bits === null) return "inaction";
  const named = valuesText(outputs, { lists }).join(" ");
  if (named === "") return `output bits ${bits}`;
  return showsBits && bits.length <= MOST_BITS_SHOWN ? `${named} (output bits ${bits})` : named;
}
