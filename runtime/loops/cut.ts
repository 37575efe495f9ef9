// Cut points, as in Floyd's method: with a node of every cycle cut, an infinite thread falls into finite segments.
// One finite thread holds them all. It reads `in:0` to choose a segment, and where a segment arrives at a cut
// point it writes that point's number to `out:0` and terminates. No program can name those two registers.
//
//   a; do { b } while (t); c   cut at t   if (in:0) { if (t) { b; out:0 = 0 } else { c } } else { a; b; out:0 = 0 }
//
// Every path of the thread is a chain of paths of segments. So threads whose cut forms are ≡t are ≡t themselves.

import type { Budget } from "../../lang/limits/budget.js";
import { actionOf, GET, IN, OUT } from "../alphabet.js";
import { assert } from "../assert.js";
import type { NodeId } from "../ids.js";
import { PostDominators } from "../threads/branching.js";
import { FIRST_ACTION_NODE, TERMINATION, ThreadBuilder, type Thread } from "../threads/thread.js";
import { copyOfAlphabet } from "../threads/registers.js";
import { childrenFirst, Loops } from "./cycles.js";

/** The origin of the first node of what stands for arriving at a cut point. */
const ARRIVAL = -1;

/** The cut form. Its symbols are the thread's. An origin is a node of the thread, ARRIVAL, or 0 for the rest. */
export function cutAt(thread: Thread, points: readonly NodeId[], budget: Budget): Thread {
  const { builder, starts, entry } = segmentsOf(thread, points, budget);
  const choose = actionOf(builder.alphabet.register(IN, 0), GET);
  let level = [entry, ...starts];
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: Math.ceil(below.length / 2) }, (_, index) =>
      builder.node(choose, below[2 * index + 1] ?? TERMINATION, below[2 * index], 0),
    );
  }
  return builder.finish(level[0]);
}

/**
 * Cut points that reordering a loop's body does not move. The head would not do: in `t = 0; do { a; t = 0 } …` the
 * two writes are one node, which is the head, and with the body reordered they are not. So each head slides
 * forward over the blocks that all its paths pass, to the block in which they part: the loop's test.
 */
export function loopTests(thread: Thread, budget: Budget): NodeId[] {
  const { heads } = new Loops(thread);
  const { builder, starts, arrivals } = segmentsOf(thread, heads, budget);
  const postDominators = new PostDominators(builder.size);
  postDominators.extend(builder, builder.size);
  const joins = postDominators.tree.parents;
  const headByArrival = new Map(arrivals.map((arrival, index) => [arrival, index]));
  const points = heads.flatMap((head, index) => {
    let last = starts[index];
    for (; builder.origins[joins[last]] > 0; budget.tick()) last = joins[last];
    const next = headByArrival.get(joins[last]);
    if (next === undefined) return [builder.origins[last]];
    // All its paths reach one head. If that is an inner loop's, the cut there breaks this loop too.
    return next > index ? [] : [head];
  });
  return [...new Set(points)];
}

interface Segments {
  readonly builder: ThreadBuilder;
  /** The segment from the root, and for each cut point the segment from it and what stands for arriving at it. */
  readonly entry: NodeId;
  readonly starts: readonly NodeId[];
  readonly arrivals: readonly NodeId[];
}

function segmentsOf(thread: Thread, points: readonly NodeId[], budget: Budget): Segments {
  const { root, actions, onTrue, onFalse } = thread;
  const builder = new ThreadBuilder(copyOfAlphabet(thread), actions.length);
  const signal = builder.alphabet.register(OUT, 0);
  const arrivals = points.map((_, index) => {
    let node: NodeId = TERMINATION;
    for (let bit = 32 - Math.clz32((points.length - 1) | 1); bit-- > 0;)
      node = builder.node(actionOf(signal, (index >> bit) & 1), node, node, bit === 0 ? ARRIVAL : 0);
    return node;
  });
  // By node, what an edge to it becomes, and what it becomes itself. They differ at the cut points.
  const [targets, images] = [new Int32Array(actions.length), new Int32Array(actions.length)];
  targets[TERMINATION] = TERMINATION;
  points.forEach((point, index) => (targets[point] = arrivals[index]));
  for (const node of childrenFirst(thread, [...points, root], points)) {
    ASSERT: assert(
      [onTrue[node], onFalse[node]].every((child) => child < FIRST_ACTION_NODE || targets[child] !== 0),
      "every cycle has a cut point",
    );
    images[node] = builder.node(actions[node], targets[onTrue[node]], targets[onFalse[node]], node);
    targets[node] ||= images[node];
  }
  budget.tick(actions.length);
  return { builder, entry: targets[root], starts: points.map((point) => images[point]), arrivals };
}
