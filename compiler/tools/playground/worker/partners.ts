// Which names of two equivalent programs stand for each other: variables by the mapping, and ports by position.

import { Budget } from "../../../../lang/limits/budget.js";
import type { SourceFile } from "../../../../lang/diagnostics/source.js";
import type { CheckResult, MatchedVariable } from "../../../verdict/result.js";
import type { Subject } from "../../../program/subject.js";
import type { Stretch } from "../../report/highlight.js";
import type { Both, Partners, Partnership } from "../protocol.js";
import { occurrencesInSequence, occurrencesInSource, type Occurrences } from "./occurrences.js";
import { subjectOf } from "./programs.js";

/** The page searches them at each move of the pointer. */
const MOST_PARTNERSHIPS = 20_000;
const MOST_PORT_BITS = 4096;

/** One side's variables, numbered as they are asked for. */
class Variables {
  readonly occurrences: (readonly Stretch[])[] = [];
  readonly subject: Subject;
  private readonly find: Occurrences;
  private readonly numbers = new Map<string | number, number>();

  constructor(source: SourceFile) {
    this.subject = subjectOf(source, new Budget());
    this.find = this.subject.compiled ? occurrencesInSource(source) : occurrencesInSequence(source);
  }

  /** `aux:3` or `in:1`. A variable of the standard library has a number and no occurrences. */
  numberOf(focus: string): number {
    const key = this.keyOf(focus);
    if (!this.numbers.has(key)) this.numbers.set(key, this.occurrences.push(this.find(key)) - 1);
    return this.numbers.get(key)!;
  }

  /** The names under which the mapping's summary may list this register. */
  summaryKeys(focus: string): string[] {
    const declaration = this.subject.code.variableOf(positionOf(focus))?.declaration;
    return declaration ? [`${declaration.source.path}:${declaration.start}`] : [focus, "aux"];
  }

  private keyOf(focus: string): string | number {
    const { compiled, header, code, path } = this.subject;
    if (compiled === undefined) return focus;
    let position = positionOf(focus);
    if (focus.startsWith("aux:")) {
      const declaration = code.variableOf(position)?.declaration;
      return declaration?.source.path === path ? declaration.start : this.summaryKeys(focus)[0];
    }
    const ports = header.ports?.[focus.startsWith("in:") ? "inputs" : "outputs"];
    return ports?.find(({ width }) => (position -= width) <= 0)?.name ?? focus;
  }
}

export function partnersOf(result: CheckResult, sources: Both<SourceFile>): Partners {
  const [a, b] = [new Variables(sources.a), new Variables(sources.b)];
  const rows = new Map(result.variables?.map(({ from, to }, row) => [`${keyOf(from)} ${keyOf(to)}`, row]));
  const partnerships = new Map<string, Partnership>();
  for (const { from, to } of registerPairs(result, a.subject)) {
    const numbers = { a: a.numberOf(from), b: b.numberOf(to) };
    const key = `${numbers.a} ${numbers.b}`;
    if (partnerships.has(key)) continue;
    const candidates = from.startsWith("aux:")
      ? a.summaryKeys(from).flatMap((one) => b.summaryKeys(to).map((other) => `${one} ${other}`))
      : [];
    const row = candidates.map((candidate) => rows.get(candidate)).find((each) => each !== undefined);
    if (partnerships.set(key, { ...numbers, row }).size === MOST_PARTNERSHIPS) break;
  }
  return { occurrences: { a: a.occurrences, b: b.occurrences }, partnerships: [...partnerships.values()] };
}

function* registerPairs(result: CheckResult, { shape }: Subject): Iterable<{ from: string; to: string }> {
  for (const [kind, count] of Object.entries({ in: shape.inputs, out: shape.outputs })) {
    for (let number = 1; number <= Math.min(count, MOST_PORT_BITS); number++)
      yield { from: `${kind}:${number}`, to: `${kind}:${number}` };
  }
  yield* result.mapping ?? [];
}

function keyOf({ name, declaration }: MatchedVariable): string {
  return declaration ? `${declaration.file}:${declaration.start}` : name;
}

function positionOf(focus: string): number {
  return Number(focus.slice(focus.indexOf(":") + 1));
}
