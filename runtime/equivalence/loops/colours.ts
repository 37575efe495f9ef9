// Colours for the registers of a regular thread, which every witness of ≅sa keeps.
//
// As for finite threads they come from runs in which a register's replies depend on its own colour and history
// alone, relative to its reference: the first value written to it. Equivalent threads then take the same path.
// A run may be endless, so after some turns a register's history stays as it is. Once no history changes
// for as many steps as the thread has nodes, the run is in a cycle that it never leaves, and nothing more is to be seen.
//
// Random replies do not get into `if x == 12345 { … }`, so the registers in there stay alike. Runs can be steered to
// such a place by a script, which gives the replies to some histories. Any script will do, if both threads get it.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { usedRegisters } from "../../threads/registers.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";

const NO_REFERENCE = -1;
const ANY_REPLY = -1;
const MOST_RUNS = 16;
/** How many actions of a register are observed, at least and at most. Between the two, it is so many in all. */
const [FEWEST_TURNS, MOST_TURNS, TURNS_IN_ALL] = [6, 64, 2048];

interface State {
  /** By symbol. */
  readonly colours: Int32Array;
  readonly references: Int8Array;
}

export interface Colours extends State {
  /** Invariant under ≅sa. Unequal ones prove "different", and equal ones prove nothing. */
  readonly fingerprint: number;
}

/** 0 if a register with this history replies its reference, or 1. Only a run that writes a script looks further. */
type Replier = (history: number, node: NodeId, reference: number) => number;

const atRandom = (history: number): number => (history >> 7) & 1;

export function coloursOf(thread: Thread, budget: Budget): Colours {
  let known: Colours = { ...firstState(thread), fingerprint: Number(thread.finite) };
  for (const salt of saltsFor(thread)) known = observed(thread, known, salt, atRandom, budget);
  return known;
}

/** The colours of both threads after more runs, which make for the node `target` of the thread at `side`. */
export function steered(
  threads: readonly Thread[],
  known: readonly Colours[],
  side: number,
  target: NodeId,
  budget: Budget,
): readonly Colours[] {
  const replies = repliesToward(threads[side], target);
  for (const salt of saltsFor(threads[side])) {
    const script = new Map<number, number>();
    const following = (history: number): number => script.get(history) ?? atRandom(history);
    const writing: Replier = (history, node, reference) => {
      if (replies[node] !== ANY_REPLY && !script.has(history)) script.set(history, replies[node] ^ reference);
      return following(history);
    };
    observed(threads[side], known[side], salt, writing, budget);
    known = known.map((colours, own) => observed(threads[own], colours, salt, following, budget));
  }
  return known;
}

/** By node, the reply that matters on a shortest path to `target`. */
function repliesToward({ root, onTrue, onFalse }: Thread, target: NodeId): Int8Array {
  const parents = new Int32Array(onTrue.length);
  const queue = new IntList();
  queue.push(root);
  for (let next = 0; next < queue.length; next++) {
    const node = queue.items[next];
    for (const child of [onTrue[node], onFalse[node]]) {
      if (child < FIRST_ACTION_NODE || parents[child] !== 0) continue;
      parents[child] = node;
      queue.push(child);
    }
  }
  const replies = new Int8Array(onTrue.length).fill(ANY_REPLY);
  for (let node = target; node !== root; node = parents[node]) {
    const parent = parents[node];
    if (onTrue[parent] !== onFalse[parent]) replies[parent] = Number(onTrue[parent] === node);
  }
  return replies;
}

/** A run shows about one bit of each register. */
function saltsFor(thread: Thread): number[] {
  const length = 12 + 2 * Math.ceil(Math.log2(usedRegisters(thread).length + 1));
  return Array.from({ length }, (_, index) => index + 1);
}

