// The badge that stands for an edit, in a margin and in the list. Its sign says what its colour does.

import type { Keeps } from "../../diff/result.js";

export interface Badge {
  /** The edit's place in the list, from 1. */
  readonly number: number;
  readonly keeps: Keeps;
  /** The edit's sentence. */
  readonly text: string;
}

/** From the gravest to the most harmless. */
const SIGNS: Readonly<Record<Keeps, string>> = {
  nothing: "≠",
  unknown: "?",
  function: "ƒ",
  steps: "≈",
  sa: "=",
};

export function badgeLabel({ number, keeps }: Badge): string {
  return `${number} ${SIGNS[keeps]}`;
}

/** For a tooltip and a screen reader. */
export function badgeTitle({ number, text }: Badge): string {
  return `edit ${number} ${text.replaceAll("`", "")}`;
}

export function gravestFirst(badges: readonly Badge[]): Badge[] {
  const order = Object.keys(SIGNS);
  return badges.toSorted((one, other) => order.indexOf(one.keeps) - order.indexOf(other.keeps));
}
