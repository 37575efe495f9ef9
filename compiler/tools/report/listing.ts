// One file of the report, with its lines numbered, coloured and marked. A large one is cut to windows.

import { lineStarts, lineText, type SourceFile } from "../../../lang/diagnostics/source.js";
import { counted, grouped, type Site } from "../../wording/names.js";
import type { Format } from "../../operations/load.js";
import { badgeMarkup, type MarkedLine } from "./edits.js";
import { blockComments, colourLine, type Stretch } from "./highlight.js";
import { gravestFirst, type Badge } from "./keeps.js";
import { markup, prose, type Content, type Markup } from "./markup.js";

export interface Mark {
  readonly site: Site;
  /** The class of the marked text. A mark without one only keeps its line in view. */
  readonly look?: string;
  /** Shown under the line, which also takes the class. */
  readonly message?: string;
}

/** A file of more lines than this is shown as windows. */
const MOST_LINES = 400;
const LINES_AROUND = 8;
const OPENING_LINES = 12;
/** A sequence may be one line of megabytes, so lines have windows too. */
const MOST_COLUMNS = 400;
const COLUMNS_AROUND = 120;

export class Listing {
  private readonly source: SourceFile;
  private readonly language: Format;
  private readonly marksByLine = new Map<number, Mark[]>();
  private readonly badgesByLine = new Map<number, Badge[]>();
  /** An edit's sentence stands under its first run of lines. */
  private readonly toldAt = new Map<Badge, number>();
  private readonly comments: readonly Stretch[];
  private readonly id: string;

  constructor(
    source: SourceFile,
    language: Format,
    marks: readonly Mark[],
    edited: readonly MarkedLine[],
    id: string,
  ) {
    this.source = source;
    this.language = language;
    this.id = id;
    this.comments = language === "alg" ? blockComments(source.text) : [];
    for (const mark of marks)
      this.marksByLine.set(mark.site.line, [...(this.marksByLine.get(mark.site.line) ?? []), mark]);
    for (const { line, badge } of edited) {
      this.badgesByLine.set(line, [...(this.badgesByLine.get(line) ?? []), badge]);
      if ((this.toldAt.get(badge) ?? line - 1) === line - 1) this.toldAt.set(badge, line);
    }
  }

  anchorOf({ line }: Pick<Site, "line">): string {
    return `${this.id}-${line}`;
  }

  render(): Markup {
    const starts = lineStarts(this.source);
    const marked = [...this.marksByLine.keys(), ...this.badgesByLine.keys()];
    // The empty line after the last line break is shown only if something points at it.
    const count = marked.reduce(
      (most, line) => Math.max(most, line),
      starts.length - (starts.at(-1) === this.source.text.length ? 1 : 0),
    );
    const opening = count <= MOST_LINES ? count : marked.length > 0 ? OPENING_LINES : MOST_LINES / 4;
    const around = marked.map((line) => ({ start: line - 1 - LINES_AROUND, end: line + LINES_AROUND }));
    const rows = windowed(
      [{ start: 0, end: opening }, ...around],
      count,
      ({ start, end }) => Array.from({ length: end - start }, (_, index) => this.row(start + index + 1)),
      (size) =>
        markup`<tr class="gap"><td colspan="${this.badgesByLine.size > 0 ? 3 : 2}">${counted(size, "line")} left out</td></tr>`,
    );
    return markup`<section class="file"><h2>${this.source.path}</h2><table>${rows}</table></section>`;
  }

