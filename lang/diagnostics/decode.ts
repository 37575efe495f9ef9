// Turns a file's bytes into text, however an editor saved it: UTF-8, UTF-16 or UTF-32 with a byte-order mark,
// UTF-8 or UTF-16 without one, or a legacy code page whose letters stand only in comments.

import { inputError, type PgacError } from "./diagnostic.js";
import type { SourceFile } from "./source.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const COMMENT_OR_LETTER = /\/\/[^\n\r]*|\/\*[^]*?(?:\*\/|$)|([^\0-\x7f\xa0])/g;
const SAMPLED_BYTES = 4096;
/** The longest string that V8 can hold is a little longer. */
export const MOST_BYTES = 500_000_000;
const SAVE_AS_UTF_8 = "save the file as UTF-8";

/** Added to a byte, it gives half a surrogate pair, which no decoded text holds. */
export const RAW_BYTE = 0xdc00;

export interface Decoded {
  readonly source: SourceFile;
  /** A legacy code page counts as UTF-8 with some raw bytes. */
  readonly encoding: Encoding;
  readonly hasMark: boolean;
}

export function decodeSource(bytes: Uint8Array, path: string): SourceFile {
  return decode(bytes, path, false).source;
}

/** For a text that will be written back: comments in a legacy code page hold raw bytes in place of a guess. */
export function decodeReversibly(bytes: Uint8Array, path: string): Decoded {
  return decode(bytes, path, true);
}

function decode(bytes: Uint8Array, path: string, keepsBytes: boolean): Decoded {
  if (bytes.length > MOST_BYTES) throw inputError(`${path} passes the limit of 500 MB for one file`);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  const encoding = marked?.[0] ?? guessEncoding(bytes);
  const content = bytes.subarray(marked?.[1].length ?? 0);
  const text = decodeStrictly(content, encoding);
  if (text === undefined ? encoding === "utf-8" && content.includes(0) : text.includes("\0"))
    throw notText(path);
  const hasMark = marked !== undefined;
  if (text !== undefined) return { source: { path, text }, encoding, hasMark };
  if (encoding === "utf-8") return { source: decodeLegacy(content, path, keepsBytes), encoding, hasMark };
  if (!marked) throw notText(path);
  throw inputError(`${path} starts as ${encoding.toUpperCase()}, but is cut short or damaged`, {
    hint: SAVE_AS_UTF_8,
  });
}

function notText(path: string): PgacError {
  return inputError(`${path} is not a text file: it holds binary data`, {
    hint: "if it is compressed, unpack it first; if it is text, save it as UTF-8",
  });
}

/** In UTF-16 every ASCII character has a zero byte, always on the same side. In UTF-8 no text has one. */
function guessEncoding(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, SAMPLED_BYTES);
  if (!sample.includes(0)) return "utf-8";
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) < sample.length / 16) return "utf-8";
  return zeros[0] > zeros[1] ? "utf-16be" : "utf-16le";
}

function decodeStrictly(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    if (encoding === "utf-32le" || encoding === "utf-32be")
      return decodeUtf32(bytes, encoding === "utf-32le");
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let offset = 0; offset < bytes.length; offset += 4)
    text += String.fromCodePoint(view.getUint32(offset, littleEndian));
  return text;
}

/**
 * Nothing tells which code page it is. That does not matter in a comment, nor for the byte A0, a no-break space in
 * nearly all of them. Anywhere else a guess could make two names one. What is valid UTF-8 is kept as such.
 */
function decodeLegacy(bytes: Uint8Array, path: string, keepsBytes: boolean): SourceFile {
  const western = new TextDecoder("windows-1252");
  const guessed: [start: number, end: number][] = [];
  let [text, raw] = ["", ""];
  for (const piece of piecesOf(bytes)) {
    const valid = decodeStrictly(piece, "utf-8");
    if (valid === undefined) guessed.push([text.length, text.length + piece.length]);
    text += valid ?? western.decode(piece);
    if (keepsBytes) raw += valid ?? rawText(piece);
  }
  const source = { path, text };
  let next = 0;
  for (const { 1: letter, index } of text.matchAll(COMMENT_OR_LETTER)) {
    while (next < guessed.length && guessed[next][1] <= index) next++;
    if (letter === undefined || next === guessed.length || index < guessed[next][0]) continue;
    throw inputError("this file is not UTF-8, so this character outside a comment is ambiguous", {
      span: { source, start: index, end: index + 1 },
      hint: SAVE_AS_UTF_8,
    });
  }
  if (!keepsBytes) return source;
  const asRead = (found: string, _: unknown, index: number): string => raw.slice(index, index + found.length);
  return { path, text: text.replace(COMMENT_OR_LETTER, asRead) };
}

function rawText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE + byte)).join("");
}

/** Cuts at the first line break or `/` after a byte beyond ASCII, so that code and comment are judged apart. */
function* piecesOf(bytes: Uint8Array): Iterable<Uint8Array> {
  let [start, isAscii] = [0, true];
  for (let offset = 0; offset < bytes.length; offset++) {
    const byte = bytes[offset];
    if (byte >= 0x80) isAscii = false;
    else if (!isAscii && (byte === 0x0a || byte === 0x0d || byte === 0x2f)) {
      yield bytes.subarray(start, offset);
      [start, isAscii] = [offset, true];
    }
  }
  yield bytes.subarray(start);
}
