// What each register is given over many runs, as hashes by which to pair the registers of two threads.
//
// One pass over the nodes makes 32 runs, one in each bit of a word. A hash covers only a register's first
// writes, so it does not change when the two threads part later on.

import { AUX, GET, IN, methodOf, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";

/** How many of a register's first writes are recorded. */
export const WRITES = 4;
/** A branch is this much deeper than its twin before a run is steered into it, past a long comparison, say. */
export const STEERING_MARGIN = 8;

const STEERED_RUNS = 0xffff0000;
// A register's words: its content, a shift register of noise, and which runs did what with which value.
const [CONTENT, NOISE, WRITTEN, VALUES, READ, READ_VALUE, READ_PARITY, WORDS] = [0, 1, 5, 9, 13, 14, 15, 16];

/** By symbol. The hashes are relative to the polarity, so an exchange keeps them. */
export interface Key {
  readonly hashes: Int32Array;
  readonly polarities: Int8Array;
  /** 1 where the values depend on the run. Constants say little about who is whose partner. */
  readonly varies: Uint8Array;
}

export interface Signatures {
  /** The first write, the first two, and so on. */
  readonly prefixes: readonly Key[];
  /** Those writes, and the reads too. */
  readonly whole: Key;
  /** What the first read finds, which a dead store does not change. */
  readonly firstRead: Key;
}

/** With `noisy`, each action on a register gets a reply of its own, which tells apart even copies of one bit. */
export function signaturesOf(
  thread: Thread,
  heights: Int32Array,
  noisy: boolean,
  passes: number,
): Signatures {
  const { size } = thread.alphabet;
  const polarities = new Int8Array(size).fill(-1);
  const key = (own = polarities): Key => ({
    hashes: new Int32Array(size),
    polarities: own,
    varies: new Uint8Array(size),
  });
  const signatures = {
    prefixes: Array.from({ length: WRITES }, () => key()),
    whole: key(),
    firstRead: key(polarities.slice()),
  };
  const [words, reach] = [new Int32Array(WORDS * size), new Int32Array(heights.length)];
  for (let salt = 1; salt <= passes; salt++) {
    prepare(thread, words.fill(0), salt, noisy);
    runAll(thread, heights, words, reach.fill(0));
    for (let symbol = 0; symbol < size; symbol++) record(signatures, symbol, words);
  }
  return signatures;
}

function prepare({ alphabet }: Thread, words: Int32Array, salt: number, noisy: boolean): void {
  for (let symbol = 0; symbol < alphabet.size; symbol++) {
    const kind = alphabet.kinds[symbol];
    const seed = mix(mix(salt, kind), kind === AUX ? 0 : alphabet.numbers[symbol] | 0);
    if (kind === IN) words[WORDS * symbol + CONTENT] = seed;
    for (let stage = 0; noisy && stage < 4; stage++) words[WORDS * symbol + NOISE + stage] = mix(seed, stage);
  }
}

function runAll(thread: Thread, heights: Int32Array, words: Int32Array, reach: Int32Array): void {
  const { actions, onTrue, onFalse, root } = thread;
  reach[root] = -1;
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    const runs = reach[node];
    if (runs === 0) continue;
    const at = WORDS * symbolOf(actions[node]);
    const method = methodOf(actions[node]);
    if (method === GET) {
      words[at + READ_VALUE] |= words[at + CONTENT] & runs & ~words[at + READ];
      words[at + READ] |= runs;
      words[at + READ_PARITY] ^= runs;
    } else write(words, at, runs, -method);
    const yes = onTrue[node];
    const no = onFalse[node];
    let replies = words[at + CONTENT];
    if (yes !== no) replies ^= nextNoise(words, at + NOISE, runs);
    if (heights[yes] - heights[no] > STEERING_MARGIN) replies |= STEERED_RUNS;
    else if (heights[no] - heights[yes] > STEERING_MARGIN) replies &= ~STEERED_RUNS;
    reach[yes] |= runs & replies;
    reach[no] |= runs & ~replies;
  }
}

function write(words: Int32Array, at: number, runs: number, value: number): void {
  words[at + CONTENT] ^= (words[at + CONTENT] ^ value) & runs;
  for (let level = 0, left = runs; left !== 0 && level < WRITES; level++) {
    const first = left & ~words[at + WRITTEN + level];
    words[at + WRITTEN + level] |= first;
    words[at + VALUES + level] |= first & value;
    left ^= first;
  }
}

/** Steps a feedback shift register of period 15, in the given runs only. */
function nextNoise(words: Int32Array, at: number, runs: number): number {
  const noise = words[at];
  const feedback = noise ^ words[at + 1];
  for (let stage = at; stage < at + 3; stage++) words[stage] ^= (words[stage] ^ words[stage + 1]) & runs;
  words[at + 3] ^= (words[at + 3] ^ feedback) & runs;
  return noise;
}

function record({ prefixes, whole, firstRead }: Signatures, symbol: number, words: Int32Array): void {
  const at = WORDS * symbol;
  let hash = 0;
  let varies = 0;
  for (let level = 0; level < WRITES; level++) {
    hash = fold(prefixes[level], symbol, hash, words[at + WRITTEN + level], words[at + VALUES + level]);
    varies = prefixes[level].varies[symbol] |= varies;
  }
  whole.hashes[symbol] = mix(mix(whole.hashes[symbol], hash), words[at + READ_PARITY]);
  whole.varies[symbol] = 1;
  fold(firstRead, symbol, 0, words[at + READ], words[at + READ_VALUE]);
}

function fold(key: Key, symbol: number, earlier: number, runs: number, values: number): number {
  if (key.polarities[symbol] < 0 && runs !== 0)
    key.polarities[symbol] = (values & runs & -runs) === 0 ? 0 : 1;
  const relative = (key.polarities[symbol] === 1 ? ~values : values) & runs;
  if (relative !== 0 && relative !== runs) key.varies[symbol] = 1;
  return (key.hashes[symbol] = mix(mix(key.hashes[symbol] ^ earlier, runs), relative));
}
