// The editors' texts as programs, and the way back from a place to its editor.

import type { Importer } from "../../../../lang/analyse.js";
import { OutOfTime, type Budget } from "../../../../lang/limits/budget.js";
import { inputError, PgacError, type Diagnostic } from "../../../../lang/diagnostics/diagnostic.js";
import { lineStarts, type SourceFile } from "../../../../lang/diagnostics/source.js";
import type { Side } from "../../../verdict/result.js";
import { STANDARD_LIBRARY } from "../../../generated/stdlib.js";
import { formatOf, loadProgram } from "../../../operations/load.js";
import type { Subject } from "../../../program/subject.js";
import type { Site } from "../../../wording/names.js";
import { fact } from "../../report/explanation.js";
import type { Stretch } from "../../report/highlight.js";
import { markup, prose, type Content, type Markup } from "../../report/markup.js";
import { fileName, type Draft } from "../protocol.js";

export const SECONDS = 60;

export const importer: Importer = (specifier) => {
  const text = STANDARD_LIBRARY.get(specifier);
  if (text !== undefined) return { path: specifier, text };
  if (specifier.startsWith("std/") || STANDARD_LIBRARY.has(`std/${specifier}`)) return undefined;
  throw inputError(`a browser cannot import the file "${specifier}"`, {
    hint: "paste its consts and procs here, or use `pgac check`; `std/…` does work",
  });
};

/** Typing in one editor should not compile the other again. */
const latest = new Map<Side, SourceFile>();
const subjects = new WeakMap<SourceFile, Subject>();

export function sourceOf(side: Side, { name, text, language }: Draft): SourceFile {
  const source = {
    path: fileName(name, language ?? (isBlank(text) ? "alg" : formatOf({ path: "", text }))),
    text,
  };
  const known = latest.get(side);
  if (known?.path === source.path && known.text === text) return known;
  latest.set(side, source);
  return source;
}

/** An empty source is a program and an empty sequence is not. */
function isBlank(text: string): boolean {
  return !text.startsWith("//!") && text.replace(/\/\/.*/g, "").trim() === "";
}

export function subjectOf(source: SourceFile, budget: Budget): Subject {
  if (!subjects.has(source)) subjects.set(source, loadProgram(source, { importer }, budget));
  return subjects.get(source)!;
}

/** What to tell the user of an exception. A fault of pgac is thrown on. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof PgacError) return error.diagnostics;
  if (!(error instanceof OutOfTime)) throw error;
  return [{ severity: "error", message: error.message, hint: "allow more with --timeout" }];
}

/** The core's advice names flags, which a page does not have. */
export function browserNote(advice: readonly (string | undefined)[]): Content {
  const note =
    `a browser keeps to the default limits and stops after ${SECONDS} seconds. ` +
    "The command `pgac` can go further";
  return advice.some((text) => /--max-|--timeout/.test(text ?? "")) && fact("Here", prose(note));
}

/** A circuit's reader counts bytes and quotes single lines, so only a site's line and column are sure to be the editor's. */
export function stretchOf({ line, column, start, end }: Site, source: SourceFile): Stretch {
  const inText = (offset: number): number => Math.min(offset, source.text.length);
  const from = (lineStarts(source).at(line - 1) ?? Infinity) + column - 1;
  return { start: inText(from), end: inText(from + end - start) };
}

/** A button that selects a stretch in its editor. */
export function placeButton(side: Side, { start, end }: Stretch, label: Content): Markup {
  return markup`<button class="place" data-side="${side}" data-start="${start}" data-end="${end}">${label}</button>`;
}
