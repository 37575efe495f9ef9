// Why two programs are different, where a thread is infinite: the place, and the loop that stands in the way.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { AUX, IN, OUT, symbolOf } from "../../runtime/alphabet.js";
import type { LoopRelation } from "../../runtime/equivalence/loops/choices.js";
import { findParting, type Deed, type LoopParting } from "../../runtime/equivalence/loops/parting.js";
import { decideTransposition } from "../../runtime/equivalence/structural/decide.js";
import type { ActionId } from "../../runtime/ids.js";
import { counterFoci } from "../../runtime/loops/counter.js";
import { cutAt, loopTests } from "../../runtime/loops/cut.js";
import { Loops } from "../../runtime/loops/cycles.js";
import { occurringSymbols } from "../../runtime/threads/registers.js";
import { TERMINATION, type Thread } from "../../runtime/threads/thread.js";
import { explainDifference } from "../explain/difference.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, DifferencePlace, Side } from "../verdict/result.js";
import { actionPhrase, listed, registerName } from "../wording/names.js";

type Explanation = Pick<Answer, "reason" | "difference">;
type Threads = Readonly<Record<Side, Thread>>;

export function explainLooping(
  pair: Pair,
  threads: Threads,
  relation: LoopRelation,
  budget: Budget,
): Explanation {
  const { a, b } = threads;
  if (a.finite || b.finite) return onlyOneLoops(pair, threads);
  const parting = findParting(a, b, relation, budget);
  if (parting) return new Narration(pair, threads, parting).explain(relation);
  const under = relation === "sa" ? "however the auxiliary registers are matched, " : "";
  return (
    roundByRound(pair, threads, relation, budget) ?? {
      reason: `${under}one program has a path that the other lacks`,
      difference: { kind: "no-matching", places: [] },
    }
  );
}

