// Reads a basic instruction with its sign, and refuses the near misses.

import { whyForeign } from "./advice.js";
import { IF_FALSE, IF_TRUE, WHILE_FALSE, WHILE_TRUE } from "./listing.js";
import { OPENING, type Scanner } from "./scanner.js";
import { NEGATIVE_TEST, PLAIN, POSITIVE_TEST } from "./sequence.js";

const REGISTER_ZERO = /^(in|aux|out):0+\./;
const REPEATED_REGISTER_ACTION = /^(in|aux|out):\d+\.(get|set:[01])[ω𝜔]$/u;
/** The rest of a method `p/q`. */
const SLASHED = /\/\w+/y;

/** A plain instruction, a test, or a test that opens a conditional or a loop. */
export function readBasic(scanner: Scanner): { opcode: number; name: string } {
  const start = scanner.offset;
  const sign = scanner.sign();
  scanner.peek();
  const name = readName(scanner, sign ? "a basic instruction after the sign" : "an instruction");
  const opening = scanner.match(OPENING);
  if (!opening)
    return { opcode: sign === undefined ? PLAIN : sign === "+" ? POSITIVE_TEST : NEGATIVE_TEST, name };
  if (sign === undefined)
    throw scanner.fault(
      start,
      "only a test can stand before `{`",
      "write `+a{` or `-a{`, or put `;` before `{*`",
    );
  const [positive, negative] = opening[1] ? [WHILE_TRUE, WHILE_FALSE] : [IF_TRUE, IF_FALSE];
  return { opcode: sign === "+" ? positive : negative, name };
}

function readName(scanner: Scanner, expected: string): string {
  const start = scanner.offset;
  let name = scanner.name();
  if (name === undefined) throw scanner.unexpected(expected);
  if (/[ω𝜔]$/u.test(name)) {
    if (!REPEATED_REGISTER_ACTION.test(name))
      throw scanner.fault(
        start,
        `the ω of \`${name}\` may be a letter or a repetition`,
        "write `( … )ω` to repeat",
      );
    const bare = name.replace(/.$/u, "");
    scanner.offset -= name.length - bare.length;
    name = bare;
  }
  if (/[.:]([.:]|$)/.test(name)) throw scanner.fault(start, `the instruction \`${name}\` is incomplete`);
  if (REGISTER_ZERO.test(name))
    throw scanner.fault(
      start,
      `there is no register \`${name.split(".")[0]}\`: registers are numbered from 1`,
    );
  const slashed = name.includes(".") && scanner.match(SLASHED);
  if (slashed) throw scanner.fault(start, `\`${name}${slashed[0]}\` ${whyForeign(name + slashed[0])}`);
  return name;
}
