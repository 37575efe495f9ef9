// Between the values of named ports and the bits of their registers. Index 0 is least significant.

import { PgacError, inputError, type Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { nearestName } from "../../lang/diagnostics/nearest.js";
import { bitCount, lengthsText, type Port } from "../../runtime/pga/header.js";
import { counted, listed } from "./names.js";

/**
 * Text is decimal, `0x` or `0b`. A port with a shape also takes a list, as an array or as the text `[3,1,2]`, and
 * one of bytes takes a `Uint8Array`, `hex:616263`, `text:abc` or `"abc"`.
 */
export type Value = bigint | number | string | boolean | Uint8Array | readonly Value[];

const NATURAL = /^(?:0x[\da-f]+|0b[01]+|\d+)$/i;
const LONGEST_QUOTE = 60;

/** The natural that a value stands for, if it is one. Digits may be grouped with `_`. */
export function naturalOf(value: Value): bigint | undefined {
  if (typeof value === "string") {
    const digits = value.trim().replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
    return NATURAL.test(digits) ? BigInt(digits) : undefined;
  }
  if (typeof value === "boolean") return BigInt(value);
  const isWhole = typeof value === "bigint" || (typeof value === "number" && Number.isSafeInteger(value));
  return isWhole && value >= 0 ? BigInt(value) : undefined;
}

/** The bits as text, the first register first. Each missing, unknown or too wide value is an error. */
export function bitsOfValues(ports: readonly Port[], values: Readonly<Record<string, Value>>): string {
  const errors: Diagnostic[] = [];
  const names = ports.map(({ name }) => name);
  for (const name of Object.keys(values).filter((given) => !names.includes(given))) {
    const near = nearestName(name, names);
    const all = names.length === 0 ? "this program has no named input" : `the inputs are ${listed(names)}`;
    const hint = near === undefined ? all : `did you mean \`${near}\`?`;
    errors.push({ severity: "error", message: `there is no input \`${name}\``, hint });
  }
  const parts = ports.map((port) => {
    const { name, width } = port;
    try {
      if (Object.hasOwn(values, name)) return bitsOfValue(values[name], name, port.shape ?? [width], port);
      if (width === 0) return "";
      throw inputError(`the input \`${name}\` has no value`, {
        hint: `give its ${counted(width, "bit")} as ${name}=VALUE`,
      });
    } catch (error) {
      if (!(error instanceof PgacError)) throw error;
      errors.push(...error.diagnostics);
      return "";
    }
  });
  if (errors.length > 0) throw new PgacError(errors);
  return parts.join("");
}

/** `name` and `shape` are those of the port, or of the part of it that this value is for. */
function bitsOfValue(value: Value, name: string, shape: readonly number[], port: Port): string {
  const width = shape.reduce((bits, length) => bits * length, 1);
  const natural = naturalOf(value);
  if (natural !== undefined) {
    const digits = natural === 0n ? "" : natural.toString(2);
    if (digits.length <= width) return reversed(digits).padEnd(width, "0");
    const sizes = `it takes ${digits.length} bits, and \`${name}\` has ${width}`;
    throw inputError(`the value is too wide for the input \`${name}\`: ${sizes}`);
  }
  const isBytes = shape.length > 1 && shape.at(-1) === 8;
  const bytes = isBytes ? bytesOf(value, width / 8) : undefined;
  if (bytes !== undefined) return bitsOfValue([...bytes], name, [width / 8, 8], port);
  const elements = shape.length > 1 ? elementsOf(value) : undefined;
  if (elements === undefined) {
    const text = String(value);
    const quoted = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
    throw inputError(`\`${quoted}\` is not a value for the input \`${name}\``, {
      hint: formsHint(value, shape, port),
    });
  }
  if (elements.length !== shape[0]) {
    const [has, given] = [counted(shape[0], "element"), counted(elements.length, "is", "are")];
    throw inputError(`the input \`${name}\` has ${has}, but ${given} given`);
  }
  return elements
    .map((element, index) => bitsOfValue(element, `${name}[${index}]`, shape.slice(1), port))
    .join("");
}

function formsHint(value: Value, shape: readonly number[], port: Port): string {
  const number = "write a natural number in decimal, or with 0x or 0b";
  if (shape.length > 1)
    return `${number}, or a list such as [3,1,2]${shape.at(-1) === 8 ? ", or bytes as hex:616263 or text:abc" : ""}`;
  if (port.shape || !(typeof value === "object" || /^(\[|"|hex:|text:)/.test(String(value)))) return number;
  return `${number}. Lists and bytes need a port with a shape, such as \`${port.name}[4][8]\`, and this is \`${port.name}${lengthsText(port)}\``;
}

/** Text is taken as UTF-8, and zeros fill the `count` bytes after it. */
function bytesOf(value: Value, count: number): Uint8Array | undefined {
  if (typeof value !== "string") return undefined;
  const text = /^text:(.*)$/s.exec(value)?.[1] ?? /^"(.*)"$/s.exec(value)?.[1];
  if (text !== undefined) {
    const encoded = new TextEncoder().encode(text);
    return Uint8Array.from({ length: Math.max(count, encoded.length) }, (_, index) => encoded.at(index) ?? 0);
  }
  const digits = /^hex:([\da-f\s_:]*)$/i.exec(value)?.[1].replace(/[\s_:]/g, "");
  if (digits === undefined || digits.length % 2 === 1) return undefined;
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** The elements of a list. In text they stay text, so `[[1,2],3]` has the two elements `[1,2]` and `3`. */
function elementsOf(value: Value): readonly Value[] | undefined {
  if (typeof value !== "string")
    return value instanceof Uint8Array || Array.isArray(value) ? [...value] : undefined;
  const inside = /^\s*\[(.*)\]\s*$/s.exec(value)?.[1];
  if (inside === undefined) return undefined;
  const elements = [""];
  let depth = 0;
  for (const character of inside) {
    depth += Number(character === "[") - Number(character === "]");
    if (depth < 0) return undefined;
    if (character === "," && depth === 0) elements.push("");
    else elements[elements.length - 1] += character;
  }
  if (elements.at(-1)!.trim() === "") elements.pop();
  return depth === 0 ? elements.map((element) => element.trim()) : undefined;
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

function reversed(digits: string): string {
  return digits.split("").reverse().join("");
}

/** The elements of a port with a shape, in decimal. */
export type List = readonly (string | List)[];

/**
 * By name, each port's value in decimal. A sequence without a header may use more bits than the program that it is
 * compared with declares. Then there are no values, since the names would hide those bits.
 */
export function valuesOfBits(ports: readonly Port[], bits: string): Record<string, string> {
  return Object.fromEntries(bitsByPort(ports, bits).map(([{ name }, own]) => [name, decimalOf(own)]));
}

/** The field `lists` of a result: by name, the elements of each port that has a shape. It is absent if none has. */
export function listsOfBits(ports: readonly Port[], bits: string): { lists?: Record<string, List> } {
  const listOf = (own: string, [length, ...rest]: readonly number[]): List =>
    Array.from({ length }, (_, index) => {
      const part = own.slice((index * own.length) / length, ((index + 1) * own.length) / length);
      return rest.length > 1 ? listOf(part, rest) : decimalOf(part);
    });
  // A port without bits may still promise billions of empty elements.
  const shaped = bitsByPort(ports, bits).filter(([{ shape, width }]) => shape && width > 0);
  if (shaped.length === 0) return {};
  return { lists: Object.fromEntries(shaped.map(([{ name, shape }, own]) => [name, listOf(own, shape!)])) };
}

function bitsByPort(ports: readonly Port[], bits: string): [Port, string][] {
  let end = 0;
  return bits.length > bitCount(ports)
    ? []
    : ports.map((port) => [port, bits.slice(end, (end += port.width))]);
}

function decimalOf(bits: string): string {
  return String(BigInt(`0b0${reversed(bits)}`));
}

export interface ValueStyle {
  readonly separator?: string;
  /** These are shown in place of the numbers with their names. */
  readonly lists?: Readonly<Record<string, List>>;
  /** Given the ports, every number is in hexadecimal, padded to its width. */
  readonly hex?: readonly Port[];
}

/** `a=3 b=0xdeadbeef01 c=[1,2]`, as `run` takes them. Long numbers are easier to compare in hexadecimal. */
export function valuesText(values: Readonly<Record<string, string>>, style: ValueStyle = {}): string[] {
  const { separator = "=", lists = {}, hex = [] } = style;
  const digits = new Map(
    hex.map(({ name, width, shape }) => [name, Math.ceil((shape?.at(-1) ?? width) / 4)]),
  );
  return Object.entries(values).map(([name, decimal]) => {
    const textOf = (value: string | List): string => {
      if (typeof value !== "string") return `[${value.map(textOf).join(",")}]`;
      if (!digits.has(name) && value.length <= 20) return value;
      return `0x${BigInt(value)
        .toString(16)
        .padStart(digits.get(name) ?? 0, "0")}`;
    };
    return name + separator + textOf(Object.hasOwn(lists, name) ? lists[name] : decimal);
  });
}

/** The bits of these ports as `run` takes them, or nothing if they have no names. */
export function portsText(ports: readonly Port[], bits: string): string {
  return valuesText(valuesOfBits(ports, bits), listsOfBits(ports, bits)).join(" ");
}
