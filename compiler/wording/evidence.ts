// The input and the auxiliary registers that show a finding about the function, in the user's names.

import { bitName } from "../program/code.js";
import type { Subject } from "../program/subject.js";
import { valuesOfBits, valuesText } from "./values.js";

/** The input as `run` takes it. */
export function inputText({ header }: Subject, bits: string): string {
  if (bits === "") return "the empty input";
  return valuesText(valuesOfBits(header.ports?.inputs ?? [], bits)).join(" ") || `--bits ${bits}`;
}

/** Takes foci such as `aux:3`. */
export function auxNames({ code }: Subject, foci: readonly string[]): string[] {
  return foci.map((focus) => {
    const variable = code.variableOf(Number(focus.slice("aux:".length)));
    return `\`${variable ? bitName(variable) : focus}\``;
  });
}
