// `check --report` and `diff --report`: one page that needs no script and no other file.

import type { Diagnostic } from "../../../lang/diagnostics/diagnostic.js";
import { formatLocation, type SourceFile } from "../../../lang/diagnostics/source.js";
import type { DiffResult, Keeps } from "../../diff/result.js";
import { headlineOf } from "../../verdict/render.js";
import type { CheckResult, Side, VariableMatch } from "../../verdict/result.js";
import { siteOf, type Site } from "../../wording/names.js";
import type { Format } from "../../operations/load.js";
import { editList, markedLines, type LineLink } from "./edits.js";
import {
  diagnosticFact,
  exampleTable,
  explanationOf,
  fact,
  MOST_TRAIL,
  MOST_VARIABLES,
} from "./explanation.js";
import explanationStyle from "./explanation.css";
import { Listing, type Mark } from "./listing.js";
import { markup, Markup, prose, type Content } from "./markup.js";
import reportStyle from "./report.css";

export interface ReportedProgram {
  readonly source: SourceFile;
  readonly language: Format;
  readonly warnings: readonly Diagnostic[];
}

export interface Reported {
  /** The page is about `diff` if there is one, and otherwise about `result`. */
  readonly result?: CheckResult;
  readonly diff?: DiffResult;
  readonly programs: Readonly<Record<Side, ReportedProgram>>;
  /** Every file that was read, for the places that lie in imports. */
  readonly files: readonly SourceFile[];
  /** The sources alone would mislead where `-D` changed a const. */
  readonly defines?: ReadonlyMap<string, number>;
}

const MOST_WARNINGS = 20;

/** The look of the headline, and what holds of the two programs as wholes. */
const WHOLES: Readonly<Record<Keeps, readonly [look: string, text: string]>> = {
  sa: ["equivalent", "they are the same algorithm (≅sa)"],
  steps: ["kept", "they take the same steps on every input"],
  function: ["kept", "they give the same results on every input"],
  nothing: ["different", "they do not compute the same function"],
  unknown: ["undecided", "whether they give the same results was not settled"],
};

export function reportPage(given: Reported): string {
  const { diff, programs, defines = new Map<string, number>() } = given;
  // The place where `check` sees two programs part would only draw the eye from the edits.
  const result = diff ? diff.edits.at(0)?.explanation : given.result;
  const reported = { ...given, result };
  const paths = [programs.a.source.path, programs.b.source.path] as const;
  const listings = { a: listingsOf("a", reported), b: listingsOf("b", reported) };
  const link = (side: Side, site: Pick<Site, "file" | "line"> | undefined, label: Content): Content => {
    const listing = site && listings[side].get(site.file);
    return listing ? markup`<a href="#${listing.anchorOf(site)}">${label}</a>` : label;
  };
  const pair = ({ from, to, text }: VariableMatch, row: number): Content => {
    const label = markup`<span class="pair pair-${row}">${text}</span>`;
    const isFirstShown = from.declaration && listings.a.has(from.declaration.file);
    return isFirstShown ? link("a", from.declaration, label) : link("b", to.declaration, label);
  };
  const sides = paths[0] === paths[1] ? (["a"] as const) : (["a", "b"] as const);
  const warnings = sides.flatMap((side) =>
    programs[side].warnings
      .slice(0, MOST_WARNINGS)
      .map((warning) =>
        diagnosticFact(warning, (site, span) =>
          link(side, span === warning.span ? site : undefined, formatLocation(site)),
        ),
      ),
  );
  const [headline, look, question] = diff
    ? [diff.text, WHOLES[diff.keeps][0], ", edit by edit"]
    : [headlineOf(result!), result!.verdict, markup`\nunder the relation <code>${result!.relation}</code>`];
  const explanation = [
    diff && diffExplanation(diff, paths, (line, label) => link(line.side, line, label)),
    result && explanationOf(result, { paths, link, pair }),
  ];
  const overrides = [...defines].map(([name, value]) => markup`, with <code>${name} = ${value}</code>`);
  const columns = [listings.a, listings.b].map(
    (files) => markup`<div>${[...files.values()].map((listing) => listing.render())}</div>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${paths[0]} and ${paths[1]}: ${headline}</title>
<style>${new Markup(explanationStyle + reportStyle + hoverStyle(result))}</style>
</head>
<body>
<main>
<p class="question">pgac checked <code>${paths[0]}</code> against <code>${paths[1]}</code>${question}${overrides}.</p>
<section class="summary">
<h1 class="verdict ${look}">${headline}</h1>
<div class="explanation">${explanation}<dl class="facts">${warnings}</dl></div>
</section>
<div class="sources">${columns}</div>
</main>
</body>
</html>
`.html;
}

function diffExplanation(diff: DiffResult, paths: readonly [string, string], link: LineLink): Markup {
  const { keeps, undecided, reason, counterexample, edits, notes } = diff;
  const open = keeps !== "unknown" && undecided.length > 0 && `. Undecided: ${undecided.join(", ")}`;
  const facts = [
    fact("In all", [reason === undefined ? WHOLES[keeps][1] : prose(reason), open]),
    counterexample &&
      !edits.some((edit) => edit.counterexample) &&
      fact("Example", exampleTable(counterexample, paths)),
    notes.map((note) => fact("Note", prose(note))),
  ];
  const ports = diff.ports && !edits.at(0)?.explanation && markup`<p class="reason">${prose(diff.ports)}</p>`;
  return markup`${ports}${editList(diff, link)}<dl class="facts">${facts}</dl>`;
}

/** By path: the program itself, and then each import in which a mark lies. */
function listingsOf(side: Side, reported: Reported): Map<string, Listing> {
  const { source, language } = reported.programs[side];
  const marks = marksOf(side, reported);
  const edited = reported.diff ? markedLines(reported.diff, side) : [];
  const listings = new Map<string, Listing>();
  for (const path of new Set([
    source.path,
    ...marks.map(({ site }) => site.file),
    ...edited.map(({ file }) => file),
  ])) {
    const file = path === source.path ? source : reported.files.find((each) => each.path === path);
    if (file === undefined) continue;
    const own = marks.filter(({ site }) => site.file === path);
    const lines = edited.filter((line) => line.file === path);
    listings.set(
      path,
      new Listing(file, file === source ? language : "alg", own, lines, side + listings.size),
    );
  }
  return listings;
}

function marksOf(side: Side, { result, programs }: Reported): Mark[] {
  const places = result?.difference?.places.filter((place) => place.side === side) ?? [];
  const variables = result?.variables?.slice(0, MOST_VARIABLES) ?? [];
  return [
    ...places.flatMap((place, index) => [
      { site: place, look: index === 0 ? "offending" : "supporting", message: place.message },
      ...place.trail.slice(0, MOST_TRAIL).flatMap(({ site }) => (site ? { site } : [])),
    ]),
    ...variables.flatMap((match, row) => {
      const site = (side === "a" ? match.from : match.to).declaration;
      return site ? { site, look: `paired pair-${row}` } : [];
    }),
    ...programs[side].warnings
      .slice(0, MOST_WARNINGS)
      .flatMap(({ span, message }) => (span ? { site: siteOf(span), look: "warned", message } : [])),
  ];
}

/** Pointing at a row of the mapping, or at either declaration, lights up all three. */
function hoverStyle(result: CheckResult | undefined): string {
  const selectors = (result?.variables ?? [])
    .slice(0, MOST_VARIABLES)
    .map((_, row) => `main:has(.pair-${row}:hover) .pair-${row}`);
  return selectors.length > 0 ? `${selectors.join(",\n")} { background: var(--lit); }\n` : "";
}
