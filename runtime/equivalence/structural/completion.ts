// Guesses a whole renaming that agrees with a matching. Only an exact comparison can confirm it.

import { UNORIENTED } from "./colouring.js";
import { UNMATCHED, type Matching } from "./matching.js";

/**
 * By symbol of the first side, twice its image, plus 1 if it is exchanged. Within a class, registers pair
 * up in order of first use, except that with `keepNumbers` each keeps its number if it can.
 */
export function completion(matching: Matching, keepNumbers: boolean): Int32Array {
  const [a, b] = matching.sides;
  const partners = matching.partners[0].slice();
  const taken = new Set<number>();
  if (keepNumbers) {
    const byNumber = new Map(
      Array.from(matching.open[1], (symbol) => [b.thread.alphabet.numbers[symbol], symbol]),
    );
    for (const symbol of matching.open[0]) {
      const namesake = byNumber.get(a.thread.alphabet.numbers[symbol]);
      if (namesake === undefined || taken.has(namesake) || b.colours[namesake] !== a.colours[symbol])
        continue;
      partners[symbol] = namesake;
      taken.add(namesake);
    }
  }
  const classes = new Map<number, number[]>();
  for (const symbol of matching.open[1].toReversed()) {
    if (taken.has(symbol)) continue;
    const members = classes.get(b.colours[symbol]);
    if (members === undefined) classes.set(b.colours[symbol], [symbol]);
    else members.push(symbol);
  }
  for (const symbol of matching.open[0]) {
    if (partners[symbol] === UNMATCHED) partners[symbol] = classes.get(a.colours[symbol])!.pop()!;
  }
  const renaming = new Int32Array(partners.length);
  for (let index = 0; index < a.registers.length; index++) {
    const symbol = a.registers[index];
    const own = a.references[symbol];
    const other = b.references[partners[symbol]];
    renaming[symbol] = 2 * partners[symbol] + (own === UNORIENTED || other === UNORIENTED ? 0 : own ^ other);
  }
  return renaming;
}
