// Explains "equivalent": the witness as a mapping, and the ingredients that it needed.

import { AUX, jointSymbols, methodOf, symbolOf } from "../../runtime/alphabet.js";
import { exchangeOf, NO_IMAGE, targetOf, type Renaming } from "../../runtime/equivalence/renaming.js";
import type { Witness } from "../../runtime/equivalence/structural/search.js";
import { exchangedAction, exchangedOpcode } from "../../runtime/pga/rename.js";
import { JUMP, type Sequence } from "../../runtime/pga/sequence.js";
import { occurringSymbols } from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import type { Pair } from "../verdict/pair.js";
import type { Answer, Ingredient, RegisterMatch, VariableMatch } from "../verdict/result.js";
import { summariseMapping, type MappingView } from "./variables.js";

export function explainWitness(
  pair: Pair,
  [a, b]: readonly [Thread, Thread],
  { renaming, transposed }: Witness,
  { pruned, withMapping }: { pruned: boolean; withMapping: boolean },
): Answer {
  const { numbers } = a.alphabet;
  // Under `steps`, a register that no run touches has no image.
  const symbols = a.alphabet
    .inOrder(AUX, occurringSymbols(a))
    .filter((symbol) => renaming[symbol] !== NO_IMAGE);
  const moves = (symbol: number): boolean =>
    numbers[symbol] <= Number.MAX_SAFE_INTEGER
      ? numbers[symbol] !== b.alphabet.numbers[targetOf(renaming[symbol])]
      : a.alphabet.focusText(symbol) !== b.alphabet.focusText(targetOf(renaming[symbol]));
  const needs: [Ingredient, boolean][] = [
    ["behaviour", differInText(pair, a, b, symbols, renaming, transposed)],
    ["exchange", symbols.some((symbol) => exchangeOf(renaming[symbol]) === 1)],
    ["renumbering", symbols.some(moves)],
    ["transposition", transposed],
    ["repeated-reads", pruned],
  ];
  const ingredients = needs.filter(([, needed]) => needed).map(([name]) => name);
  if (!withMapping) return { verdict: "equivalent", ingredients };
  const view: MappingView = {
    length: symbols.length,
    numberAt: (position, side) =>
      side === 0 ? numbers[symbols[position]] : b.alphabet.numbers[targetOf(renaming[symbols[position]])],
    isExchanged: (position) => exchangeOf(renaming[symbols[position]]) === 1,
    at: (position) => ({
      from: a.alphabet.focusText(symbols[position]),
      to: b.alphabet.focusText(targetOf(renaming[symbols[position]])),
      exchanged: view.isExchanged(position),
    }),
  };
  let mapping: RegisterMatch[] | undefined;
  let variables: VariableMatch[] | undefined;
  return {
    verdict: "equivalent",
    get mapping() {
      return (mapping ??= Array.from(symbols, (_, position) => view.at(position)));
    },
    get variables() {
      return (variables ??= summariseMapping(pair, view));
    },
    ingredients,
  };
}

/**
 * Whether the instructions differ in more than the witness accounts for. Transposed instructions do not
 * line up, so then only the lengths tell.
 */
function differInText(
  pair: Pair,
  a: Thread,
  b: Thread,
  symbols: Int32Array,
  renaming: Renaming,
  transposed: boolean,
): boolean {
  const [first, second] = [pair.a.code.sequence, pair.b.code.sequence];
  if (first.opcodes.length !== second.opcodes.length || first.repeatFrom !== second.repeatFrom) return true;
  if (transposed) return false;
  const [images, joint] = jointSymbols(first.alphabet, second.alphabet);
  const flips = new Uint8Array(images.length);
  if (first.alphabet === a.alphabet && second.alphabet === b.alphabet) {
    for (const symbol of symbols) {
      images[symbol] = joint[targetOf(renaming[symbol])];
      flips[symbol] = exchangeOf(renaming[symbol]);
    }
  }
  return first.opcodes.some((_, position) => !sameInstruction(first, second, position, images, joint, flips));
}

function sameInstruction(
  first: Sequence,
  second: Sequence,
  position: number,
  images: Int32Array,
  joint: Int32Array,
  flips: Uint8Array,
): boolean {
  const [opcode, operand] = [first.opcodes[position], first.operands[position]];
  const [otherOpcode, otherOperand] = [second.opcodes[position], second.operands[position]];
  if (opcode >= JUMP) return opcode === otherOpcode && (opcode > JUMP || operand === otherOperand);
  const flipped = flips[symbolOf(operand)] === 1;
  return (
    otherOpcode === (flipped ? exchangedOpcode(opcode) : opcode) &&
    methodOf(otherOperand) === methodOf(flipped ? exchangedAction(operand) : operand) &&
    joint[symbolOf(otherOperand)] === images[symbolOf(operand)]
  );
}
