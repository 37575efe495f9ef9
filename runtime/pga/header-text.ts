// Reads and writes the `//!` lines that open a compiled file.

import { PgacError, type Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile, Span } from "../../lang/diagnostics/source.js";
import { isRegisterFocus } from "../alphabet.js";
import { lengthsText, type Header, type Port, type ServiceDeclaration } from "./header.js";
import { Fault, Scanner } from "./scanner.js";

/** Format 2 adds ports with a shape. A file without one says format 1, so that an older pgac still reads it. */
const FORMAT_VERSIONS = ["1", "2"];
/** The last line of a file whose header gives a length. Without it the file may have been cut short. */
export const END_LINE = "//! end";

const COMMENT_LINE = /\s*(\/\/[^\r\n]*)/y;
const PORT = /^([^\s[\]=]+)((?:\[\d+\])*)$/;
const BOUND = /^([^=]+)=(.*)$/;

export function headerLines({ ports, services, cuttingStackBound }: Header, length: number): string[] {
  const portText = (port: Port): string => port.name + lengthsText(port);
  const hasShapes = ports && [...ports.inputs, ...ports.outputs].some(({ shape }) => shape);
  const lines: (string | number)[][] = [["pgac format", hasShapes ? 2 : 1]];
  if (ports) lines.push(["input", ...ports.inputs.map(portText)], ["output", ...ports.outputs.map(portText)]);
  for (const { focus, kind, bounds } of services) {
    lines.push(["service", focus, kind, ...Object.entries(bounds).map((bound) => bound.join("="))]);
  }
  if (cuttingStackBound !== undefined) lines.push(["cutting-stack-bound", cuttingStackBound]);
  lines.push(["length", length]);
  return lines.map((words) => `//! ${words.join(" ")}`);
}

export interface HeaderText {
  readonly header: Header;
  /** The number of instructions that the file had when it was written. */
  readonly length?: number;
}

/** The `//!` lines before the first instruction. */
export function readHeader(source: SourceFile): HeaderText {
  const scanner = new Scanner(source);
  const lines: Span[] = [];
  for (let line = scanner.match(COMMENT_LINE); line; line = scanner.match(COMMENT_LINE)) {
    if (line[1].startsWith("//!")) lines.push(scanner.spanFrom(scanner.offset - line[1].length));
  }
  const reader = new HeaderReader();
  const faults: Diagnostic[] = [];
  for (const line of lines) {
    try {
      if (line === lines[0]) reader.version = versionOf(line);
      else reader.read(line);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      faults.push(error.diagnostic);
      if (line === lines[0]) break;
    }
  }
  if (faults.length > 0) throw new PgacError(faults);
  return reader.finish();
}

function wordsOf({ source, start, end }: Span): string[] {
  return source.text.slice(start + "//!".length, end).match(/[^\s,]+/g) ?? [];
}

function versionOf(line: Span): number {
  const version = /^pgac format (\d+(?:\.\d+)*)$/.exec(wordsOf(line).join(" "))?.[1];
  if (version === undefined) {
    const message = "a header must open with the format version, `//! pgac format 1`";
    throw new Fault(message, line, "an ordinary comment starts with `//` and no `!`");
  }
  if (!FORMAT_VERSIONS.includes(version)) {
    const message = `this file has format version ${version}, and this pgac reads versions ${FORMAT_VERSIONS.join(" and ")}`;
    throw new Fault(message, line, "use a newer pgac, or compile the source again");
  }
  return Number(version);
}

function natural(word: string | undefined, line: Span): number {
  if (word !== undefined && /^\d+$/.test(word) && Number.isSafeInteger(Number(word))) return Number(word);
  throw new Fault(
    `expected a number below 2^53 in this header line, but found ${word ? `\`${word}\`` : "none"}`,
    line,
  );
}

class HeaderReader {
  version = 1;
  private inputs?: Port[];
  private outputs?: Port[];
  private readonly portNames = new Set<string>();
  private readonly services = new Map<string, ServiceDeclaration>();
  private readonly numbers = new Map<string, number>();

  read(line: Span): void {
    const [keyword = "", ...words] = wordsOf(line);
    switch (keyword) {
      case "input":
        return this.ports((this.inputs ??= []), words, line);
      case "output":
        return this.ports((this.outputs ??= []), words, line);
      case "service":
        return this.service(words, line);
      case "cutting-stack-bound":
      case "length":
        if (this.numbers.has(keyword)) throw new Fault(`the header gives \`${keyword}\` twice`, line);
        this.numbers.set(keyword, natural(words.join(" "), line));
        return;
      case "end":
        return;
      default: {
        const hint = "the lines are input, output, service, cutting-stack-bound and length";
        throw new Fault(`unknown header line \`//! ${keyword}\``, line, hint);
      }
    }
  }

  finish(): HeaderText {
    const { inputs, outputs } = this;
    const cuttingStackBound = this.numbers.get("cutting-stack-bound");
    const header: Header = {
      ...((inputs ?? outputs) && { ports: { inputs: inputs ?? [], outputs: outputs ?? [] } }),
      services: [...this.services.values()],
      ...(cuttingStackBound !== undefined && { cuttingStackBound }),
    };
    return { header, length: this.numbers.get("length") };
  }

  private ports(ports: Port[], words: string[], line: Span): void {
    for (const word of words) {
      const [, name, brackets] = PORT.exec(word) ?? [];
      if (name === undefined)
        throw new Fault(`expected a port such as \`a\` or \`a[8]\`, but found \`${word}\``, line);
      if (this.portNames.has(name)) throw new Fault(`the header declares \`${name}\` twice`, line);
      this.portNames.add(name);
      const shape = (brackets.match(/\d+/g) ?? []).map((length) => natural(length, line));
      if (shape.length > 1 && this.version === 1)
        throw new Fault(
          `format 1 has no port with several lengths, such as \`${word}\``,
          line,
          "open the header with `//! pgac format 2`",
        );
      const width = natural(String(shape.reduce((bits, length) => bits * BigInt(length), 1n)), line);
      ports.push({ name, width, isArray: shape.length > 0, ...(shape.length > 1 && { shape }) });
    }
  }

  private service([focus, kind, ...words]: string[], line: Span): void {
    if (kind === undefined || BOUND.test(kind)) {
      throw new Fault("expected `//! service FOCUS KIND name=value …`", line);
    }
    if (isRegisterFocus(focus))
      throw new Fault(`a service cannot have the register \`${focus}\` as its focus`, line);
    if (this.services.has(focus)) throw new Fault(`the header declares the service \`${focus}\` twice`, line);
    const bounds = new Map<string, number>();
    for (const word of words) {
      const [, name, value] = BOUND.exec(word) ?? [];
      if (name === undefined) throw new Fault(`expected a bound as name=value, but found \`${word}\``, line);
      if (bounds.has(name)) throw new Fault(`this service gives \`${name}\` twice`, line);
      bounds.set(name, natural(value, line));
    }
    this.services.set(focus, { focus, kind, bounds: Object.fromEntries(bounds) });
  }
}
