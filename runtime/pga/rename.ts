// The paper's χ (bit exchange) and ρ (register renumbering) on instruction sequences.

import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { Alphabet, AUX, GET, methodOf, symbolOf, translated } from "../alphabet.js";
import { JUMP, NEGATIVE_TEST, PLAIN, POSITIVE_TEST, symbolsOf, type Sequence } from "./sequence.js";

/** Swaps the signs of tests. */
export function exchangedOpcode(opcode: number): number {
  return opcode === PLAIN ? PLAIN : POSITIVE_TEST + NEGATIVE_TEST - opcode;
}

/** Swaps `set:0` and `set:1`. */
export function exchangedAction(action: number): number {
  return methodOf(action) === GET ? action : action ^ 1;
}

/** χ_I, where I is a set of numbers of auxiliary registers. */
export function exchange(sequence: Sequence, numbers: ReadonlySet<bigint>): Sequence {
  const { alphabet } = sequence;
  const chosen = alphabet.kinds
    .subarray(0, alphabet.size)
    .map((kind, symbol) => Number(kind === AUX && numbers.has(auxNumber(alphabet, symbol))));
  const [opcodes, operands] = [sequence.opcodes.slice(), sequence.operands.slice()];
  for (let position = 0; position < opcodes.length; position++) {
    if (opcodes[position] >= JUMP || chosen[symbolOf(operands[position])] === 0) continue;
    opcodes[position] = exchangedOpcode(opcodes[position]);
    operands[position] = exchangedAction(operands[position]);
  }
  return { ...sequence, opcodes, operands };
}

/** ρ_r. It refuses an r that would merge two registers of the sequence, since no bijection does. */
export function renumber(sequence: Sequence, r: (number: bigint) => bigint): Sequence {
  const alphabet = new Alphabet();
  const old = sequence.alphabet;
  const symbols = new Int32Array(old.size).fill(-1);
  symbolsOf(sequence).forEach((occurs, symbol) => {
    if (occurs === 0) return;
    const next = alphabet.size;
    const image =
      old.kinds[symbol] === AUX
        ? alphabet.register(AUX, r(auxNumber(old, symbol)))
        : alphabet.adopt(old, symbol);
    if (image < next) {
      const both = `${old.focusText(symbols.indexOf(image))} and ${old.focusText(symbol)}`;
      throw inputError(
        `a renumbering must be one-to-one, but this takes both ${both} to ${alphabet.focusText(image)}`,
      );
    }
    symbols[symbol] = image;
  });
  const operands = sequence.operands.map((operand, at) =>
    sequence.opcodes[at] < JUMP ? translated(operand, symbols) : operand,
  );
  return { ...sequence, alphabet, operands };
}

function auxNumber(alphabet: Alphabet, symbol: number): bigint {
  return BigInt(alphabet.focusText(symbol).slice("aux:".length));
}