/** What is known after the runs for one salt. */
function observed(thread: Thread, known: Colours, salt: number, replier: Replier, budget: Budget): Colours {
  const registers = usedRegisters(thread);
  const turns = Math.min(Math.max(Math.floor(TURNS_IN_ALL / registers.length), FEWEST_TURNS), MOST_TURNS);
  const salted = { ...known, colours: known.colours.map((colour) => mix(colour, salt)) };
  budget.tick(thread.actions.length);
  const runs = runsFrom(thread, salted, turns, replier, budget);
  const { colours, references } = runs.length > 0 ? merged(runs) : known;
  const endings = runs.reduce((sum, { ending }) => (sum + mix(ending, 0)) | 0, 0);
  const sum = registers.reduce((sum, symbol) => (sum + mix(colours[symbol], 0)) | 0, 0);
  return { colours, references, fingerprint: mix(mix(known.fingerprint, endings), sum) };
}

/** An input or output is known by its name, and an auxiliary register by whether it is read and how many values it gets. */
function firstState({ alphabet: { size, kinds, numbers }, actions }: Thread): State {
  const methods = new Int32Array(size);
  for (let node = FIRST_ACTION_NODE; node < actions.length; node++)
    methods[symbolOf(actions[node])] |= 1 << methodOf(actions[node]);
  return {
    colours: methods.map((used, symbol) =>
      kinds[symbol] === AUX
        ? mix(used >> GET, (used & 1) + ((used >> 1) & 1))
        : mix(mix(kinds[symbol] + 2, numbers[symbol] | 0), used),
    ),
    references: Int8Array.from(methods, (_, symbol) => (kinds[symbol] === AUX ? NO_REFERENCE : 0)),
  };
}

/**
 * A read of a register with no reference has no reply to prefer, so there is one run for each. If that makes too
 * many there are none.
 */
function runsFrom(
  thread: Thread,
  start: State,
  turns: number,
  replier: Replier,
  budget: Budget,
): (State & { ending: NodeId })[] {
  const runs = [];
  const pending = [start.references];
  while (pending.length > 0) {
    if (runs.length + pending.length > MOST_RUNS) return [];
    const assumed = pending.pop()!;
    const state = { colours: start.colours.slice(), references: assumed.slice() };
    const stop = run(thread, state, turns, replier, budget);
    if ("ending" in stop) runs.push({ ...state, ...stop });
    else pending.push(assumed.with(stop.unwritten, 0), assumed.with(stop.unwritten, 1));
  }
  return runs;
}

/** What the runs show together, whatever their order. A reference stays if they all agree on it. */
function merged([first, ...others]: readonly State[]): State {
  return {
    colours: first.colours.map((colour, symbol) =>
      others.reduce((sum, { colours }) => sum + colours[symbol], colour),
    ),
    references: first.references.map((reference, symbol) =>
      others.every(({ references }) => references[symbol] === reference) ? reference : NO_REFERENCE,
    ),
  };
}

/** Folds one path into the colours. Its ending is its leaf, or FIRST_ACTION_NODE if it has none. */
function run(
  thread: Thread,
  { colours, references }: State,
  mostTurns: number,
  replier: Replier,
  budget: Budget,
): { ending: NodeId } | { unwritten: SymbolId } {
  const { actions, onTrue, onFalse } = thread;
  const turns = new Uint8Array(colours.length);
  let node = thread.root;
  for (let quiet = 0; node >= FIRST_ACTION_NODE && quiet < actions.length; quiet++) {
    budget.tick();
    const symbol = symbolOf(actions[node]);
    const method = methodOf(actions[node]);
    if (references[symbol] === NO_REFERENCE) {
      if (method === GET) return { unwritten: symbol };
      references[symbol] = method;
    }
    const history = mix(colours[symbol], method === GET ? GET : method ^ references[symbol]);
    if (turns[symbol] < mostTurns) {
      turns[symbol]++;
      colours[symbol] = history;
      quiet = -1;
    }
    node = replier(history, node, references[symbol]) === references[symbol] ? onFalse[node] : onTrue[node];
  }
  return { ending: Math.min(node, FIRST_ACTION_NODE) };
}
