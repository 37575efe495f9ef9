// The partners that hoisting may give each register, in the order in which it should try them.

import { AUX } from "../../alphabet.js";
import type { SymbolId } from "../../ids.js";
import { occurringSymbols, usedRegisters } from "../../threads/registers.js";
import type { Thread } from "../../threads/thread.js";
import { sameNames, targetOf } from "../renaming.js";
import type { Choices } from "./hoisting.js";

export type LoopRelation = "sa" | "t";

/**
 * A register's partners have its colour, and its namesake comes first. If `isLenient` they are followed by the
 * registers of other colours, since an explanation wants the renaming that comes closest.
 */
export function choicesFor(
  threads: readonly [Thread, Thread],
  relation: LoopRelation,
  colours: readonly [Int32Array, Int32Array],
  isLenient: boolean,
): Choices {
  const offsets = [0, threads[0].alphabet.size];
  const sides = threads.map((thread, side) => {
    const used = usedRegisters(thread);
    const auxiliary = used.filter((symbol) => thread.alphabet.kinds[symbol] === AUX).sort();
    const classes = new Map<number, SymbolId[]>();
    for (const symbol of auxiliary) {
      const colour = colours[side][symbol];
      if (!classes.get(colour)?.push(symbol)) classes.set(colour, [symbol]);
    }
    return {
      auxiliary,
      classes,
      occurs: occurringSymbols(thread),
      namesakes: sameNames(thread, threads[1 - side]),
    };
  });
  const sideOf = (joint: SymbolId): number => Number(joint >= offsets[1]);
  const isFree = (joint: SymbolId): boolean =>
    relation === "sa" && threads[sideOf(joint)].alphabet.kinds[joint - offsets[sideOf(joint)]] === AUX;
  return {
    mayExchange: isFree,
    *partnersOf(joint) {
      const side = sideOf(joint);
      const symbol = joint - offsets[side];
      const { auxiliary, classes, occurs } = sides[1 - side];
      const namesake = targetOf(sides[side].namesakes[symbol]);
      const isAlike = (other: SymbolId): boolean => colours[1 - side][other] === colours[side][symbol];
      const hasNamesake = namesake >= 0 && occurs[namesake] === 1;
      if (hasNamesake && (isLenient || isAlike(namesake))) yield offsets[1 - side] + namesake;
      if (!isFree(joint)) return;
      for (const other of classes.get(colours[side][symbol]) ?? [])
        if (other !== namesake) yield offsets[1 - side] + other;
      if (isLenient)
        for (const other of auxiliary)
          if (other !== namesake && !isAlike(other)) yield offsets[1 - side] + other;
    },
  };
}
