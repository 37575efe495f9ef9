// Colours for the registers of a regular thread, which every witness of ≅sa keeps.
//
// As for finite threads they come from runs in which a register's replies depend on its own colour and history
// alone, relative to its reference: the first value written to it. Equivalent threads then take the same path.
// A run may be endless, so after some turns a register's history stays as it is. Once no history changes
// for as many steps as the thread has nodes, the run is in a cycle that it never leaves, and nothing more is to be seen.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { usedRegisters } from "../../threads/registers.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";

const NO_REFERENCE = -1;
const MOST_RUNS = 16;
/** How many actions of a register are observed, at least and at most. Between the two, it is so many in all. */
const [FEWEST_TURNS, MOST_TURNS, TURNS_IN_ALL] = [6, 64, 2048];

export interface Colours {
  /** By symbol. */
  readonly colours: Int32Array;
  /** Invariant under ≅sa. Unequal ones prove "different", and equal ones prove nothing. */
  readonly fingerprint: number;
}

export function coloursOf(thread: Thread, budget: Budget): Colours {
  const registers = usedRegisters(thread);
  const turns = Math.min(Math.max(Math.floor(TURNS_IN_ALL / registers.length), FEWEST_TURNS), MOST_TURNS);
  let state = firstState(thread);
  let fingerprint = Number(thread.finite);
  // A run shows about one bit of each register.
  for (let salt = 12 + 2 * Math.ceil(Math.log2(registers.length + 1)); salt > 0; salt--) {
    const runs = runsFrom(
      thread,
      { ...state, colours: state.colours.map((colour) => mix(colour, salt)) },
      turns,
      budget,
    );
    fingerprint = mix(
      fingerprint,
      runs.reduce((sum, { ending }) => (sum + mix(ending, 0)) | 0, 0),
    );
    if (runs.length > 0) state = merged(runs);
  }
  const { colours } = state;
  return {
    colours,
    fingerprint: registers.reduce((sum, symbol) => (sum + mix(colours[symbol], 0)) | 0, fingerprint),
  };
}

interface State {
  readonly colours: Int32Array;
  readonly references: Int8Array;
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
  budget: Budget,
): (State & { ending: NodeId })[] {
  const runs = [];
  const pending = [start.references];
  while (pending.length > 0) {
    if (runs.length + pending.length > MOST_RUNS) return [];
    const assumed = pending.pop()!;
    const state = { colours: start.colours.slice(), references: assumed.slice() };
    const stop = run(thread, state, turns, budget);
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
    node = ((history >> 7) & 1) === references[symbol] ? onFalse[node] : onTrue[node];
  }
  return { ending: Math.min(node, FIRST_ACTION_NODE) };
}
