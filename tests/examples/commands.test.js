// Runs the commands with which the examples open, and holds each to what its comment promises.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatSource } from "../../lang/format/format.js";
import { folderWith, pgac, ROOT } from "../support/command.js";
import { sourcesIn, textOf } from "./support.js";

const SAME = { status: 0, shows: [/^same algorithm/] };
const EQUIVALENT = { status: 0, shows: [/^equivalent/] };
const ANOTHER_ALGORITHM = { status: 1, shows: [/^different/, "the same function"] };
const WRONG_LINE =
  textOf("examples/sha256-wrong-rotation.alg")
    .split("\n")
    .findIndex((line) => line.includes("(i + 12)")) + 1;

/** The first row whose pattern fits a command says how it ends. */
const PROMISES = [
  [/^diff/, { status: 1, shows: ["4 edits, and 1 of them changes the results", "`i + 5` becomes `i + 6`"] }],
  [/--relation/, EQUIVALENT],
  [/^compile/, { status: 0, shows: [] }],
  [/^check looping/, SAME],
  [/^check .*adder/, { status: 0, shows: [...SAME.shows, "carry ↔ no_carry, inverted"] }],
  [
    /^check .*restructured/,
    { status: 0, shows: [...SAME.shows, /choice.* ↔ not_chosen.*inverted/, "transposition"] },
  ],
  [
    /^check .*wrong-rotation/,
    { status: 1, shows: [`sha256-wrong-rotation.alg:${WRONG_LINE}:`, "different functions"] },
  ],
  [/^check .*(reads-exchanged|impossible-branch)/, { status: 1, shows: [/^different/, "they are ≅sc"] }],
  [/^check .*(dead-store|reused-variable|karatsuba|bitonic)/, ANOTHER_ALGORITHM],
  [/^classify/, { status: 0, shows: ["12 programs, 4 algorithms"] }],
  [/^run .*standards.sha256/, { status: 0, shows: ["digest = [0xba,0x78,0x16,0xbf,"] }],
  [/^run .*aes128/, { status: 0, shows: ["cipher = [0x66,0xe9,0x4b,0xd4,"] }],
  [/^run .*chacha20/, { status: 0, shows: ["stream = [0x76,0xb8,0xe0,0xad,"] }],
  [/^run .*keccak/, { status: 0, shows: ["permuted = [0xf1258f7940e1dde7,"] }],
  [/^run .*euclid/, { status: 0, shows: ["gcd = 21\n"] }],
  [
    /^run .*sha256/,
    { status: 0, shows: ["ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"] },
  ],
  [/^run .*crc32/, { status: 0, shows: [/= (0xcbf43926|3421780262)\b/] }],
  [/^run .*insertion/, { status: 0, shows: [/= (0x4311|17169)\b/] }],
  [/^run .*divide.* b=7/, { status: 0, shows: ["quotient = 14\n", "remainder = 2\n"] }],
  [/^run .*divide.* b=0/, { status: 0, shows: [/^inaction/] }],
  [/^info .*divide/, { status: 0, shows: [/function +yes/, /total +no/] }],
];

function commandsOf(path) {
  const [opening] = textOf(path).split("\n\n");
  return [...opening.matchAll(/^\/\/ +pgac (.*)$/gm)].map(([, command]) => command);
}

const examples = sourcesIn("examples");
/** The files of a pair share their commands. */
const scripts = new Set(examples.map((path) => commandsOf(path).join(" && ")));

test("each example opens with its point and a command about it", () => {
  for (const path of examples) {
    expect(textOf(path), path).toMatch(/^\/\/ [A-Z]/);
    const named = commandsOf(path).flatMap((command) => command.split(" "));
    expect(
      named.some((name) => path === name || path.startsWith(`${name}/`)),
      path,
    ).toBe(true);
  }
});

test.each([...scripts])("%s", (script) => {
  const cwd = folderWith();
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  for (const command of script.split(" && ")) {
    const [, { status, shows }] = PROMISES.find(([pattern]) => pattern.test(command));
    const result = pgac(command.split(" "), { cwd });
    expect(result, command).toMatchObject({ status, stderr: "" });
    for (const shown of shows) expect(result.stdout).toMatch(shown);
  }
});

test.each([...sourcesIn("stdlib"), ...examples])("%s is formatted", async (path) => {
  const text = textOf(path);
  expect(await formatSource({ path, text })).toBe(text);
});

test("the page of examples lists every file or its folder", () => {
  const page = textOf("docs/examples.md");
  for (const path of examples) {
    const [, name] = /^examples\/(?:surprises\/)?([^/]+)/.exec(path);
    expect(page).toMatch(new RegExp(`^\\| \`${name}/?\``, "m"));
  }
});
