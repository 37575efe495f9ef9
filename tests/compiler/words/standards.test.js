// The examples of examples/standards/ against Node's crypto, on random inputs.

import { createCipheriv, createHash } from "node:crypto";
import { expect, test } from "vitest";
import { compile, load, run } from "../../../compiler/index.js";
import { Random, SEED } from "../../support/random.js";
import { restructuredText, STANDARDS, standardText } from "./standards.js";
import { verdictOf } from "./support.js";

const random = new Random(SEED);
const randomBytes = (length) => Buffer.from(Array.from({ length }, () => random.below(256)));
/** Element 0 of a port is its lowest, so bytes make a little-endian number. */
const numberOf = (bytes) => BigInt(`0x0${Buffer.from(bytes).reverse().toString("hex")}`);

/** The source, which runs φ′, and its compiled file, which runs φ. */
function bothProjections(name, defines) {
  const source = load(standardText(name), { path: `${name}.alg`, defines });
  expect(source.warnings).toEqual([]);
  return [source, load(compile(source), { path: `${name}.pga` })];
}

function resultOf(program, inputs) {
  const values = Object.entries(inputs).map(([name, bytes]) => [name, numberOf(bytes)]);
  return BigInt(Object.values(run(program, Object.fromEntries(values)).outputs)[0]);
}

test.each([0, 56])("SHA-256 of %i bytes", (N) => {
  for (const program of bothProjections("sha256", { N })) {
    const message = randomBytes(N);
    expect(resultOf(program, { message })).toBe(numberOf(createHash("sha256").update(message).digest()));
  }
});

test("AES-128", () => {
  for (const program of bothProjections("aes128")) {
    const [key, block] = [randomBytes(16), randomBytes(16)];
    expect(resultOf(program, { key, block })).toBe(
      numberOf(createCipheriv("aes-128-ecb", key, null).update(block)),
    );
  }
});

test("ChaCha20", () => {
  for (const program of bothProjections("chacha20")) {
    const [key, counter, nonce] = [randomBytes(32), randomBytes(4), randomBytes(12)];
    const stream = createCipheriv("chacha20", key, Buffer.concat([counter, nonce])).update(Buffer.alloc(64));
    expect(resultOf(program, { key, counter, nonce })).toBe(numberOf(stream));
  }
});

test("Keccak-f[1600], by the 168 bytes of its state that SHAKE128 shows", () => {
  for (const program of bothProjections("keccak")) {
    const message = randomBytes(167);
    const state = Buffer.concat([message, Buffer.of(0x9f)]);
    const shown = createHash("shake128", { outputLength: 168 }).update(message).digest();
    expect(BigInt.asUintN(8 * 168, resultOf(program, { state }))).toBe(numberOf(shown));
  }
});

test("Euclid has a limit that is enough for every input", () => {
  const gcd = (m, n) => (n === 0 ? m : gcd(n, m % n));
  const [small, large] = [4, 16].map((N) => bothProjections("euclid", { N })[1]);
  const pairs = Array.from({ length: 256 }, (_, both) => [small, both % 16, both >> 4]);
  for (const [program, m, n] of [...pairs, [large, 28657, 46368], [large, 65535, 4369]])
    expect(run(program, { m, n }).outputs.gcd).toBe(String(gcd(m, n)));
});

// The benchmark checks the others, which take seconds each.
test("Euclid is the same algorithm as its restructured copy", async () => {
  expect(await verdictOf(standardText("euclid"), restructuredText("euclid"))).toBe("equivalent");
});

test.each(STANDARDS)("the benchmark's edits still apply to %s", (name) => {
  expect(restructuredText(name)).not.toBe(standardText(name));
});
