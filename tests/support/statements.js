// Structured programs as plain data, with the disguises that keep an algorithm the same.
// A statement is HALT, ABORT or `{ focus, method, yes, no }`, whose arms are lists of statements.

export const HALT = "!";
export const ABORT = "#0";

export const branch = (focus, yes, no = []) => ({ focus, method: "get", yes, no });
export const set = (focus, bit) => ({ focus, method: `set:${bit}`, yes: [], no: [] });

/** Reads each operand in turn, and sets the target to `compute` of their values. */
export function assign(target, operands, compute, values = []) {
  if (values.length === operands.length) return set(target, Number(compute(...values)));
  const arm = (value) => [assign(target, operands, compute, [...values, value])];
  return branch(operands[values.length], arm(1), arm(0));
}

export const copy = (target, source) => assign(target, [source], (bit) => bit);

function emit(statements, instructions) {
  for (const statement of statements) {
    if (typeof statement === "string") instructions.push(statement);
    else if (statement.yes.length + statement.no.length === 0)
      instructions.push(`${statement.focus}.${statement.method}`);
    else {
      const overYes = instructions.push(`-${statement.focus}.${statement.method}`, "") - 1;
      emit(statement.yes, instructions);
      const overNo = instructions.push("") - 1;
      instructions[overYes] = `#${instructions.length - overYes}`;
      emit(statement.no, instructions);
      instructions[overNo] = `#${instructions.length - overNo}`;
    }
  }
  return instructions;
}

/** The `.pga` text, one instruction a line. */
export function textOf(statements) {
  return `${emit([...statements, HALT], []).join(";\n")}\n`;
}

/** The foci of a statement, and HALT if it can leave early. */
export function footprint(statement, found = new Set()) {
  if (typeof statement === "string") return found.add(HALT);
  found.add(statement.focus);
  for (const arm of [statement.yes, statement.no]) for (const inner of arm) footprint(inner, found);
  return found;
}

/** Reorders statements that share no register and cannot leave early, at every level. */
export function shuffled(statements, random) {
  if (statements.length === 0) return statements;
  // Each statement gets a random time after those it depends on.
  const times = new Map();
  let [barrier, latest] = [0, 0];
  const timed = statements.map((statement) => {
    const foci = [...footprint(statement)];
    const leaves = foci.includes(HALT);
    const earliest = foci.reduce(
      (time, focus) => Math.max(time, times.get(focus) ?? 0),
      leaves ? latest : barrier,
    );
    const time = earliest + 0.001 + random.fraction();
    for (const focus of foci) times.set(focus, time);
    latest = Math.max(latest, time);
    if (leaves) barrier = time;
    if (typeof statement === "string") return { time, statement };
    const [yes, no] = [shuffled(statement.yes, random), shuffled(statement.no, random)];
    return { time, statement: { ...statement, yes, no } };
  });
  return timed.toSorted((x, y) => x.time - y.time).map(({ statement }) => statement);
}

/** Moves some statements into both arms of the one before them, when the two share no register. */
export function interleaved(statements, random, probability) {
  const result = [];
  for (const statement of statements) {
    const host = result.at(-1);
    if (host !== undefined && random.chance(probability) && areIndependent(host, statement)) {
      const into = (arm) => arm.toSpliced(random.below(arm.length + 1), 0, statement);
      result[result.length - 1] = { ...host, yes: into(host.yes), no: into(host.no) };
    } else result.push(statement);
  }
  return result;
}

function areIndependent(one, other) {
  const foci = footprint(one);
  return !foci.has(HALT) && [...footprint(other)].every((focus) => focus !== HALT && !foci.has(focus));
}

/** Renumbers the auxiliary registers at random, and exchanges half of them. */
export function renamed(statements, random) {
  const used = new Set();
  for (const statement of statements) footprint(statement, used);
  const auxiliaries = [...used].filter((focus) => focus.startsWith("aux"));
  const images = new Map(
    random.shuffled(auxiliaries).map((to, index) => [auxiliaries[index], [to, random.chance(0.5)]]),
  );
  const rename = (statement) => {
    if (typeof statement === "string") return statement;
    const [focus, exchanged] = images.get(statement.focus) ?? [statement.focus, false];
    const [yes, no] = [statement.yes.map(rename), statement.no.map(rename)];
    if (!exchanged) return { focus, method: statement.method, yes, no };
    return {
      focus,
      method: { get: "get", "set:0": "set:1", "set:1": "set:0" }[statement.method],
      yes: no,
      no: yes,
    };
  };
  return statements.map(rename);
}

export const disguised = (statements, random) => renamed(shuffled(statements, random), random);
