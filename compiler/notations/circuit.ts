// Circuits as a notation with one auxiliary register a gate, and no services.
//
// The projection is the thread of a source that has `var g = x & y;` or `var g = x ^ y;` for each gate and
// then assigns each output. Both operands are always read, so their order does not matter to ≅sa.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { actionOf, Alphabet, AUX, GET, IN, OUT, SET_0, SET_1 } from "../../runtime/alphabet.js";
import { FALSE, TRUE, type Netlist } from "../../runtime/circuits/netlist.js";
import { readCircuit, type CircuitFile, type CircuitFormat } from "../../runtime/circuits/read.js";
import {
  HALT,
  JUMP,
  NEGATIVE_TEST,
  PLAIN,
  POSITIVE_TEST,
  SequenceBuilder,
  type Sequence,
} from "../../runtime/pga/sequence.js";
import type { Code } from "../../runtime/pga/code.js";

export interface CircuitCode extends Code {
  /** Questions about the function can start from this, and so spare the sequence and its thread. */
  readonly netlist: Netlist;
}

const LONGEST_GATE = 10;

/** Gate g has the register `aux:(g + 1)` and the origin g. The sequence is written when it is first needed. */
export function loadCircuit(file: CircuitFile, format: CircuitFormat, budget: Budget): CircuitCode {
  const netlist = readCircuit(file, format, budget);
  const { noun, numbers, outputs, headerLine } = netlist;
  const { limits } = budget;
  let sequence: Sequence | undefined;
  return {
    netlist,
    get sequence() {
      sequence ??= new Projector(netlist).project();
      if (sequence.opcodes.length <= limits.instructions) return sequence;
      throw new LimitError("instructions", limits, { span: headerLine });
    },
    header: { ports: netlist.ports, services: [] },
    warnings: netlist.warnings,
    placeOf: (origin) => ({
      span: origin < numbers.length + outputs.length ? netlist.lineOf(origin) : headerLine,
      trail: [],
    }),
    variableOf: (auxNumber) =>
      auxNumber <= numbers.length
        ? { name: noun, index: numbers[auxNumber - 1], declaration: headerLine, instance: 1 }
        : undefined,
  };
}

class Projector {
  private readonly netlist: Netlist;
  private readonly code: SequenceBuilder;
  private origin = 0;

  constructor(netlist: Netlist) {
    this.netlist = netlist;
    const items = netlist.lefts.length + netlist.outputs.length;
    this.code = new SequenceBuilder(new Alphabet(), LONGEST_GATE * items + 1);
  }

  project(): Sequence {
    const { isXor, lefts, rights, outputs } = this.netlist;
    const { alphabet } = this.code;
    for (let gate = 0; gate < lefts.length; gate++, this.origin++)
      this.assign(alphabet.register(AUX, gate + 1), isXor[gate] === 1, lefts[gate], rights[gate]);
    for (let bit = 0; bit < outputs.length; bit++, this.origin++)
      this.assign(alphabet.register(OUT, bit + 1), false, outputs[bit], TRUE);
    this.add(HALT, 0);
    return this.code.finish();
  }

  /** XOR is `+x; #4; +y; #6; #3; -y` and AND is `+x; #3; y; #3; +y`, each before `#3; set:0; #2; set:1`. */
  private assign(target: number, isXor: boolean, left: number, right: number): void {
    if (left <= TRUE || right <= TRUE) {
      const constant = Math.min(left, right);
      const other = Math.max(left, right);
      const isCleared = !isXor && constant === FALSE;
      if (isCleared && other > TRUE) this.add(PLAIN, this.read(other));
      return this.copy(target, isCleared ? FALSE : isXor ? other ^ constant : other);
    }
    // Two reads of one register keep their order, so `x & !x` is always written as `!x & x`.
    if ((left ^ right) === 1 && left < right) return this.assign(target, isXor, right, left);
    this.test(left);
    if (isXor) {
      this.add(JUMP, 4);
      this.test(right);
      this.add(JUMP, 6);
    } else {
      this.add(JUMP, 3);
      this.add(PLAIN, this.read(right));
    }
    this.add(JUMP, 3);
    this.copy(target, isXor ? right ^ 1 : right);
  }

  private copy(target: number, literal: number): void {
    if (literal <= TRUE) return this.add(PLAIN, actionOf(target, literal === TRUE ? SET_1 : SET_0));
    this.test(literal);
    this.add(JUMP, 3);
    this.add(PLAIN, actionOf(target, SET_0));
    this.add(JUMP, 2);
    this.add(PLAIN, actionOf(target, SET_1));
  }

  /** Skips the next instruction if the literal is 0. */
  private test(literal: number): void {
    this.add(literal & 1 ? NEGATIVE_TEST : POSITIVE_TEST, this.read(literal));
  }

  private read(literal: number): number {
    const { alphabet } = this.code;
    const gateNumber = (literal >> 1) - this.netlist.inputCount;
    return actionOf(
      gateNumber > 0 ? alphabet.register(AUX, gateNumber) : alphabet.register(IN, literal >> 1),
      GET,
    );
  }

  private add(opcode: number, operand: number): void {
    this.code.add(opcode, operand, this.origin);
  }
}
