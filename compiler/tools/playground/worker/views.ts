// The content of the tabs: the IR, the sequence, the picture and a run.

import { Budget } from "../../../../lang/limits/budget.js";
import { inputError } from "../../../../lang/diagnostics/diagnostic.js";
import {
  formatLocation,
  lineStarts,
  lineText,
  type SourceFile,
} from "../../../../lang/diagnostics/source.js";
import { widthWithinLimit } from "../../../../runtime/function/sides.js";
import { FIRST_ACTION_NODE } from "../../../../runtime/threads/thread.js";
import type { Side } from "../../../verdict/result.js";
import { lower, printIr } from "../../../program/compile.js";
import { ladderText, pgaText, threadText } from "../../../operations/convert.js";
import { counted, grouped } from "../../../wording/names.js";
import { formatOf } from "../../../operations/load.js";
import { runLines, runSubject, type Inputs, type Step } from "../../../operations/run.js";
import type { Subject } from "../../../program/subject.js";
import { diagnosticFact } from "../../report/explanation.js";
import { colourLine } from "../../report/highlight.js";
import { markup, prose, type Content, type Markup } from "../../report/markup.js";
import { BITS_FIELD, type ViewNews, type ViewRequest } from "../protocol.js";
import {
  browserNote,
  diagnosticsOf,
  importer,
  placeButton,
  SECONDS,
  sourceOf,
  stretchOf,
  subjectOf,
} from "./programs.js";

const MOST_LINES = 2000;
const MOST_CHARACTERS = 200_000;
const MOST_STATES = 200;
const MOST_STEPS = 500;
const MOST_FIELDS = 64;
const LONGEST_QUOTE = 80;

type Tell = (news: ViewNews) => void;

export async function showView(request: ViewRequest, tell: Tell): Promise<void> {
  const { view, side } = request;
  const source = sourceOf(side, request.draft);
  const budget = new Budget({ timeout: SECONDS });
  const show = (content: Content, svg?: string): void =>
    tell({ kind: "content", html: markup`${content}`.html, svg });
  try {
    if (view === "ir") return show(irOf(source, budget));
    const subject = subjectOf(source, budget);
    if (view === "pga") return show(sequenceOf(projectionOf(subject, request, budget)));
    if (view === "run")
      return show(runOf(subject, inputsOf(subject, request, budget, tell), source, side, budget));
    show(legendOf(subject, budget), await pictureOf(subject, budget));
  } catch (error) {
    const diagnostics = diagnosticsOf(error);
    const facts = diagnostics.map((diagnostic) =>
      diagnosticFact(diagnostic, (site, span) =>
        span.source.path === source.path
          ? placeButton(side, stretchOf(site, source), formatLocation(site))
          : formatLocation(site),
      ),
    );
    show(markup`<dl class="facts">${facts}${browserNote(diagnostics.map(({ hint }) => hint))}</dl>`);
  }
}

function aside(text: string): Markup {
  return markup`<p class="aside">${prose(text)}</p>`;
}

function legendOf(subject: Subject, budget: Budget): Markup {
  const states = subject.thread(budget).actions.length - FIRST_ACTION_NODE;
  const cut = states > MOST_STATES ? ` Cut off after ${MOST_STATES} of ${grouped(states)} states.` : "";
  return aside(`A solid arrow is the reply 1 and a dashed one 0. S is termination and D is inaction.${cut}`);
}

async function pictureOf(subject: Subject, budget: Budget): Promise<string> {
  const dot = threadText(subject, { format: "dot", states: MOST_STATES }, budget);
  const { instance } = await import("@viz-js/viz").catch(() => {
    throw inputError("Graphviz could not be loaded: is the server still running?");
  });
  return (await instance()).renderString(dot, { format: "svg" });
}

/** It is not expanded, so a program that is too large can still be looked at. */
function irOf(source: SourceFile, budget: Budget): Content {
  if (formatOf(source) !== "alg") return aside(`${source.path} is not an .alg source, and has no IR.`);
  const { lines, note } = opening([printIr(lower(source, { importer, budget }))], "pgac compile --emit ir");
  return [note, markup`<pre>${lines.join("\n")}</pre>`];
}

