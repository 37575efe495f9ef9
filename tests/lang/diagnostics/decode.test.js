import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeSource } from "../../../lang/diagnostics/decode.js";
import { locate } from "../../../lang/diagnostics/source.js";
import { diagnosticsFrom } from "../support.js";

const TEXT = "var größe; // 𝑥 ω\r\n";

const utf16le = (text) => Buffer.from(text, "utf16le");
const utf16be = (text) => utf16le(text).swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const legacy = (text) => Buffer.from(text, "latin1");
const decode = (bytes) => decodeSource(bytes, "f.alg").text;

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", utf16le(TEXT)],
  ["UTF-16BE", utf16be(TEXT)],
  ["UTF-16LE with a mark", utf16le(`\ufeff${TEXT}`)],
  ["UTF-16BE with a mark", utf16be(`\ufeff${TEXT}`)],
  ["UTF-32LE with a mark", utf32le(`\ufeff${TEXT}`)],
  ["UTF-32BE with a mark", utf32le(`\ufeff${TEXT}`).swap32()],
])("%s", (_, bytes) => expect(decode(bytes)).toBe(TEXT));

test("the shortest files", () => {
  expect([Buffer.alloc(0), utf16le("!"), utf16be("!"), utf16le("\ufeff")].map(decode)).toEqual([
    "",
    "!",
    "!",
    "",
  ]);
});

test.each(["var t; // größe\nt = 1;", "/* é\n à */ var t; /* ü */", "var\u00a0t;", "!; // é"])(
  "a legacy code page is read where it cannot matter: %j",
  (text) => expect(decode(legacy(text))).toBe(text),
);

test("UTF-8 names survive a legacy comment, even on their line", () => {
  expect(
    decode(Buffer.concat([Buffer.from("var größe; "), legacy("// é\n"), Buffer.from("größe = 1;")])),
  ).toBe("var größe; // é\ngröße = 1;");
});

test("a legacy letter outside comments is refused at its place", () => {
  const [error] = diagnosticsFrom(() => decode(legacy("// é\nvar größe;")));
  expect(error.message).toMatch(/not UTF-8/);
  expect(locate(error.span)).toEqual({ file: "f.alg", line: 2, column: 7 });
});

test.each([
  ["compressed data", gzipSync(TEXT), /binary/],
  ["zeros", Buffer.alloc(64), /binary/],
  ["a late zero", Buffer.from(`${" ".repeat(5000)}\0`), /binary/],
  ["half a character", utf16le(`\ufeff${TEXT}`).subarray(0, -1), /UTF-16LE.*cut short/],
])("%s is refused by its cause", (_, bytes, cause) => expect(() => decode(bytes)).toThrow(cause));

test("any bytes give a text without zeros, or a diagnostic", () => {
  const byte = fc.oneof(fc.constantFrom(0, 0xff, 0xfe, 0x2f, 0x2a, 0x0a), fc.nat(255));
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 12 }), (bytes) => {
      diagnosticsFrom(() => expect(decode(Uint8Array.from(bytes))).not.toContain("\0"));
    }),
    { numRuns: 2000 },
  );
});
