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

const lineStartsBySource = new WeakMap<SourceFile, Int32Array>();

/** The offset of each line. LF, CRLF and a lone CR all end one. */
export function lineStarts(source: SourceFile): Int32Array {
  let starts = lineStartsBySource.get(source);
  if (starts === undefined) lineStartsBySource.set(source, (starts = findLineStarts(source.text)));
  return starts;
}

/** A compiled file has millions of lines, and `indexOf` is many times faster than a loop over the characters. */
function findLineStarts(text: string): Int32Array {
  const uniform = text.includes("\r") ? text.replace(/\r(?!\n)/g, "\n") : text;
  let starts = new Int32Array(16 + (text.length >> 3));
  let count = 1;
  for (let end = uniform.indexOf("\n"); end >= 0; end = uniform.indexOf("\n", end + 1)) {
    if (count === starts.length) {
      const shorter = starts;
      (starts = new Int32Array(2 * count)).set(shorter);
    }
    starts[count++] = end + 1;
  }
  return starts.subarray(0, count);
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