function projectionOf(subject: Subject, { flat, dialect }: ViewRequest, budget: Budget): Iterable<string> {
  return subject.listing && !flat ? ladderText(subject, dialect, budget) : pgaText(subject, flat, budget);
}

function sequenceOf(pieces: Iterable<string>): Content {
  const { lines, note } = opening(pieces, "pgac compile");
  const coloured = lines.map((line) => {
    let done = 0;
    const parts = colourLine(line, "pga", false).stretches.map(({ start, end, colour }) => [
      line.slice(done, start),
      markup`<span class="${colour}">${line.slice(start, (done = end))}</span>`,
    ]);
    return [parts, line.slice(done), "\n"];
  });
  return [note, markup`<pre>${coloured}</pre>`];
}

/** Takes no more of the pieces than it shows. */
function opening(pieces: Iterable<string>, command: string): { lines: string[]; note: Content } {
  let text = "";
  for (const piece of pieces) if ((text += piece).length > MOST_CHARACTERS) break;
  const all = text.slice(0, MOST_CHARACTERS).trimEnd().split("\n");
  const lines = all.slice(0, MOST_LINES);
  const isCut = all.length > MOST_LINES || text.length > MOST_CHARACTERS;
  const note = `Cut off after ${counted(lines.length, "line")}. \`${command}\` writes all of it.`;
  return { lines, note: isCut && aside(note) };
}

/** Also tells the page which fields to offer. */
function inputsOf(subject: Subject, { values }: ViewRequest, budget: Budget, tell: Tell): Inputs {
  const ports = subject.header.ports?.inputs;
  if (ports && ports.length <= MOST_FIELDS) {
    tell({ kind: "fields", fields: ports.map(({ name, width }) => ({ name, width })) });
    return Object.fromEntries(ports.map(({ name }) => [name, values.get(name)?.trim() || "0"]));
  }
  const width = widthWithinLimit(subject.shape.inputs, budget);
  tell({ kind: "fields", fields: width > 0 ? [{ name: BITS_FIELD, width }] : [] });
  return (values.get(BITS_FIELD) ?? "").replace(/\s/g, "").padEnd(width, "0");
}

function runOf(subject: Subject, inputs: Inputs, source: SourceFile, side: Side, budget: Budget): Content {
  const trace: Step[] = [];
  const result = runSubject(subject, inputs, budget, (step) => {
    if (trace.length < MOST_STEPS) trace.push(step);
  });
  const { steps, notes } = result;
  const outputs = runLines({ ...result, notes: [] });
  const ending = outputs.pop()!;
  const { lines, note } = opening([outputs.join("\n")], "pgac run");
  const heads = ["Step", "Action", "Reply", "Line"].map((head) => markup`<th scope="col">${head}</th>`);
  const rows = trace.map(
    ({ name, reply, location }, index) =>
      markup`<tr><td>${index + 1}</td><td>${name}</td><td>${reply}</td><td>${quoteOf(location, source, side)}</td></tr>`,
  );
  const cut = `The trace shows the first ${grouped(MOST_STEPS)}, and \`pgac run --trace\` shows all.`;
  return [
    note,
    markup`<pre class="outputs">${lines.join("\n")}</pre>`,
    aside(`${ending[0].toUpperCase()}${ending.slice(1)}. ` + (steps > MOST_STEPS ? cut : "")),
    notes.map((text) => aside(`Note: ${text}.`)),
    rows.length > 0 &&
      markup`<table class="trace"><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table>`,
  ];
}

function quoteOf(location: Step["location"], source: SourceFile, side: Side): Content {
  if (location?.file !== source.path) return location && formatLocation(location);
  const { line, column } = location;
  const text = lineText(source, line);
  const from = text.length > LONGEST_QUOTE && !source.path.endsWith(".alg") ? column - 1 : 0;
  const start = lineStarts(source)[line - 1] + column - 1;
  const quote = text
    .slice(from, from + 4 * LONGEST_QUOTE)
    .trim()
    .slice(0, LONGEST_QUOTE);
  // Hundreds of stops would make the table a trap for the Tab key, and the line number says the same.
  return markup`<span class="place" data-side="${side}" data-start="${start}" data-end="${start}">${line}</span> ${quote}`;
}