  private row(line: number): Markup {
    const offset = lineStarts(this.source)[line - 1];
    const text = lineText(this.source, line);
    const marks = this.marksByLine.get(line) ?? [];
    const around = marks.map(({ site: { column } }) => ({
      start: column - 1 - COLUMNS_AROUND,
      end: column - 1 + COLUMNS_AROUND,
    }));
    const isWhole = text.length <= MOST_COLUMNS || marks.length === 0;
    const code = windowed(
      isWhole ? [{ start: 0, end: MOST_COLUMNS }] : around,
      text.length,
      ({ start, end }) => this.painted(text.slice(start, end), offset + start, marks),
      (size) => markup`<span class="gap"> … ${grouped(size)} more … </span>`,
    );
    const told = marks.filter(({ message }) => message !== undefined);
    const messages = told.map(
      ({ look, message }) => markup`<p class="remark ${look}">${prose(message!)}</p>`,
    );
    const badges = gravestFirst(this.badgesByLine.get(line) ?? []);
    const margin = badges.map((badge) => markup`<a href="#edit-${badge.number}">${badgeMarkup(badge)}</a>`);
    const sentences = badges
      .filter((badge) => this.toldAt.get(badge) === line)
      .map(({ keeps, text }) => markup`<p class="remark keeps-${keeps}">${prose(text)}</p>`);
    const looks = [
      ...new Set(told.map(({ look }) => look)),
      ...badges.slice(0, 1).map(({ keeps }) => `edited keeps-${keeps}`),
    ].join(" ");
    const attributes =
      marks.length + badges.length > 0 && markup` id="${this.anchorOf({ line })}" class="${looks}"`;
    const cell = this.badgesByLine.size > 0 && markup`<td class="margin">${margin}</td>`;
    return markup`<tr${attributes}>${cell}<th>${line}</th><td><code>${code}</code>${sentences}${messages}</td></tr>\n`;
  }

  /** `text` stands at `offset` in the file. */
  private painted(text: string, offset: number, marks: readonly Mark[]): Content {
    const inComment = this.comments.some(({ start, end }) => start < offset && offset < end);
    const { stretches } = colourLine(text, this.language, inComment);
    const marked = marks.flatMap(({ site, look }) =>
      look ? { start: site.start - offset, end: site.end - offset, look } : [],
    );
    const coloured = (piece: Stretch): Content =>
      cut(piece, stretches).map(({ start, end, within }) => {
        const part = text.slice(start, end);
        return within.length > 0 ? markup`<span class="${within[0].colour}">${part}</span>` : part;
      });
    return cut({ start: 0, end: text.length }, marked).map((piece) => {
      const looks = [...new Set(piece.within.map(({ look }) => look))].join(" ");
      return looks ? markup`<mark class="${looks}">${coloured(piece)}</mark>` : coloured(piece);
    });
  }
}

/** Cuts `whole` at every edge of `stretches`, and tells which of them each piece lies in. */
function cut<T extends Stretch>(whole: Stretch, stretches: readonly T[]): (Stretch & { within: T[] })[] {
  const touching = stretches.filter(({ start, end }) => start < whole.end && whole.start < end);
  const inner = touching
    .flatMap(({ start, end }) => [start, end])
    .filter((edge) => whole.start < edge && edge < whole.end);
  const edges = [...new Set([whole.start, ...inner, whole.end])].sort((first, second) => first - second);
  return edges.slice(1).map((end, index) => {
    const start = edges[index];
    return { start, end, within: touching.filter((each) => each.start <= start && end <= each.end) };
  });
}

/** Shows the parts of `0..size` that the windows cover, and a gap for each part between. */
function windowed(
  windows: readonly Stretch[],
  size: number,
  show: (part: Stretch) => Content,
  gap: (size: number) => Content,
): Content {
  const merged: { start: number; end: number }[] = [];
  for (const window of windows.toSorted((first, second) => first.start - second.start)) {
    const [start, end] = [Math.max(0, window.start), Math.min(size, window.end)];
    const last = merged.at(-1);
    if (last && start <= last.end + 1) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  const skipped = (from: number, to: number): Content => to > from && gap(to - from);
  return [
    merged.map((part, index) => [skipped(index > 0 ? merged[index - 1].end : 0, part.start), show(part)]),
    skipped(merged.at(-1)!.end, size),
  ];
}
