// Arithmetic modulo a prime.

/** Below 2^25, so that a sum of a few products is exact in a double. */
const PRIME = 33_554_393;

/** `value` is not negative. Multiplying is quicker than dividing. The quotient is rounded to nearest, so a remainder may need mending. */
export function reduced(value: number): number {
  const remainder = (value - ((value * (1 / PRIME) + 0.5) | 0) * PRIME) | 0;
  return remainder + (PRIME & (remainder >> 31));
}

/** A residue other than 0. */
export function residueOf(hash: number): number {
  return (hash >>> 8) + 1;
}

/** By the extended Euclidean algorithm. `residue` is not 0. */
export function reciprocal(residue: number): number {
  let factor = 1;
  for (let larger = PRIME, smaller = residue, previous = 0; smaller > 1;) {
    const quotient = (larger / smaller) | 0;
    const remainder = larger - quotient * smaller;
    const next = previous - quotient * factor;
    larger = smaller;
    smaller = remainder;
    previous = factor;
    factor = next;
  }
  return factor < 0 ? factor + PRIME : factor;
}

export function negated(residue: number): number {
  return PRIME - residue;
}
