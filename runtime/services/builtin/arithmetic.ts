// Arithmetic on the naturals 0..2^53-1, shared by the services and by the compiler's expansion.

export const LARGEST_NATURAL = Number.MAX_SAFE_INTEGER;

/** The name of each operation as a method. Its position is its number in `calculate`. */
// prettier-ignore
export const OPERATIONS = [
  "add", "sub", "mul", "div", "mod", "shl", "shr", "and", "or", "xor", "eq", "ne", "lt", "le", "gt", "ge",
] as const;

export type Operation = (typeof OPERATIONS)[number];

const LARGEST_INT32 = 0x7fffffff;
const NATURAL_BITS = 53;
/** Bitwise operators take 32 bits, so a natural is split at this weight. */
const HIGH_WEIGHT = 0x40000000;
const LOW_MASK = HIGH_WEIGHT - 1;

export function isNatural(value: number): boolean {
  return value >= 0 && value <= LARGEST_NATURAL;
}

/** The exact result if that is a natural, and otherwise a value that fails `isNatural`. */
export function calculate(operation: number, left: number, right: number): number {
  // prettier-ignore
  switch (operation) {
    case 0: return left + right;
    case 1: return left - right;
    case 2: return left * right;
    case 3: return (left - remainder(left, right)) / right;
    case 4: return remainder(left, right);
    case 5: return left * powerOfTwo(right);
    case 6: return Math.floor(left / powerOfTwo(right));
    case 7: return (high(left) & high(right)) * HIGH_WEIGHT + (left & right & LOW_MASK);
    case 8: return (high(left) | high(right)) * HIGH_WEIGHT + ((left | right) & LOW_MASK);
    case 9: return (high(left) ^ high(right)) * HIGH_WEIGHT + ((left ^ right) & LOW_MASK);
    case 10: return left === right ? 1 : 0;
    case 11: return left === right ? 0 : 1;
    case 12: return left < right ? 1 : 0;
    case 13: return left <= right ? 1 : 0;
    case 14: return left > right ? 1 : 0;
    default: return left >= right ? 1 : 0;
  }
}

function remainder(left: number, right: number): number {
  // The remainder of integers is several times as fast as that of doubles.
  return left <= LARGEST_INT32 && right <= LARGEST_INT32 && right > 0
    ? (left | 0) % (right | 0)
    : left % right;
}

/** Shifts by more than 53 behave as that one, and stopping there avoids infinities. */
function powerOfTwo(exponent: number): number {
  return exponent < 30 ? 1 << exponent : HIGH_WEIGHT * (1 << (Math.min(exponent, NATURAL_BITS) - 30));
}

function high(value: number): number {
  return Math.floor(value / HIGH_WEIGHT);
}
