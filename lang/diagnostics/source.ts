// Source text and places in it. This folder is the leaf that both lang/ and runtime/ import.

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** A range of UTF-16 offsets, `end` excluded. */
export interface Span {
  readonly source: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** A span as people count it: lines and columns from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

const lineStartsBySource = new WeakMap<SourceFile, number[]>();

/** The offset of each line. LF, CRLF and a lone CR all end one. */
export function lineStarts(source: SourceFile): readonly number[] {
  let starts = lineStartsBySource.get(source);
  if (starts === undefined) {
    const { text } = source;
    starts = [0];
    for (let offset = 0; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(offset + 1) !== LINE_FEED)) {
        starts.push(offset + 1);
      }
    }
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

export function locate(span: Span): Location {
  const starts = lineStarts(span.source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (starts[middle] <= span.start) low = middle;
    else high = middle - 1;
  }
  return { file: span.source.path, line: low + 1, column: span.start - starts[low] + 1 };
}

/** The text of a line, counted from 1, without its line break. */
export function lineText(source: SourceFile, line: number): string {
  const starts = lineStarts(source);
  return source.text.slice(starts[line - 1], starts[line]).replace(/\r?\n$|\r$/, "");
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}
