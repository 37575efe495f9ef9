// Compiles texts held in memory, and holds the two projections and the interpreter to each other.

import assert from "node:assert/strict";
import { lower, project, projectFlat } from "../../compiler/program/compile.js";
import { STANDARD_LIBRARY } from "../../compiler/generated/stdlib.js";
import { Budget } from "../../lang/limits/budget.js";
import { parseOrThrow } from "../../lang/syntax/parser.js";
import { scan } from "../../lang/syntax/scanner.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { readPga } from "../../runtime/pga/read.js";
import { writePga } from "../../runtime/pga/write.js";
import { behaviourOf } from "../../runtime/services/behaviour.js";
import { FIRST_ACTION_NODE, TERMINATION } from "../../runtime/threads/thread.js";
import { interpret } from "../oracle/interpreter.js";

/** A program is a text, or `{ text, files, defines, limits }` where `files` maps specifiers to texts. */
const whole = (program) => (typeof program === "string" ? { text: program } : program);
const budgetOf = (program) => new Budget({ limits: whole(program).limits });

export function irOf(program) {
  const { text, files = {}, defines = {} } = whole(program);
  return lower(
    { path: "main.alg", text },
    {
      importer: (path) => (Object.hasOwn(files, path) ? { path, text: files[path] } : undefined),
      defines: new Map(Object.entries(defines)),
      budget: budgetOf(program),
    },
  );
}

export const flatOf = (program) => projectFlat(irOf(program), budgetOf(program));
export const projectionOf = (program) => project(irOf(program), budgetOf(program));
export const threadOf = ({ sequence, header }, limits) =>
  behaviourOf(sequence, header, new Budget({ limits }));
export const pgaOf = ({ sequence, header }) => [...writePga(sequence, header)].join("");
export const readText = (text, limits) => readPga({ path: "main.pga", text }, new Budget({ limits }));
export const behaveAlike = (left, right) => compareBehaviour(left, right, new Budget()).equivalent;

/** Asserts |φ(P)| / S = |φ′(P)|, with φ read back from its text, and returns both with their thread. */
export function compileBothWays(program) {
  const ir = irOf(program);
  const [flat, projection] = [projectFlat(ir, budgetOf(program)), project(ir, budgetOf(program))];
  const thread = threadOf(flat);
  const used = threadOf(readText(pgaOf(projection)), whole(program).limits);
  assert.ok(behaveAlike(used, thread), "the two projections differ");
  return { flat, projection, thread };
}

/**
 * Asserts that the thread does what the interpreter does along random paths, even those that no real registers
 * would take. Across all paths, the interpreter's auxiliary registers must pair off with the thread's.
 */
export function assertInterpreted(program, thread, random, paths) {
  const { text, files = {} } = whole(program);
  const trees = new Map();
  const parse = (path, source = STANDARD_LIBRARY.get(path) ?? files[path]) =>
    trees.get(path) ?? trees.set(path, parseOrThrow(scan({ path, text: source }), new Budget())).get(path);
  const [foci, registers] = [new Map(), new Map()];
  for (let path = 0; path < paths; path++) {
    const bias = random.fraction();
    let node = thread.root;
    const perform = (register, method) => {
      assert.ok(node >= FIRST_ACTION_NODE, "the thread ends too soon");
      const [focus, threadMethod] = thread.alphabet.actionText(thread.actions[node]).split(".");
      assert.equal(threadMethod, method);
      if (!focus.startsWith("aux") || /^(in|out):/.test(register)) assert.equal(focus, register);
      assert.equal(foci.get(register) ?? focus, focus, "a register's number depends on the path");
      assert.equal(registers.get(focus) ?? register, register, "a register is reused");
      foci.set(register, focus);
      registers.set(focus, register);
      const reply = random.chance(bias);
      node = (reply ? thread.onTrue : thread.onFalse)[node];
      return reply;
    };
    const outcome = interpret(parse("main.alg", text), { parse, perform });
    assert.ok(node < FIRST_ACTION_NODE, "the thread goes on too long");
    assert.equal(node === TERMINATION ? "terminated" : "inaction", outcome);
  }
}
