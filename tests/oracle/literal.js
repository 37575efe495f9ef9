// The paper's relations, closed by brute force under its defining moves. It shares nothing with the checker.
// A thread is "S", "D" or [action, thread on 1, thread on 0].

const focusOf = (action) => action.split(".")[0];
const isLeaf = (thread) => typeof thread === "string";

export const keyOf = (thread) => JSON.stringify(thread);

/** Every thread that one transposition makes, at the root or below it. */
function* transpositions(thread) {
  if (isLeaf(thread)) return;
  const [a, left, right] = thread;
  if (!isLeaf(left) && !isLeaf(right) && left[0] === right[0] && focusOf(left[0]) !== focusOf(a)) {
    yield [left[0], [a, left[1], right[1]], [a, left[2], right[2]]];
  }
  for (const moved of transpositions(left)) yield [a, moved, right];
  for (const moved of transpositions(right)) yield [a, left, moved];
}

function exchanged(thread, focus) {
  if (isLeaf(thread)) return thread;
  const [action, left, right] = [thread[0], exchanged(thread[1], focus), exchanged(thread[2], focus)];
  if (focusOf(action) !== focus) return [action, left, right];
  return [action.replace(/set:(.)/, (_, bit) => `set:${1 - bit}`), right, left];
}

function renumbered(thread, one, other) {
  if (isLeaf(thread)) return thread;
  const [focus, method] = thread[0].split(".");
  const image = focus === one ? other : focus === other ? one : focus;
  return [`${image}.${method}`, renumbered(thread[1], one, other), renumbered(thread[2], one, other)];
}

/** The keys of the class of a thread under ≡t or, given the auxiliary foci, under ≅sa. */
export function closure(thread, auxiliaries = []) {
  const found = new Map([[keyOf(thread), thread]]);
  for (const member of found.values()) {
    const moves = [
      ...transpositions(member),
      ...auxiliaries.map((focus) => exchanged(member, focus)),
      ...auxiliaries.slice(1).map((focus) => renumbered(member, auxiliaries[0], focus)),
    ];
    for (const next of moves) if (!found.has(keyOf(next))) found.set(keyOf(next), next);
  }
  return new Set(found.keys());
}

/** All threads up to a depth. */
export function allThreads(actions, leaves, depth) {
  if (depth === 0) return leaves;
  const shallower = allThreads(actions, leaves, depth - 1);
  return [...leaves, ...actions.flatMap((a) => shallower.flatMap((x) => shallower.map((y) => [a, x, y])))];
}

/** An instruction sequence with this thread. */
export function instructionsOf(thread) {
  if (isLeaf(thread)) return [thread === "S" ? "!" : "#0"];
  const onZero = instructionsOf(thread[2]);
  return [`+${thread[0]}`, `#${onZero.length + 1}`, ...onZero, ...instructionsOf(thread[1])];
}

/** The tree of a finite `Thread`. */
export function treeOf(thread, node = thread.root) {
  if (node < 2) return node === 1 ? "S" : "D";
  const action = thread.alphabet.actionText(thread.actions[node]);
  return [action, treeOf(thread, thread.onTrue[node]), treeOf(thread, thread.onFalse[node])];
}

/** A thread from a random walk through the transpositions. */
export function transposedAtRandom(thread, random, steps) {
  let result = thread;
  for (let step = 0; step < steps; step++) result = random.pick([result, ...transpositions(result)]);
  return result;
}
