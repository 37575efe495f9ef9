// The function that a thread computes, as a file for other tools. What is not a function is refused.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { IN, OUT } from "../alphabet.js";
import type { Thread } from "../threads/thread.js";
import { Analyser } from "./analyse.js";
import { FALSE } from "./circuit/circuit.js";
import { coneOf } from "./circuit/cone.js";
import { writeAiger, writeDimacs, type Netlist, type PortNames } from "./formats.js";
import type { Undecided } from "./search/search.js";
import { widthWithinLimit, widthOf, type Shape } from "./sides.js";

export interface ExportOptions {
  readonly format: "aiger" | "dimacs";
  readonly names?: PortNames;
  /** Allows a partial function. One more output, the last, says where it is defined. Elsewhere all are 0. */
  readonly partial?: boolean;
  readonly wording?: Wording;
}

/** How a refusal speaks of an input, and of auxiliary registers such as `aux:3`. */
interface Wording {
  readonly input: (bits: string) => string;
  readonly registers: (foci: readonly string[]) => string;
}

const BARE_WORDING: Wording = {
  input: (bits) => (bits === "" ? "the empty input" : `the input ${bits}`),
  registers: (foci) => foci.join(", "),
};

export type Export =
  | { readonly status: "exported"; readonly bytes: Uint8Array }
  /** `question` is what stayed open, and completes "it is not known whether …". */
  | ({ readonly status: "undecided"; readonly question: string } & Undecided);

/** A message shows no more of an input. */
const SHOWN_CHARACTERS = 1024;

/**
 * The thread must be finite and over the register instructions. One that computes no function is refused with a
 * `PgacError`, and so is a partial one unless that is allowed. It is "undecided" if that cannot be settled.
 */
export async function exportFunction(
  thread: Thread,
  shape: Shape,
  options: ExportOptions,
  budget: Budget,
): Promise<Export> {
  const analyser = new Analyser(thread, shape, budget);
  const inputs = widthWithinLimit(widthOf(thread.alphabet, IN, shape.inputs), budget);
  const outputs = widthWithinLimit(widthOf(thread.alphabet, OUT, shape.outputs), budget);
  const open = await whatIsOpen(analyser, options);
  if (open) return open;
  const netlist = netlistOf(analyser, { inputs, outputs }, options, budget);
  return {
    status: "exported",
    bytes: (options.format === "aiger" ? writeAiger : writeDimacs)(netlist, budget),
  };
}

/** Refuses what cannot be exported, and says what could not be settled. */
async function whatIsOpen(analyser: Analyser, options: ExportOptions): Promise<Export | undefined> {
  const { partial, wording = BARE_WORDING } = options;
  if (!analyser.hasOutputs && !partial) return undefined;
  const computes = await analyser.computes();
  if (computes.answer === "unknown")
    return { status: "undecided", question: "this computes a function", cause: computes.cause };
  if (computes.answer === "no") {
    const { bits, auxOnes } = computes.witness;
    const message = `${onInput(wording.input(bits))} the result depends on what ${wording.registers(auxOnes)} held at the start`;
    throw inputError(`this computes no function: ${message}`, {
      hint: "write each register before it is read",
    });
  }
  if (partial) return undefined;
  const total = await analyser.alwaysTerminates();
  if (total.answer === "unknown")
    return { status: "undecided", question: "the function is total", cause: total.cause };
  if (total.answer === "yes") return undefined;
  const where = onInput(wording.input(total.witness.bits));
  throw inputError(`this computes a partial function: ${where} it has no result`, {
    hint: "--partial exports it with one more output, which is 1 where the function is defined",
  });
}

function onInput(input: string): string {
  return `on ${input.length > SHOWN_CHARACTERS ? `${input.slice(0, SHOWN_CHARACTERS)}…` : input}`;
}

function netlistOf(
  analyser: Analyser,
  shape: Shape,
  { names, partial }: ExportOptions,
  budget: Budget,
): Netlist {
  const { circuit } = analyser;
  const { numbers } = analyser.side.shared;
  const { terminates, outputs } = analyser.translation.result;
  budget.begin("writing the circuit");
  const roots = Array.from({ length: shape.outputs }, () => FALSE);
  for (const [symbol, value] of outputs)
    roots[numbers[symbol] - 1] = partial ? circuit.and(terminates, value) : value;
  const outputNames = roots.map((_, index) => names?.outputs[index] ?? "");
  if (partial) {
    roots.push(terminates);
    outputNames.push("defined");
  }
  return {
    ...coneOf(circuit, roots, budget),
    inputs: shape.inputs,
    inputNumber: (name) => numbers[name],
    names: { inputs: names?.inputs ?? [], outputs: outputNames },
  };
}
