// Gives half of a command's independent work to a worker thread, where there is enough of it to pay for one.

import type { SourceFile } from "../../../lang/diagnostics/source.js";
import { Budget, type BudgetOptions } from "../../../lang/limits/budget.js";
import type { Limits } from "../../../lang/limits/limits.js";
import { Alphabet } from "../../../runtime/alphabet.js";
import { dialectOfPath, type Dialect } from "../../../runtime/pga/listing.js";
import { readPga } from "../../../runtime/pga/read.js";
import type { Thread } from "../../../runtime/threads/thread.js";
import { diffSubjects } from "../../diff/diff.js";
import { judge, UNSETTLED } from "../../diff/judge.js";
import type { Delegate } from "../../diff/replay.js";
import type { DiffResult, Judgement, Rung } from "../../diff/result.js";
import { Version } from "../../edits/version.js";
import { performTask, type Task, type TaskResult } from "../../operations/classify.js";
import type { Code } from "../../../runtime/pga/code.js";
import { sequenceSubject, Subject } from "../../program/subject.js";
import { Pair } from "../../verdict/pair.js";
import type { Relation } from "../../verdict/result.js";
import { readInput, sourceOf } from "../files.js";
import { statOf } from "../paths.js";
import { WorkerThread, type Job } from "../workers.js";

type Bounds = Pick<BudgetOptions, "timeout" | "limits">;

/** A worker takes some 50 ms to start and to warm up, in which one core reads this much. */
const LEAST_BYTES = 3_000_000;
const LEAST_INSTRUCTIONS = 500_000;

/**
 * Does every second item in a worker, by the job `name`, and meanwhile the others `here`. What fails there is done
 * again here, so that an error has its class and its place.
 */
export async function onBothCores<Item, Result, J extends Job>(
  items: readonly Item[],
  here: (item: Item) => Result | Promise<Result>,
  there: {
    readonly name: string;
    input(item: Item): Parameters<J>[0];
    result(output: Awaited<ReturnType<J>>, item: Item): Result;
  },
): Promise<Result[]> {
  const worker = items.length > 1 && (await hasSecondCore()) ? new WorkerThread() : undefined;
  try {
    const outputs = new Map<number, Promise<Awaited<ReturnType<J>>>>();
    for (let index = 1; worker && index < items.length; index += 2)
      outputs.set(index, (await worker.start<J>(there.name, there.input(items[index]))).result);
    const results: Result[] = [];
    for (const [index, item] of items.entries()) if (!outputs.has(index)) results[index] = await here(item);
    for (const [index, output] of outputs) {
      const item = items[index];
      results[index] = await output.then(
        (value) => there.result(value, item),
        () => here(item),
      );
    }
    return results;
  } finally {
    worker?.terminate();
  }
}

async function hasSecondCore(): Promise<boolean> {
  return (await import("node:os")).availableParallelism() > 1;
}

/** A source stays on the main thread: its names and lines are made from tables that cannot be posted. */
export function isLargeSequence(path: string): boolean {
  const stats = dialectOfPath(path) && statOf(path);
  return stats !== undefined && stats.isFile() && stats.size >= LEAST_BYTES;
}

interface LoadedSequence {
  readonly bytes: Uint8Array;
  readonly read: ReturnType<typeof readPga>;
  readonly thread?: Thread;
}

export function loadJob({
  path,
  dialect,
  extracts,
  bounds,
}: {
  path: string;
  dialect: Dialect;
  extracts: boolean;
  bounds: Bounds;
}): LoadedSequence {
  const budget = new Budget(bounds);
  const { bytes } = readInput(path);
  const source = sourceOf(path, bytes);
  const read = readPga(source, budget, dialect);
  const thread = extracts ? sequenceSubject(source, read).thread(budget) : undefined;
  return { bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), read, thread };
}

/** The text is decoded only if an explanation quotes it. */
export function loadedSubject(
  path: string,
  { bytes, read, thread }: LoadedSequence,
): { subject: Subject; source: SourceFile } {
  let text: string | undefined;
  const source = {
    path,
    get text() {
      return (text ??= sourceOf(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).text);
    },
  };
  revive([read.sequence, thread, read.listing].filter((owner) => owner !== undefined));
  return { subject: sequenceSubject(source, read, thread), source };
}

/** Gives posted alphabets their methods back. Those that were one stay one. */
function revive(owners: readonly { alphabet: Alphabet }[]): void {
  const alphabets = new Map(owners.map(({ alphabet }) => [alphabet, Alphabet.revived(alphabet)]));
  for (const owner of owners) owner.alphabet = alphabets.get(owner.alphabet)!;
}

type BareCode = Pick<Code, "sequence" | "header">;

function bareCode({ code: { sequence, header } }: Subject): BareCode {
  return { sequence, header };
}

function unnamedSubjects(codes: readonly BareCode[]): Subject[] {
  revive(codes.map(({ sequence }) => sequence));
  const unnamed = { warnings: [], placeOf: () => undefined, variableOf: () => undefined };
  return codes.map((code, index) => new Subject(String(index), { ...code, ...unnamed }));
}

export function classifyJob(input: {
  codes: BareCode[];
  relation: Relation;
  bounds: Bounds;
}): Promise<TaskResult> {
  return performTask(unnamedSubjects(input.codes), input.relation, new Budget(input.bounds));
}

/** Does the tasks of `classify`, on both cores if they are large. */
export async function shareTasks(
  tasks: readonly Task[],
  here: (task: Task) => Promise<TaskResult>,
  relation: Relation,
  bounds: Bounds,
): Promise<TaskResult[] | undefined> {
  // A circuit's sequence is written only when it is needed.
  const sizes = tasks.flat().map(({ code, netlist }) => (netlist ? NaN : code.sequence.opcodes.length));
  if (!(sizes.reduce((sum, size) => sum + size, 0) >= LEAST_INSTRUCTIONS)) return undefined;
  return onBothCores<Task, TaskResult, typeof classifyJob>(tasks, here, {
    name: "classify",
    input: (task) => ({
      codes: task.map(bareCode),
      relation,
      bounds,
    }),
    result: (output) => output,
  });
}

/** Jobs wait their turn, so each takes half of the time that is left when it starts. */
export function judgeJob(input: {
  codes: BareCode[];
  lowest?: Rung;
  deadline: number;
  limits: Limits;
}): Promise<Judgement> {
  const [a, b] = unnamedSubjects(input.codes);
  const budget = new Budget({ timeout: (input.deadline - Date.now()) / 1000 / 2, limits: input.limits });
  return judge(
    { pair: new Pair(a, b), before: new Version(a), after: new Version(b) },
    UNSETTLED,
    budget,
    input.lowest,
  );
}

/** If the sources are large, half of their edits are proved in a worker. */
export async function diffOnBothCores(a: Subject, b: Subject, budget: Budget): Promise<DiffResult> {
  const isLarge = a.compiled && 2 * a.code.sequence.opcodes.length >= LEAST_INSTRUCTIONS;
  let worker: WorkerThread | undefined;
  const delegate: Delegate = async (before, after, lowest) => {
    const { result } = await (worker ??= new WorkerThread()).start<typeof judgeJob>("judge", {
      codes: [before, after].map(bareCode),
      lowest,
      deadline: Date.now() + 1000 * budget.secondsLeft,
      limits: budget.limits,
    });
    return { result: result.catch(() => undefined) };
  };
  try {
    return await diffSubjects(a, b, budget, isLarge && (await hasSecondCore()) ? delegate : undefined);
  } finally {
    worker?.terminate();
  }
}
