// A result of `check` as HTML, under its headline. The report and the playground both show it.

import type { Diagnostic } from "../../../lang/diagnostics/diagnostic.js";
import { formatLocation, type Span } from "../../../lang/diagnostics/source.js";
import { counterexampleRows, ingredientsText } from "../../verdict/render.js";
import type {
  CheckResult,
  Counterexample,
  DifferencePlace,
  Relation,
  Side,
  VariableMatch,
} from "../../verdict/result.js";
import { counted, siteOf, type Site } from "../../wording/names.js";
import { markup, prose, type Content, type Markup } from "./markup.js";

export const MOST_VARIABLES = 200;
/** A trail is as long as the recursion is deep. */
export const MOST_TRAIL = 8;

export interface Surroundings {
  readonly paths: readonly [string, string];
  /** Makes `label` lead to a site, if the page shows that. */
  link(side: Side, site: Site, label: Content): Content;
  /** The same for a row of the mapping. */
  pair(match: VariableMatch, row: number): Content;
}

export function explanationOf(result: CheckResult, page: Surroundings): Markup {
  const { reason, variables, ingredients, difference, closeness, counterexample, notes } = result;
  const example = counterexample ?? closeness?.counterexample;
  const places = difference?.places.map((place) => placeItem(place, page)) ?? [];
  const facts = [
    variables && fact("Mapping", mappingOf(variables, page)),
    ingredients && fact("Needed", ingredientsText(ingredients)),
    places.length > 0 && fact("Where", markup`<ul class="places">${places}</ul>`),
    closeness && fact("How close", prose(closeness.text)),
    example && fact("Example", exampleTable(example, page.paths)),
    notes.map((note) => fact("Note", prose(note))),
  ];
  const lead = reason ?? (result.verdict === "equivalent" ? meaningOf(result) : undefined);
  const leads = [result.ports, lead].map((text) => text && markup`<p class="reason">${prose(text)}</p>`);
  return markup`${leads}<dl class="facts">${facts}</dl>`;
}

function meaningOf({ relation }: CheckResult): string {
  const meanings: Record<Relation, string> = {
    b: "both perform the same actions in the same order, whatever the replies",
    x: "the instructions are the same once 0 and 1 are exchanged in some auxiliary registers",
    r: "the instructions are the same once the auxiliary registers are renumbered",
    t: "they differ at most in the order of actions on different registers",
    sa: "under this mapping, they differ at most in the order of actions on different registers",
    ct: "on every input, both perform the same actions in the same order",
    sc: "under this mapping they are one algorithm, given that repeated reads of an input agree",
    steps: "under this mapping, on every input both perform the same actions on each register",
    congruent: "they are the same instruction sequence once chains of jumps are shortened",
    function: "on every input, both give the same outputs or both give none",
  };
  return meanings[relation];
}

export function fact(name: string, content: Content): Markup {
  return markup`<dt>${name}</dt><dd>${content}</dd>`;
}

function mappingOf(variables: readonly VariableMatch[], page: Surroundings): Content {
  if (variables.length === 0) return "there are no auxiliary registers to match";
  const rows = variables
    .slice(0, MOST_VARIABLES)
    .map((match, row) => markup`<li>${page.pair(match, row)}</li>`);
  const more = variables.length - MOST_VARIABLES;
  const rest = more > 0 && prose(`… and ${counted(more, "more pair")}, which \`pgac check --json\` lists`);
  return markup`<ul class="mapping">${rows}</ul>${rest}`;
}

function placeItem(place: DifferencePlace, page: Surroundings): Markup {
  const { side, message, trail } = place;
  const located = (site: Site): Content => page.link(side, site, formatLocation(site));
  const steps = trail.map((step) => [prose(step.message), step.site && [" (", located(step.site), ")"]]);
  return markup`<li>${located(place)} ${prose(message)}${trailList(steps)}</li>`;
}

function trailList(steps: readonly Content[]): Content {
  const more = steps.length - MOST_TRAIL;
  const shown = more > 0 ? [...steps.slice(0, MOST_TRAIL), `… and ${more} more`] : steps;
  return shown.length > 0 && markup`<ul class="trail">${shown.map((step) => markup`<li>${step}</li>`)}</ul>`;
}

export function exampleTable(example: Counterexample, paths: readonly [string, string]): Markup {
  const rows = counterexampleRows(example, paths).map(
    ([name, values]) => markup`<tr><th scope="row">${name}</th><td><code>${values}</code></td></tr>`,
  );
  return markup`<table class="values">${rows}</table>`;
}

/** An error or a warning, with its notes and its hint. */
export function diagnosticFact(diagnostic: Diagnostic, link: (site: Site, span: Span) => Content): Markup {
  const { severity, message, span, notes = [], hint } = diagnostic;
  const located = (where: Span | undefined): Content => where && [link(siteOf(where), where), " "];
  const trail = trailList(notes.map((note) => [located(note.span), prose(note.message)]));
  const advice = hint && markup`<div class="hint">hint: ${prose(hint)}</div>`;
  return markup`<dt class="${severity}">${severity}</dt><dd>${located(span)}${prose(message)}${trail}${advice}</dd>`;
}
