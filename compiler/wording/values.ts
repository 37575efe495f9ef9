// Between the values of named ports and the bits of their registers. Index 0 is least significant.

import { PgacError, inputError, type Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { nearestName } from "../../lang/diagnostics/nearest.js";
import { bitCount, type Port } from "../../runtime/pga/header.js";
import { counted, listed } from "./names.js";

/** Text is decimal, `0x` or `0b`. */
export type Value = bigint | number | string | boolean;

const NATURAL = /^(?:0x[\da-f]+|0b[01]+|\d+)$/i;

/** The natural that a value stands for, if it is one. Digits may be grouped with `_`. */
export function naturalOf(value: Value): bigint | undefined {
  if (typeof value === "string") {
    const digits = value.trim().replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
    return NATURAL.test(digits) ? BigInt(digits) : undefined;
  }
  if (typeof value === "boolean") return BigInt(value);
  return (typeof value === "bigint" || Number.isSafeInteger(value)) && value >= 0 ? BigInt(value) : undefined;
}

/** The bits as text, the first register first. Each missing, unknown or too wide value is an error. */
export function bitsOfValues(ports: readonly Port[], values: Readonly<Record<string, Value>>): string {
  const errors: Diagnostic[] = [];
  const complain = (message: string, hint?: string): string => {
    errors.push({ severity: "error", message, hint });
    return "";
  };
  const names = ports.map(({ name }) => name);
  for (const name of Object.keys(values).filter((given) => !names.includes(given))) {
    const near = nearestName(name, names);
    const all = names.length === 0 ? "this program has no named input" : `the inputs are ${listed(names)}`;
    complain(`there is no input \`${name}\``, near === undefined ? all : `did you mean \`${near}\`?`);
  }
  const parts = ports.map(({ name, width }) => {
    if (!Object.hasOwn(values, name)) {
      if (width === 0) return "";
      return complain(
        `the input \`${name}\` has no value`,
        `give its ${counted(width, "bit")} as ${name}=VALUE`,
      );
    }
    const natural = naturalOf(values[name]);
    if (natural === undefined) {
      const hint = "write a natural number in decimal, or with 0x or 0b";
      return complain(`\`${String(values[name])}\` is not a value for the input \`${name}\``, hint);
    }
    const digits = natural === 0n ? "" : natural.toString(2);
    if (digits.length <= width) return reversed(digits).padEnd(width, "0");
    const sizes = `it takes ${digits.length} bits, and \`${name}\` has ${width}`;
    return complain(`the value is too wide for the input \`${name}\`: ${sizes}`);
  });
  if (errors.length > 0) throw new PgacError(errors);
  return parts.join("");
}

/**
 * By name, each port's value in decimal. A sequence without a header may use more bits than the program that it is
 * compared with declares. Then there are no values, since the names would hide those bits.
 */
export function valuesOfBits(ports: readonly Port[], bits: string): Record<string, string> {
  if (bits.length > bitCount(ports)) return {};
  let end = 0;
  return Object.fromEntries(
    ports.map(({ name, width }) => [name, String(BigInt(`0b0${reversed(bits.slice(end, (end += width)))}`))]),
  );
}

/** Checks bits that are given directly. A program that declares no inputs may be given more than it reads. */
export function checkedBits(bits: string, needed: number, exactly: boolean): string {
  const stray = /[^01]/u.exec(bits);
  if (stray) throw inputError(`the input bits may only be 0 and 1, but one is \`${stray[0]}\``);
  if (bits.length === needed || (bits.length > needed && !exactly)) return bits;
  const has = exactly ? `has ${counted(needed, "input bit")}` : `reads up to in:${needed}`;
  throw inputError(`this program ${has}, but ${counted(bits.length, "bit is", "bits are")} given`, {
    hint: "give them with --bits, in:1 first",
  });
}

/** `a=3 b=0xdeadbeef01`, as `run` takes them. Long numbers are easier to compare in hexadecimal. */
export function valuesText(values: Readonly<Record<string, string>>, separator = "="): string[] {
  return Object.entries(values).map(([name, decimal]) => {
    return `${name}${separator}${decimal.length > 20 ? `0x${BigInt(decimal).toString(16)}` : decimal}`;
  });
}

function reversed(digits: string): string {
  return digits.split("").reverse().join("");
}
