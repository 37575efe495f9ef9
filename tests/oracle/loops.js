// ≅sa and ≡t on infinite threads, straight from the definition and with no code of pgac's. A machine is a list of
// states `{ register, method, next: [onFalse, onTrue] }`, where a next state is an index, "S" or "D". It starts at 0.
//
// The paths of two machines are the same exactly when the two have the same finite approximations: for each
// number k, the same first k actions on each register. That is checked up to a bound, so "same" is not a proof.

/** The machine as a PGLD program. Leaving the text terminates, and a jump to itself is inaction. */
export function machineText(machine) {
  const jump = (next, own) => `##${next === "S" ? 0 : next === "D" ? own : 3 * next + 1}`;
  const parts = machine.map(({ register, method, next }, index) => [
    `+${register}.${method}`,
    jump(next[1], 3 * index + 2),
    jump(next[0], 3 * index + 3),
  ]);
  return parts.flat().join("; ");
}

/** `images` takes an auxiliary register to `[register, exchanged]`. */
export function renamed(machine, images) {
  return machine.map((state) => {
    const [register, exchanged] = images[state.register] ?? [state.register, false];
    if (!exchanged) return { ...state, register };
    const method = { get: "get", "set:0": "set:1", "set:1": "set:0" }[state.method];
    return { register, method, next: state.next.toReversed() };
  });
}

/** Every path, cut down to the first `turns` actions on each register, with "S", "D" or "…" for how it ends. */
export function approximation(machine, turns) {
  const graph = new Map();
  const pending = [[0, {}]];
  const wordsKey = (words) => Object.entries(words).map(String).sort().join(";");
  const found = new Set();
  while (pending.length > 0) {
    const [state, words] = pending.pop();
    const key = `${state} ${wordsKey(words)}`;
    if (typeof state === "string") found.add(key);
    if (typeof state === "string" || graph.has(key)) continue;
    const { register, method, next } = machine[state];
    const word = words[register] ?? [];
    const after = [0, 1].map((reply) => [
      next[reply],
      word.length < turns ? { ...words, [register]: [...word, `${method}/${reply}`] } : words,
    ]);
    graph.set(key, { words: wordsKey(words), after: after.map(([to, later]) => `${to} ${wordsKey(later)}`) });
    pending.push(...after);
  }
  // What is left after dropping the states that must leave their words behind can keep them for ever.
  for (let size = -1; size !== graph.size;) {
    size = graph.size;
    for (const [key, { words, after }] of graph)
      if (!after.some((to) => graph.get(to)?.words === words)) graph.delete(key);
  }
  for (const { words } of graph.values()) found.add(`… ${words}`);
  return Array.from(found, String).sort().join("\n");
}

/** Every renaming of these auxiliary registers among themselves. */
export function renamings(registers, targets = registers) {
  if (registers.length === 0) return [{}];
  return targets.flatMap((target) =>
    renamings(
      registers.slice(1),
      targets.filter((other) => other !== target),
    ).flatMap((rest) => [false, true].map((exchanged) => ({ ...rest, [registers[0]]: [target, exchanged] }))),
  );
}

/** The outputs that end at 1, or null for a run without a result. `contents` has the inputs and auxiliary registers. */
export function resultOf(machine, contents) {
  const [registers, seen] = [{ ...contents }, new Set()];
  let state = 0;
  while (typeof state !== "string") {
    const key = `${state} ${JSON.stringify(registers)}`;
    if (seen.has(key)) return { outcome: "endless", ones: null };
    seen.add(key);
    const { register, method, next } = machine[state];
    if (method !== "get") registers[register] = Number(method.at(-1));
    state = next[registers[register]];
  }
  if (state === "D") return { outcome: "inaction", ones: null };
  const ones = Object.keys(registers).filter((name) => name.startsWith("out") && registers[name] === 1);
  return { outcome: "terminated", ones: ones.sort().join() };
}
