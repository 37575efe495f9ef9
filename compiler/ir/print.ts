// The IR as text, one step a line. A successor is left out where it is the next line.

import { lengthsText } from "../../runtime/pga/header.js";
import type { Argument, IrProc, IrProgram, Nat, Selection, Step } from "./ir.js";
import { isConstant } from "./nats.js";

/** Constant tables are printed once, and their uses refer to them by number. */
type TableNumbers = Map<readonly Nat[], number>;

export function printIr({ ports, stackBound, procs }: IrProgram): string {
  const tables: TableNumbers = new Map();
  const bodies = procs.map((proc) => printProc(proc, tables));
  const head = [
    ...ports.inputs.map((port) => `input ${port.name}${lengthsText(port)}`),
    ...ports.outputs.map((port) => `output ${port.name}${lengthsText(port)}`),
    `stack ${stackBound}`,
    ...[...tables].map(([entries, number]) => `table @${number} = ${printEntries(entries, tables)}`),
  ];
  return `${[head.join("\n"), ...bodies].join("\n\n")}\n`;
}

function printProc(
  { name, parameters, returnsBit, isOperator, steps }: IrProc,
  tables: TableNumbers,
): string {
  const slots = parameters.map(({ slot, isAddress }) => `${isAddress ? "&" : ""}${slot.name}`);
  const title =
    name === undefined
      ? "top level"
      : `${isOperator ? "operator" : "proc"} ${name}(${slots.join(", ")})${returnsBit ? ": bit" : ""}`;
  const width = String(steps.at(-1)!.id).length + 2;
  const lines = steps.map(
    (step) => `${String(step.id).padStart(width)}  ${printStep(step, tables)}${printExits(step)}`,
  );
  return `${title}\n${lines.join("\n")}`;
}

function printExits(step: Step): string {
  const { id, onTrue, onFalse } = step;
  if (onTrue !== onFalse && step.kind !== "choose") return ` ? ${onTrue.id} : ${onFalse.id}`;
  return onTrue === step || onTrue.id === id + 1 ? "" : ` -> ${onTrue.id}`;
}

function printStep({ kind, operand }: Step, tables: TableNumbers): string {
  const nat = (value: Nat): string => printNat(value, tables);
  const argument = (arg: Argument): string =>
    arg.kind === "nat" ? nat(arg.value) : printSelection(arg.registers, tables);
  switch (kind) {
    case "read":
      return `read ${printSelection(operand, tables)}`;
    case "write":
      return `write ${printSelection(operand.target, tables)} = ${Number(operand.value)}`;
    case "branch":
    case "assert":
      return `${kind} ${nat(operand)}`;
    case "let":
      return `let ${operand.slot.name} = ${nat(operand.value)}`;
    case "declare":
      return `declare ${operand.name}${operand.shape.map((length) => `[${nat(length)}]`).join("")}`;
    case "choose":
      return `choose ${operand.counter.name} by ${nat(operand.from)} bits`;
    case "narrow":
      return `narrow ${operand.loop.counter.name} = ${nat(operand.value)}`;
    case "enter":
      return `enter ${operand.counter.name} in ${operand.reverse ? "reverse " : ""}${nat(operand.from)}..${nat(operand.to)}`;
    case "repeat":
    case "resume":
      return `${kind} ${operand.counter.name}`;
    case "call":
      return `call ${operand.callee.name}(${operand.args.map(argument).join(", ")})`;
    case "return":
      return `return ${Number(operand)}`;
    case "missingResult":
      return "missing result";
    case "halt":
    case "abort":
      return kind;
  }
}

function printNat(nat: Nat, tables: TableNumbers): string {
  const inner = (operand: Nat): string =>
    operand.kind === "chain" || operand.kind === "conditional"
      ? `(${printNat(operand, tables)})`
      : printNat(operand, tables);
  switch (nat.kind) {
    case "constant":
      return String(nat.value);
    case "slot":
      return nat.slot.name;
    case "not":
      return `!${inner(nat.operand)}`;
    case "length":
      return `len(${printSelection(nat.of, tables)})`;
    case "lookup":
      return printSelection({ ...nat.of, name: nameTable(nat.of.entries, tables) }, tables);
    case "conditional":
      return `${inner(nat.condition)} ? ${inner(nat.ifTrue)} : ${inner(nat.ifFalse)}`;
    case "fault":
      return "fault";
    case "chain":
      return nat.operands
        .map((operand, position) => `${position ? `${nat.operators[position - 1]} ` : ""}${inner(operand)}`)
        .join(" ");
  }
}

function nameTable(entries: readonly Nat[], tables: TableNumbers): string {
  if (!tables.has(entries)) {
    if (!entries.every(isConstant)) return printEntries(entries, tables);
    tables.set(entries, tables.size + 1);
  }
  return `@${tables.get(entries)}`;
}

function printEntries(entries: readonly Nat[], tables: TableNumbers): string {
  return `[${entries.map((entry) => printNat(entry, tables)).join(", ")}]`;
}

function printSelection({ name, selectors }: Selection, tables: TableNumbers): string {
  const parts = selectors.map(
    ({ from, to }) => `[${printNat(from, tables)}${to ? `..${printNat(to, tables)}` : ""}]`,
  );
  return name + parts.join("");
}