/** For bodies so large that hoisting does not get to the difference: where the finite cut forms part. */
function roundByRound(
  pair: Pair,
  threads: Threads,
  relation: LoopRelation,
  budget: Budget,
): Explanation | undefined {
  try {
    const [a, b] = SIDES.map((side): Thread => {
      const thread = threads[side];
      const cut = cutAt(thread, loopTests(thread, budget), budget);
      return { ...cut, origins: cut.origins.map((node) => thread.origins[node > 0 ? node : thread.root]) };
    });
    const result = relation === "t" ? decideTransposition(a, b, budget) : undefined;
    const nearMiss = result?.verdict === "different" ? result.nearMiss : undefined;
    const { reason, difference } = explainDifference(
      pair,
      [a, b],
      { nearMiss, constantInputs: false },
      budget,
    );
    // The registers that cutting adds mean nothing to the user.
    const said = [reason, ...difference!.places.map(({ message }) => message)].join();
    const added = SIDES.flatMap((side) =>
      ([IN, OUT] as const).map((kind) =>
        registerName(pair[side].code, a.alphabet, a.alphabet.register(kind, 0)),
      ),
    );
    if (difference!.places.length === 0 || added.some((name) => said.includes(`\`${name}\``)))
      return undefined;
    return { reason: `with the loops compared round by round, ${reason}`, difference };
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

/** Names `--control` with the registers, if a counter steers the loops of an infinite thread. */
export function controlAdvice(
  { labels }: Pair,
  threads: Threads,
  budget: Budget,
): Pick<Answer, "control" | "notes"> {
  const counters = SIDES.flatMap((side) => {
    const foci = threads[side].finite ? undefined : counterFoci(threads[side], budget);
    return foci ? [{ label: labels[side], foci }] : [];
  });
  if (counters.length === 0) return {};
  const control = [...new Set(counters.flatMap(({ foci }) => foci))];
  const where = listed(counters.map(({ label }) => label));
  const advice = `a counter steers the loop in ${where}. To compare without its actions, add --control ${control.join(",")}`;
  // The flag takes the same registers in both programs.
  const clashes = SIDES.flatMap((side) => {
    const thread = threads[side];
    if (thread.finite) return [];
    const foreign = new Set(control);
    for (const focus of counters.find(({ label }) => label === labels[side])?.foci ?? [])
      foreign.delete(focus);
    const shared = Array.from(thread.alphabet.inOrder(AUX, occurringSymbols(thread)), (symbol) =>
      thread.alphabet.focusText(symbol),
    ).filter((focus) => foreign.has(focus));
    return shared.length === 0
      ? []
      : [
          `that would also hide ${listed(shared)} of ${labels[side]}, outside any counter found there, so renumber one program first`,
        ];
  });
  return { control, notes: [advice, ...clashes] };
}

function onlyOneLoops(pair: Pair, threads: Threads): Explanation {
  const [looping, other] = threads.a.finite ? (["b", "a"] as const) : SIDES;
  const thread = threads[looping];
  const [head] = new Loops(thread).heads;
  const deed = actionPhrase(pair[looping].code, thread.alphabet, thread.actions[head]);
  return {
    reason: `the thread of ${pair.labels[looping]} is infinite, since some replies keep it in a loop for ever, and that of ${pair.labels[other]} is finite`,
    difference: { kind: "loop", places: pair.place(looping, thread.origins[head], `${deed} in that loop`) },
  };
}

class Narration {
  private readonly pair: Pair;
  private readonly threads: Threads;
  private readonly parting: LoopParting;
  private readonly leader: Side;
  private readonly follower: Side;

  constructor(pair: Pair, threads: Threads, parting: LoopParting) {
    this.pair = pair;
    this.threads = threads;
    this.parting = parting;
    [this.leader, this.follower] = [SIDES[parting.side], SIDES[1 - parting.side]];
  }

  explain(relation: LoopRelation): Explanation {
    const { pair, parting, leader, follower } = this;
    const { kind, contrast, places } = this.contrast(relation);
    const hasChoices = relation === "sa" && this.threads[leader].alphabet.kinds.includes(AUX);
    const when = `${hasChoices ? "under the closest matching of registers, " : ""}after the same actions`;
    return {
      reason: `${when} ${pair.labels[leader]} ${this.phrase(leader, parting.leader)}, and ${pair.labels[follower]} ${contrast}`,
      difference: {
        kind,
        places: [...this.place(leader, parting.leader), ...places].sort((x, y) =>
          x.side.localeCompare(y.side),
        ),
      },
    };
  }

  /** What the follower does in its place. */
  private contrast(relation: LoopRelation): NonNullable<Answer["difference"]> & { contrast: string } {
    const { pair, follower } = this;
    const { leader: own, follower: other, wanted, loop } = this.parting;
    const places = this.place(follower, other);
    if ("leaf" in own)
      return {
        kind: "leaf" in other ? "different-ending" : "early-halt",
        contrast: this.phrase(follower, other),
        places,
      };
    if (wanted === undefined) {
      const isFree =
        relation === "sa" && this.threads[this.leader].alphabet.kinds[symbolOf(own.action)] === AUX;
      return {
        kind: "extra-action",
        contrast: isFree ? "has no register that can match it there" : "never uses that register",
        places: [],
      };
    }
    const register = this.register(wanted);
    if ("leaf" in other)
      return {
        kind: "extra-action",
        contrast: `has a path that ${this.phrase(follower, other)} with no more actions on ${register}`,
        places,
      };
    if (loop === undefined)
      return {
        kind: "different-action",
        contrast: `has a path that ${this.phrase(follower, other)} instead`,
        places,
      };
    const deed = this.phrase(follower, { action: wanted, origin: 0 });
    return {
      kind: "loop",
      contrast:
        loop.later === undefined
          ? `loops for ever with no more actions on ${register}`
          : `may go round a loop for ever before it ${deed}: no action moves across a loop`,
      places: [
        ...pair.place(follower, other.origin, `this loop can go on for ever without touching ${register}`),
        ...pair.place(follower, loop.later, deed),
      ],
    };
  }

  private register(action: ActionId): string {
    const { pair, threads, follower } = this;
    return `\`${registerName(pair[follower].code, threads[follower].alphabet, symbolOf(action))}\``;
  }

  private phrase(side: Side, deed: Deed): string {
    if ("leaf" in deed) return deed.leaf === TERMINATION ? "terminates" : "becomes inactive";
    return actionPhrase(this.pair[side].code, this.threads[side].alphabet, deed.action);
  }

  private place(side: Side, deed: Deed): DifferencePlace[] {
    return this.pair.place(
      side,
      deed.origin,
      this.phrase(side, deed) + ("leaf" in deed ? " after this" : ""),
    );
  }
}
