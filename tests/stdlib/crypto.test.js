import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { Random } from "../support/random.js";
import { compileText, randomBits } from "./programs.js";
import { expectModel, IMPORTS, range } from "./support.js";

const bytesOf = (value, count) =>
  Buffer.from(
    value
      .toString(16)
      .padStart(2 * count, "0")
      .slice(0, 2 * count),
    "hex",
  );
const hashOf = (value, count) =>
  BigInt(`0x${createHash("sha256").update(bytesOf(value, count)).digest("hex")}`);

// 55 bytes are the most that fit in one block with their padding.
test.each([55, 56])("sha256 of %i bytes, written over the message, agrees with node:crypto", (count) => {
  const run = compileText(`${IMPORTS}input x[${8 * count}]; output z[256];
    var w[512]; w[0..len(x)] = x; sha256(w[0..len(x)], w[1..257]); z = w[1..257];`);
  const random = new Random(count);
  for (const x of range(4).map(() => randomBits(random, 8 * count)))
    expect(run({ x }).z).toBe(hashOf(x, count));
});

test("sha256_compress takes inputs and an output, and hashes a message of 5 bits as sha256 does", () => {
  const run = compileText(`${IMPORTS}input state[256], block[512], short[5]; output next[256], digest[256];
    sha256_compress(state, block, next); sha256(short, digest);`);
  const state = 0x6a09e667_bb67ae85_3c6ef372_a54ff53a_510e527f_9b05688c_1f83d9ab_5be0cd19n;
  expect(run({ state, block: (0x61626380n << 480n) | 24n, short: 0n }).next).toBe(hashOf(0x616263n, 3));
  const { next, digest } = run({ state, block: (0b01101_1n << 506n) | 5n, short: 0b01101n });
  expect(digest).toBe(next);
});

test("sha256_compress may write over its block", () => {
  const run = compileText(`${IMPORTS}input block[512]; output z[256]; var w[512] = block, state[256];
    for i in 0..8 { state[32 * i..32 * i + 32] = SHA256_INITIAL[7 - i]; }
    sha256_compress(state, w, w[250..506]); z = w[250..506];`);
  expect(run({ block: (0x61626380n << 480n) | 24n }).z).toBe(hashOf(0x616263n, 3));
});

test.each([[[0, 8]], [[16, 24, 32, 40, 72, 264]]])("crc32 of %j bits agrees with node:zlib", (widths) =>
  expectModel({
    name: "crc32",
    shapes: widths.map((width) => ({ operands: [width], results: [32] })),
    model: ([x], { operands: [width] }) => crc32(bytesOf(x, width / 8)),
  }),
);
