// Turns text back into bytes, in the encoding that its file had.

import { RAW_BYTE, type Decoded } from "../../../lang/diagnostics/decode.js";

export function encodeLike({ encoding, hasMark }: Decoded, text: string): Uint8Array {
  const whole = hasMark ? `\ufeff${text}` : text;
  switch (encoding) {
    case "utf-16le":
      return Buffer.from(whole, "utf16le");
    case "utf-16be":
      return Buffer.from(whole, "utf16le").swap16();
    case "utf-32le":
      return utf32(whole);
    case "utf-32be":
      return utf32(whole).swap32();
    default:
      return utf8WithRawBytes(whole);
  }
}

function utf32(text: string): Buffer {
  const bytes = Buffer.alloc(4 * text.length);
  let length = 0;
  for (const character of text) length = bytes.writeUInt32LE(character.codePointAt(0)!, length);
  return bytes.subarray(0, length);
}

function utf8WithRawBytes(text: string): Buffer {
  const parts = text.split(/(\p{Surrogate})/u);
  return Buffer.concat(
    parts.map((part, index) =>
      index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - RAW_BYTE),
    ),
  );
}
