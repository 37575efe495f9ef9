// `check --report`: one page that needs no script and no other file.

import type { Diagnostic } from "../../../lang/diagnostics/diagnostic.js";
import { formatLocation, type SourceFile } from "../../../lang/diagnostics/source.js";
import { headlineOf } from "../../verdict/render.js";
import type { CheckResult, Side, VariableMatch } from "../../verdict/result.js";
import { siteOf, type Site } from "../../wording/names.js";
import type { Language } from "../../program/subject.js";
import { diagnosticFact, explanationOf, MOST_TRAIL, MOST_VARIABLES } from "./explanation.js";
import explanationStyle from "./explanation.css";
import { Listing, type Mark } from "./listing.js";
import { markup, Markup, type Content } from "./markup.js";
import reportStyle from "./report.css";

export interface ReportedProgram {
  readonly source: SourceFile;
  readonly language: Language;
  readonly warnings: readonly Diagnostic[];
}

export interface Reported {
  readonly result: CheckResult;
  readonly programs: Readonly<Record<Side, ReportedProgram>>;
  /** Every file that was read, for the places that lie in imports. */
  readonly files: readonly SourceFile[];
  /** The sources alone would mislead where `-D` changed a const. */
  readonly defines?: ReadonlyMap<string, number>;
}

const MOST_WARNINGS = 20;

export function reportPage(reported: Reported): string {
  const { result, programs, defines = new Map<string, number>() } = reported;
  const paths = [programs.a.source.path, programs.b.source.path] as const;
  const listings = { a: listingsOf("a", reported), b: listingsOf("b", reported) };
  const link = (side: Side, site: Site | undefined, label: Content): Content => {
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
<title>${paths[0]} and ${paths[1]}: ${headlineOf(result)}</title>
<style>${new Markup(explanationStyle + reportStyle + hoverStyle(result))}</style>
</head>
<body>
<main>
<p class="question">pgac checked <code>${paths[0]}</code> against <code>${paths[1]}</code>
under the relation <code>${result.relation}</code>${overrides}.</p>
<section class="summary">
<h1 class="verdict ${result.verdict}">${headlineOf(result)}</h1>
<div class="explanation">${explanationOf(result, { paths, link, pair })}<dl class="facts">${warnings}</dl></div>
</section>
<div class="sources">${columns}</div>
</main>
</body>
</html>
`.html;
}

/** By path: the program itself, and then each import in which a mark lies. */
function listingsOf(side: Side, reported: Reported): Map<string, Listing> {
  const { source, language } = reported.programs[side];
  const marks = marksOf(side, reported);
  const listings = new Map<string, Listing>();
  for (const path of new Set([source.path, ...marks.map(({ site }) => site.file)])) {
    const file = path === source.path ? source : reported.files.find((each) => each.path === path);
    if (file === undefined) continue;
    const own = marks.filter(({ site }) => site.file === path);
    listings.set(path, new Listing(file, file === source ? language : "alg", own, side + listings.size));
  }
  return listings;
}

function marksOf(side: Side, { result, programs }: Reported): Mark[] {
  const places = result.difference?.places.filter((place) => place.side === side) ?? [];
  const variables = result.variables?.slice(0, MOST_VARIABLES) ?? [];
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
function hoverStyle({ variables = [] }: CheckResult): string {
  const selectors = variables
    .slice(0, MOST_VARIABLES)
    .map((_, row) => `main:has(.pair-${row}:hover) .pair-${row}`);
  return selectors.length > 0 ? `${selectors.join(",\n")} { background: var(--lit); }\n` : "";
}
