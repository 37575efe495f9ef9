// The methods of the stack service, from their text to numbers.

import { OPERATIONS } from "./arithmetic.js";

export const PUSH = 0;
export const DROP = 1;
export const TOP_EQUALS = 2;
export const TOP_BELOW = 3;
export const TEST = 4;
export const PICK = 5;
export const PUT = 6;
export const CUT = 7;
/** These two have the number of their operation as `second`. */
export const CALCULATE = 8;
export const CALCULATE_WITH = 9;

export interface Method {
  readonly code: number;
  readonly first: number;
  readonly second: number;
}

const METHOD = /^([a-z]+)(?::(\d+))?(?::(\d+))?$/;

/** An argument above 2^53 is rounded, which changes nothing: it is still above every cell and every bound. */
export function parseMethod(text: string): Method | undefined {
  const parts: (string | undefined)[] | null = METHOD.exec(text);
  if (parts === null) return undefined;
  const [, name, firstText, secondText] = parts;
  const [first, second] = [Number(firstText ?? 0), Number(secondText ?? 0)];
  if (secondText !== undefined) return name === "cut" ? { code: CUT, first, second } : undefined;
  const operation = OPERATIONS.findIndex((known) => known === name);
  if (operation >= 0)
    return { code: firstText === undefined ? CALCULATE : CALCULATE_WITH, first, second: operation };
  if (firstText === undefined && name === "pop") return { code: DROP, first: 1, second };
  if (firstText === undefined) return name === "test" ? { code: TEST, first, second } : undefined;
  const code = codeWithOneArgument(name);
  return code === undefined ? undefined : { code, first, second };
}

function codeWithOneArgument(name: string | undefined): number | undefined {
  // prettier-ignore
  switch (name) {
    case "push": return PUSH;
    case "drop": return DROP;
    case "topeq": return TOP_EQUALS;
    case "toplt": return TOP_BELOW;
    case "pick": return PICK;
    case "put": return PUT;
    default: return undefined;
  }
}
