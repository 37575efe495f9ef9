// Points a "different" at the edits, where the two sources share most of their text.
// The threads show where two programs part, which for a const, a table or a bound is far from where it was changed.

import type { Span } from "../../lang/diagnostics/source.js";
import { unlessExhausted, type Budget } from "../../lang/limits/budget.js";
import { describe } from "../edits/describe.js";
import { Grouper } from "../edits/grouping.js";
import { changesOf, groupsOf, type Group } from "../edits/links.js";
import { scriptBetween, type Script } from "../edits/script.js";
import { editedSpans, tellingSpans } from "../edits/spans.js";
import { OTHER_RESULTS, SAME_STEPS, Trials } from "../edits/trials.js";
import { Version } from "../edits/version.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, DifferencePlace, Side } from "../verdict/result.js";
import { counted, siteOf } from "../wording/names.js";

/** The time is enough to compile a dozen programs of the same size. */
const LEAST_SECONDS = 3;
const SECONDS_PER_INSTRUCTION = 4e-6;
/** Reading long sources again can double the time of a check. Past the first size they must look alike as text. */
const FEW_CHARACTERS = 30_000;
const MOST_CHARACTERS = 400_000;
/** The search for edits that belong together may compile this many instructions. */
const EFFORT = 8_000_000;
const MOST_EDITS = 4;
const MOST_LINES_OF_AN_EDIT = 3;

type Explanation = Pick<Answer, "reason" | "difference">;

interface Suspects {
  readonly groups: readonly Group[];
  /** Whether each is known to change the results. */
  readonly areBugs: boolean;
}

/** Any answer but "different" stays as it is. */
export function withEdits(pair: Pair, answer: Answer, budget: Budget): Answer {
  const [a, b] = [pair.a.compiled?.origin, pair.b.compiled?.origin];
  if (answer.verdict !== "different" || !a || !b) return answer;
  if (!areWorthReading(a.source.text, b.source.text)) return answer;
  const portion = budget.portion(
    LEAST_SECONDS + SECONDS_PER_INSTRUCTION * pair.a.code.sequence.opcodes.length,
  );
  const script = unlessExhausted(() => scriptBetween(a, b, portion));
  if (script === undefined || script.pieces.length === 0) return answer;
  const example = answer.counterexample ?? answer.closeness?.counterexample;
  // Without outputs there are no results, though one run may terminate and the other not.
  const hasResults = pair.shape.outputs > 0 && !example?.computesNoFunction;
  const input = example && hasResults && example.a.bits !== example.b.bits ? example.bits : undefined;
  const resultsDiffer = input !== undefined || answer.difference?.kind === "different-ports";
  const groups = groupsOf(script.pieces);
  const suspects =
    script.pieces.length === 1
      ? { groups, areBugs: resultsDiffer }
      : unlessExhausted(() => suspectsAmong(pair, script, { resultsDiffer, input }, portion));
  return { ...answer, ...pointAt(suspects ?? { groups, areBugs: false }, script, answer) };
}

function areWorthReading(a: string, b: string): boolean {
  const size = a.length + b.length;
  if (size <= FEW_CHARACTERS || size > MOST_CHARACTERS) return size <= FEW_CHARACTERS;
  // Statements and entries are taken two by two, since the same ones in another order are not alike.
  const [first, second] = [a, b].map((text) =>
    text
      .replace(/\s+/g, "")
      .split(/[;{},]/)
      .map((item, index, items) => `${items[index - 1]};${item}`),
  );
  const known = new Set(first);
  return second.filter((item) => known.has(item)).length >= 0.8 * second.length;
}

function suspectsAmong(
  pair: Pair,
  script: Script,
  { resultsDiffer, input }: { readonly resultsDiffer: boolean; readonly input?: string },
  budget: Budget,
): Suspects | undefined {
  const trials = new Trials(script, new Version(pair.a), new Version(pair.b));
  // Without other results there is little to gain, so only a small program is tried out.
  if (!resultsDiffer && script.pieces.length * trials.cost > EFFORT / 4) return undefined;
  if (input !== undefined) trials.inputs.unshift(input);
  const grouper = new Grouper(trials, EFFORT, budget);
  const { harmless, harmful } = grouper.sort([], budget);
  if (resultsDiffer && harmful.length > 0) {
    const bugs = grouper.bugsAmong(harmful).filter((group) => grouper.level(group) === OTHER_RESULTS);
    if (bugs.length > 0) return { groups: bugs.sort(([x], [y]) => x.id - y.id), areBugs: true };
  }
  const groups = [...harmful, ...harmless.filter((group) => grouper.level(group) < SAME_STEPS)];
  return { groups: groups.length > 0 ? groups : harmless, areBugs: false };
}

/** The edits come first, unless the explanation already shows one, or where there are bugs starts at the first. */
function pointAt(
  { groups, areBugs }: Suspects,
  { changes }: Script,
  { reason, difference }: Explanation,
): Explanation {
  const { kind, places: known } = difference ?? { kind: "different-results", places: [] };
  const leads = SIDES.flatMap((side) => known.find((place) => place.side === side) ?? []);
  const startsAt = (group: Group): boolean => {
    const hits = leads.flatMap((lead) => {
      const spans = editedSpans(group, lead.side, changes);
      return spans.length === 0 ? [] : [spans.some((span) => areInOnePhrase(lead, span))];
    });
    return hits.length > 0 && hits.every(Boolean);
  };
  const isShownAt = (span: Span, side: Side): boolean =>
    known.some((place) => place.side === side && areInOnePhrase(place, span));
  const isShown = (group: Group): boolean =>
    SIDES.some((side) => editedSpans(group, side, changes).some((span) => isShownAt(span, side)));
  // Of two statements that pass each other, either can be called the one that moved.
  const isOnTarget = areBugs ? (isMove(groups[0]) ? isShown : startsAt)(groups[0]) : groups.some(isShown);
  const added = groups.slice(0, MOST_EDITS).flatMap((group) => {
    const message = `${areBugs ? "this edit changes the results" : "an edit"}: ${describe(group, changes)}`;
    if (isOnTarget && isMove(group) && isShown(group)) return [];
    return SIDES.flatMap((side) => {
      const spans = tellingSpans(group, side, changes).slice(0, isMove(group) ? 1 : MOST_LINES_OF_AN_EDIT);
      return spans
        .filter((span) => !isOnTarget || !isShownAt(span, side))
        .map((span) => ({ side, message, ...siteOf(span), trail: [] }));
    });
  });
  const what = describe(groups[0], changes);
  const blame =
    groups.length === 1
      ? `an edit changes the results: ${what}`
      : `${counted(groups.length, "edit")} change the results, and in the first ${what}`;
  const sentences = [
    areBugs && !isOnTarget && known.length > 0
      ? `${blame}. The first difference in behaviour: ${reason}`
      : reason,
    ...(groups.length > MOST_EDITS ? ["`pgac diff` lists all the edits"] : []),
  ];
  const places = isOnTarget ? [...known, ...added] : [...added, ...(areBugs ? leads : known)];
  return { reason: sentences.join(". "), difference: { kind, places } };
}

function isMove(group: Group): boolean {
  return changesOf(group).every(({ kind }) => kind === "move");
}

/** Whether the two stand on one line, with no end of a statement or of a head between them. */
function areInOnePhrase({ file, start, end }: DifferencePlace, span: Span): boolean {
  const between = span.source.text.slice(Math.min(end, span.end), Math.max(start, span.start));
  return file === span.source.path && !/[;{}\n\r]/.test(between);
}
