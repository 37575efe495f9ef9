// The two programs of one check, and how an explanation points into them.

import type { Note } from "../../lang/diagnostics/diagnostic.js";
import { isInLibrary } from "../../lang/diagnostics/library.js";
import type { Shape } from "../../runtime/function/sides.js";
import { siteOf } from "../wording/names.js";
import type { Place } from "../../runtime/pga/code.js";
import type { Subject } from "../program/subject.js";
import type { DifferencePlace, Side } from "./result.js";

export const SIDES = ["a", "b"] as const;

/** How many steps are shown at each end of a long trail. */
const TRAIL_END = 2;

export class Pair {
  readonly a: Subject;
  readonly b: Subject;
  /** What a sentence calls each program. */
  readonly labels: Readonly<Record<Side, string>>;

  constructor(a: Subject, b: Subject) {
    this.a = a;
    this.b = b;
    const candidates = [
      [a, b].map(({ path }) => path.replace(/^.*[\\/]/, "")),
      [a.path, b.path],
      ["the first program", "the second program"],
    ];
    const [first, second] = candidates.find(([one, other]) => one !== other)!;
    this.labels = { a: first, b: second };
  }

  /** A program that declares no ports takes the larger count. */
  get shape(): Shape {
    const [a, b] = [this.a.shape, this.b.shape];
    return { inputs: Math.max(a.inputs, b.inputs), outputs: Math.max(a.outputs, b.outputs) };
  }

  /** The place of an origin, as a list that is empty for a notation without places. */
  place(side: Side, origin: number | undefined, message: string): DifferencePlace[] {
    const found = this.ownPlace(side, origin);
    if (found === undefined) return [];
    const { span, trail } = found;
    const notes = folded(trail).map((note) => ({
      message: note.message,
      ...(note.span && { site: siteOf(note.span) }),
    }));
    return [{ side, message, ...siteOf(span), trail: notes }];
  }

  ownPlace(side: Side, origin: number | undefined): Place | undefined {
    const found = origin === undefined ? undefined : this[side].code.placeOf(origin);
    return found && inOwnLines(found);
  }
}

/** The innermost steps say what is being done, and the outermost say when. */
function folded(trail: readonly Note[]): readonly Note[] {
  if (trail.length <= 2 * TRAIL_END + 1) return trail;
  return [
    ...trail.slice(0, TRAIL_END),
    { message: "… through further calls and loops" },
    ...trail.slice(-TRAIL_END),
  ];
}

/** A place inside the standard library is shown as the user's call of it. */
function inOwnLines(place: Place): Place {
  if (!isInLibrary(place.span)) return place;
  const { trail } = place;
  const call = trail.findIndex(({ span }) => span !== undefined && !isInLibrary(span));
  if (call < 0) return place;
  return { span: trail[call].span!, trail: [{ message: trail[call].message }, ...trail.slice(call + 1)] };
}
