// Chooses a renaming among those that keep the colours.
//
// Registers whose words agree on every run are interchangeable, so any choice among them is right. But the
// proof is short only if each register meets the one that plays its part. Two constants that are read once
// have the same word, so ties are broken by the flow of data, and then by order.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { HashIndex } from "../../hash-index.js";
import type { Column, SymbolId } from "../../ids.js";
import { PairTable } from "../../pair-table.js";
import { branchingOf } from "../../threads/branching.js";
import { usedRegisters } from "../../threads/registers.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { imageOf, NO_IMAGE, targetOf, type Renaming } from "../renaming.js";
import { NO_REGISTER, type Observer } from "./runs.js";

/** How many statements far the flow of data is followed, as from a constant through its copies to a sum. */
const FLOW_ROUNDS = 3;

type Both<T> = readonly [T, T];

/** Extends `known`. A register that is left over, which no run has touched, keeps NO_IMAGE. */
export function guessRenaming([a, b]: Both<Observer>, known: Renaming, budget: Budget): Renaming {
  const renaming = known.slice();
  const isTaken = new Uint8Array(b.colours.length);
  for (const image of known) if (image !== NO_IMAGE) isTaken[targetOf(image)] = 1;
  let open = [a, b].map(({ thread }) =>
    usedRegisters(thread).filter((symbol) => thread.alphabet.kinds[symbol] === AUX),
  );
  const pairBy = (keysOf: (side: Observer) => Int32Array, allowsLeftovers: boolean): void => {
    open = [open[0].filter((own) => renaming[own] === NO_IMAGE), open[1].filter((own) => isTaken[own] === 0)];
    if (open[0].length === 0) return;
    budget.tick(a.thread.root + b.thread.root);
    pairInOrder([open[0], open[1]], [keysOf(a), keysOf(b)], allowsLeftovers, (symbol, partner) => {
      renaming[symbol] = imageOf(partner, a.references[symbol] === b.references[partner] ? 0 : 1);
      isTaken[partner] = 1;
    });
  };
  pairBy((side) => withFlow(side, "all"), false);
  // Where a bound was raised, one side has more rounds than any run reaches. Those must not colour the rest, and
  // are themselves told apart by their distance.
  pairBy((side) => withFlow(side, "touched"), false);
  pairBy(withDistances, true);
  pairBy(({ colours }) => colours, true);
  return renaming;
}

/** Pairs the registers that have one key. Without `allowsLeftovers`, only if both sides have equally many. */
function pairInOrder(
  [own, others]: Both<Column<SymbolId>>,
  keys: Both<Int32Array>,
  allowsLeftovers: boolean,
  pair: (symbol: SymbolId, partner: SymbolId) => void,
): void {
  const classes = new HashIndex(own.length);
  const classOfOwn = own.map((symbol) => classes.numberOf(keys[0][symbol]));
  const classOfOther = others.map((symbol) => classes.numberOf(keys[1][symbol]));
  const surpluses = new Int32Array(classes.size);
  // Each class has a linked list of places in `others`.
  const [firsts, nexts] = [new Int32Array(classes.size).fill(-1), new Int32Array(others.length)];
  for (let place = others.length - 1; place >= 0; place--) {
    nexts[place] = firsts[classOfOther[place]];
    firsts[classOfOther[place]] = place;
    surpluses[classOfOther[place]]--;
  }
  for (const number of classOfOwn) surpluses[number]++;
  classOfOwn.forEach((number, index) => {
    const place = firsts[number];
    if (place < 0 || !(allowsLeftovers || surpluses[number] === 0)) return;
    firsts[number] = nexts[place];
    pair(own[index], others[place]);
  });
}

/** The colours, refined by those of the registers that each is computed from and goes into. */
function withFlow(observer: Observer, among: "all" | "touched"): Int32Array {
  const { firsts, seconds, size } = flowOf(observer);
  const { colours } = observer;
  let keys = colours;
  for (let round = 0; round < FLOW_ROUNDS; round++) {
    const refined = keys.slice();
    for (let edge = 0; edge < size; edge++) {
      const [from, to] = [firsts.items[edge], seconds.items[edge]];
      if (among === "touched" && (colours[from] === 0 || colours[to] === 0)) continue;
      refined[from] += mix(keys[to], 1);
      refined[to] += mix(keys[from], 2);
    }
    keys = refined;
  }
  return keys;
}

/** Pairs each register that a statement reads with the one that it writes first: of several, the least in colour. */
function flowOf({ thread, colours }: Observer): PairTable {
  const { actions, onTrue, onFalse, root } = thread;
  const { joins } = branchingOf(thread);
  const edges = new PairTable();
  const written = new Int32Array(root + FIRST_ACTION_NODE).fill(NO_REGISTER);
  const lastTargets = new Int32Array(colours.length).fill(NO_REGISTER);
  for (let node = FIRST_ACTION_NODE; node <= root; node++) {
    const symbol = symbolOf(actions[node]);
    if (methodOf(actions[node]) !== GET) {
      written[node] = symbol;
      continue;
    }
    const yes = onTrue[node] === joins[node] ? NO_REGISTER : written[onTrue[node]];
    const no = onFalse[node] === joins[node] ? NO_REGISTER : written[onFalse[node]];
    const target = (written[node] = no === NO_REGISTER || colours[yes] < colours[no] ? yes : no);
    if (target !== NO_REGISTER && target !== lastTargets[symbol])
      edges.intern(symbol, (lastTargets[symbol] = target));
  }
  return edges;
}

function withDistances({ thread, colours }: Observer): Int32Array {
  const distances = distancesOf(thread);
  return colours.map((colour, symbol) => mix(colour, distances[symbol]));
}

/** By symbol, the fewest actions that come before one on it. */
function distancesOf({ alphabet, actions, onTrue, onFalse, root }: Thread): Int32Array {
  const toNode = new Int32Array(root + FIRST_ACTION_NODE).fill(root);
  const toSymbol = new Int32Array(alphabet.size).fill(root);
  toNode[root] = 0;
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    const symbol = symbolOf(actions[node]);
    toSymbol[symbol] = Math.min(toSymbol[symbol], toNode[node]);
    toNode[onTrue[node]] = Math.min(toNode[onTrue[node]], toNode[node] + 1);
    toNode[onFalse[node]] = Math.min(toNode[onFalse[node]], toNode[node] + 1);
  }
  return toSymbol;
}
