// A template is the body of a proc with its naturals worked out: loops are unrolled, branches on naturals are
// gone, and registers are offsets from a parameter or from the call's own base. Calls refer to other templates.
// All calls with equal naturals at one depth share a template, so each is evaluated once.
//
// For `proc set(z: bits, k: nat) { z[k] = 1; }`, the calls `set(t[0..4], 2)` and `set(u[4..8], 2)` share the
// template "write 1 at offset 2 of z". Each call's record says where its z starts: at 0 of t, or at 4 of u.

import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { grown } from "../../runtime/arrays.js";
import type { IrProc, IrProgram } from "../ir/ir.js";
import { TupleTable } from "./tuples.js";

/** No node, or no round. */
export const NONE = 0;
/** An edge to one of these two nodes leaves the template. */
export const RETURN_TRUE = 1;
export const RETURN_FALSE = 2;
const FIRST_NODE = 3;

/** A template's key is (proc, depth, parameters…). For `set` above, with a `var` for z: (1, 1, AUX, 4, 2). */
export const FIRST_PARAMETER = 2;

/** A call's record is (template, offset of the callee's registers, start of each register argument…). */
export const CALL_OFFSET = 1;
export const FIRST_START = 2;

export interface Template {
  /** Its number in `Expansion.keys`. */
  readonly id: number;
  readonly proc: IrProc;
  /** The number of open calls, this one included. It is 0 for an operator, which the stack bound leaves alone. */
  readonly depth: number;
  /** A node that stands for no step. Its true edge leads to where the template begins. */
  readonly start: number;
  /** The last node, from which `Nodes.previous` leads through all others. */
  last: number;
  /** A call's registers are its own, and then those of each call that it makes. */
  ownRegisters: number;
  calleeRegisters: number;
  /** How many nodes it has with all its calls inlined and nothing shared. */
  inlinedNodes: number;
  /** The most frames that it needs at once, with its own and those of operators. */
  frames: number;
  returnsTrue: boolean;
  returnsFalse: boolean;
}

/** The reads, writes, declarations, calls and stops of all templates. */
export class Nodes {
  size = FIRST_NODE;
  steps = new Int32Array(16);
  rounds = new Int32Array(16);
  previous = new Int32Array(16);
  /**
   * For an access, the register's position in its port or parameter, or among the template's own registers.
   * For a declaration, that of its first register. For a call, its record, or -1 if the stack bound cuts it.
   */
  operands = new Float64Array(16);
  /** The successor by edge: `2 * node` on true, and `2 * node + 1` on false. */
  edges = new Int32Array(32);

  add(step: number, round: number, previous: number, operand: number): number {
    const node = this.size++;
    if (node === this.steps.length) this.grow(4 * node);
    this.steps[node] = step;
    this.rounds[node] = round;
    this.previous[node] = previous;
    this.operands[node] = operand;
    return node;
  }

  /** Copying costs time, and room that is never touched does not. */
  private grow(capacity: number): void {
    this.steps = grown(this.steps, capacity);
    this.rounds = grown(this.rounds, capacity);
    this.previous = grown(this.previous, capacity);
    this.operands = grown(this.operands, capacity);
    this.edges = grown(this.edges, 2 * capacity);
  }
}

/** The values of loop counters. Each round points to that of the loop around it. */
export class Rounds {
  private size = NONE + 1;
  outer = new Int32Array(16);
  values = new Float64Array(16);

  add(outer: number, value: number): number {
    if (this.size === this.outer.length) {
      this.outer = grown(this.outer);
      this.values = grown(this.values);
    }
    this.outer[this.size] = outer;
    this.values[this.size] = value;
    return this.size++;
  }
}

export class Expansion {
  readonly ir: IrProgram;
  /** The first is the top level. */
  readonly templates: Template[] = [];
  readonly keys = new TupleTable();
  readonly nodes = new Nodes();
  readonly rounds = new Rounds();
  readonly callRecords: number[] = [];
  /** By step, whether any path gets there. */
  readonly reached: Uint8Array;
  /** By proc, whether a call of it is ever open inside another. */
  readonly recursive: Uint8Array;
  /** One for each call in the text that meets the stack bound. */
  readonly cuts: Diagnostic[] = [];
  /** One for each look-up in the text that may pass the end. */
  readonly warnings: Diagnostic[] = [];
  /** By the node of its declaration, the lengths of each `var` that has several. */
  readonly shapes = new Map<number, readonly number[]>();
  deepestStack = 0;

  constructor(ir: IrProgram) {
    this.ir = ir;
    this.reached = new Uint8Array(ir.steps.length);
    this.recursive = new Uint8Array(ir.procs.length);
  }

  /** An empty template for the key that was interned last. */
  addTemplate(proc: IrProc, depth: number): Template {
    const template = {
      id: this.templates.length,
      proc,
      depth,
      start: this.nodes.add(-1, NONE, NONE, 0),
      last: NONE,
      ownRegisters: 0,
      calleeRegisters: 0,
      inlinedNodes: 0,
      frames: 1,
      returnsTrue: false,
      returnsFalse: false,
    };
    this.templates.push(template);
    this.deepestStack = Math.max(this.deepestStack, depth);
    return template;
  }
}
