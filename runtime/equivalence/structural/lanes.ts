// Bit-parallel simulation: 32 runs of a thread in one pass over its nodes, one in each bit of a word: a lane.
//
// A register replies with its content, plus a bit of noise that depends only on its seed and on how many
// actions it has had. So transposition changes no reply, and an exchange inverts a register's replies and
// nothing else. A lane that reads a register before writing it has no such content, and proves nothing.

import { AUX, GET, IN, methodOf, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { assert } from "../../assert.js";
import type { SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "../../threads/thread.js";
import { UNORIENTED, type Colouring } from "./colouring.js";

/** How many of a register's first writes are recorded. */
export const WRITES = 4;

// A register's words, each with a bit for each lane. NOISE is a shift register of four words. WRITTEN + k has
// the lanes that wrote it more than k times, and VALUES + k what they wrote that time.
const CONTENT = 0;
const NOISE = 1;
export const WRITTEN = 5;
export const VALUES = 9;
export const READ = 13;
export const FIRST_READ_VALUE = 14;
export const READ_PARITY = 15;
export const WORDS = 16;

/** A branch is this much deeper than its twin before a run is steered into it, past a long comparison, say. */
export const STEERING_MARGIN = 8;
const STEERED_LANES = -0x10000;

export interface Pass {
  readonly salt: number;
  /** By symbol. */
  readonly seeds: Int32Array;
  /** Which registers reply with noise. The others reply as real ones do. */
  readonly noisy: "all" | "all but inputs" | "none";
  /** By node. It steers half the lanes into much deeper branches, which is not an invariant. */
  readonly heights?: Int32Array;
}

/** The memory for passes over some threads. It holds what the last pass found, whichever thread that was over. */
export class Lanes {
  /** WORDS for each symbol. */
  readonly words: Int32Array;
  /** By node, the lanes that get there. */
  private readonly reach: Int32Array;

  constructor(...threads: Thread[]) {
    this.words = new Int32Array(WORDS * Math.max(...threads.map(({ alphabet }) => alphabet.size)));
    this.reach = new Int32Array(Math.max(...threads.map(({ root }) => root)) + FIRST_ACTION_NODE);
  }

  /** The lanes of the last pass that ended in termination. */
  get terminated(): number {
    return this.reach[TERMINATION];
  }

  /** The lanes in which a register held 1 at the end of the last pass. */
  contentOf(symbol: SymbolId): number {
    return this.words[WORDS * symbol + CONTENT];
  }

  /** Makes a pass, and gives its sound lanes: those that read no unwritten register. */
  run(pass: Pass, thread: Thread): number {
    ASSERT: assert(
      thread.root < this.reach.length && WORDS * thread.alphabet.size <= this.words.length,
      "the lanes were made for this thread",
    );
    this.prepare(pass, thread);
    return ~this.walk(thread, pass.heights);
  }

  /**
   * Makes a pass and adds its sound lanes to the colours. A register that they do not touch keeps its colour.
   * Gives a hash of which lanes are sound, and which of those terminate.
   */
  recolour(colouring: Colouring, salt: number, noisy: Pass["noisy"]): number {
    const { words } = this;
    const sound = this.run({ salt, seeds: colouring.colours, noisy }, colouring.thread);
    const { registers, colours, references } = colouring;
    for (let index = 0; index < registers.length; index++) {
      const symbol = registers[index];
      const at = WORDS * symbol;
      const written = words[at + WRITTEN] & sound;
      if ((written | (words[at + READ] & sound)) === 0) continue;
      if (references[symbol] === UNORIENTED)
        references[symbol] = (words[at + VALUES] & written & -written) === 0 ? 0 : 1;
      let hash = mix(mix(colours[symbol], words[at + READ] & sound), words[at + READ_PARITY] & sound);
      hash = mix(hash, words[at + NOISE] & sound);
      for (let level = 0; level < WRITES; level++) {
        const lanes = words[at + WRITTEN + level] & sound;
        if (lanes === 0) break;
        hash = mix(mix(hash, lanes), (words[at + VALUES + level] ^ -references[symbol]) & lanes);
      }
      colours[symbol] = hash;
    }
    return mix(sound, this.terminated & sound);
  }

  private prepare({ salt, seeds, noisy }: Pass, thread: Thread): void {
    const { words } = this;
    const { kinds, size } = thread.alphabet;
    const [noisyInputs, noisyOthers] = [noisy === "all", noisy !== "none"];
    words.fill(0);
    this.reach.fill(0);
    for (let symbol = 0, at = 0; symbol < size; symbol++, at += WORDS) {
      const seed = mix(seeds[symbol], salt);
      if (kinds[symbol] === IN) words[at + CONTENT] = seed;
      if (!(kinds[symbol] === IN ? noisyInputs : noisyOthers)) continue;
      let noise = mix(seed, 0);
      for (let stage = 0; stage < 4; stage++) {
        words[at + NOISE + stage] = noise;
        noise = Math.imul(noise ^ (noise >>> 15), 0x2c1b3c6d);
        noise ^= noise >>> 16;
      }
    }
  }

  /** Returns the lanes that read an unwritten register. */
  private walk(thread: Thread, heights: Int32Array | undefined): number {
    const { words, reach } = this;
    const { actions, onTrue, onFalse, root } = thread;
    const { kinds } = thread.alphabet;
    let unsound = 0;
    reach[root] = -1;
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const lanes = reach[node];
      if (lanes === 0) continue;
      const symbol = symbolOf(actions[node]);
      const method = methodOf(actions[node]);
      const at = WORDS * symbol;
      if (method === GET) {
        if (kinds[symbol] === AUX) unsound |= lanes & ~words[at + WRITTEN];
        words[at + FIRST_READ_VALUE] |= words[at + CONTENT] & lanes & ~words[at + READ];
        words[at + READ] |= lanes;
        words[at + READ_PARITY] ^= lanes;
      } else write(words, at, lanes, -method | 0);
      const yes = onTrue[node];
      const no = onFalse[node];
      let replies = words[at + CONTENT] ^ nextNoise(words, at + NOISE, lanes);
      if (heights !== undefined && Math.abs(heights[yes] - heights[no]) > STEERING_MARGIN)
        replies = heights[yes] > heights[no] ? replies | STEERED_LANES : replies & ~STEERED_LANES;
      reach[yes] |= lanes & replies;
      reach[no] |= lanes & ~replies;
    }
    return unsound;
  }
}

function write(words: Int32Array, at: number, lanes: number, value: number): void {
  words[at + CONTENT] ^= (words[at + CONTENT] ^ value) & lanes;
  for (let level = 0, left = lanes; left !== 0 && level < WRITES; level++) {
    const first = left & ~words[at + WRITTEN + level];
    words[at + WRITTEN + level] |= first;
    words[at + VALUES + level] |= first & value;
    left ^= first;
  }
}

/** Steps a feedback shift register of period 15, in the given lanes only. */
function nextNoise(words: Int32Array, at: number, lanes: number): number {
  const first = words[at];
  const second = words[at + 1];
  const third = words[at + 2];
  const fourth = words[at + 3];
  words[at] = first ^ ((first ^ second) & lanes);
  words[at + 1] = second ^ ((second ^ third) & lanes);
  words[at + 2] = third ^ ((third ^ fourth) & lanes);
  words[at + 3] = fourth ^ ((fourth ^ first ^ second) & lanes);
  return first;
}
