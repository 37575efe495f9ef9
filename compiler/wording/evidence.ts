// The input and the auxiliary registers that show a finding about the function, in the user's names.

import { bitName } from "../../runtime/pga/code.js";
import type { Subject } from "../program/subject.js";
import { portsText } from "./values.js";

/** The input as `run` takes it. */
export function inputText({ header }: Subject, bits: string): string {
  if (bits === "") return "the empty input";
  return portsText(header.ports?.inputs ?? [], bits) || `--bits ${bits}`;
}

/** Takes a focus such as `aux:3`. */
export function auxName({ code }: Subject, focus: string): string {
  const variable = code.variableOf(Number(focus.slice("aux:".length)));
  return variable ? bitName(variable) : focus;
}

/** Each in backticks. */
export function auxNames(subject: Subject, foci: readonly string[]): string[] {
  return foci.map((focus) => `\`${auxName(subject, focus)}\``);
}
