// Compiles the first program with some of the pieces applied, and runs it on a few inputs.
// That is a guess at what the pieces keep, which is cheap enough to steer a search. It labels nothing.

import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import { mix } from "../../runtime/arrays.js";
import { loadSubject } from "../program/subject.js";
import type { Group } from "./links.js";
import type { Script } from "./script.js";
import { Version } from "./version.js";

/** What pieces seem to do, from the worst to the best. */
export const BROKEN = 0;
export const OTHER_RESULTS = 1;
export const SAME_RESULTS = 2;
export const SAME_STEPS = 3;

export interface Effect {
  readonly level: number;
  /** The steps that they add, over all the inputs. */
  readonly steps: number;
}

type Observation = { readonly level: number } | { readonly fingerprint: number; readonly steps: number };

/** Versions are kept until they have this many instructions together. */
const KEPT_INSTRUCTIONS = 8_000_000;
/** What a version takes besides, in instructions. */
const OVERHEAD = 50_000;
/** Half an edit can make a program huge. One that is this much larger than both ends counts as broken. */
const MOST_GROWTH = 16;
/** Reading a character of source costs as much as this many instructions. */
const CHARACTER_COST = 25;

export class Trials {
  readonly script: Script;
  readonly first: Version;
  readonly last: Version;
  /** Plain ones first, and later those that a proof has turned up. */
  readonly inputs: string[];
  /** What one trial costs, in instructions compiled. */
  readonly cost: number;
  private readonly versions = new Map<string, Version>();
  private readonly observations = new Map<string, Observation>();
  private readonly refuted = new Set<string>();

  constructor(script: Script, first: Version, last: Version) {
    this.script = script;
    this.first = first;
    this.last = last;
    const characters = first.subject.compiled!.origin.source.text.length;
    this.cost = Math.max(sizeOf(first), sizeOf(last)) + CHARACTER_COST * (characters + 1000);
    this.inputs = sampleInputs(first);
  }

  /** Undefined if it does not compile. With no piece or with all, it is the user's own program. */
  version(pieces: Group, budget: Budget): Version | undefined {
    if (pieces.length === 0) return this.first;
    if (pieces.length === this.script.pieces.length) return this.last;
    const key = keyOf(pieces);
    const version = this.versions.get(key) ?? this.compile(pieces, budget);
    if (version === undefined) return undefined;
    this.versions.delete(key);
    this.versions.set(key, version);
    let size = [...this.versions.values()].reduce((sum, each) => sum + sizeOf(each) + OVERHEAD, 0);
    for (const [oldKey, old] of this.versions) {
      if (size <= KEPT_INSTRUCTIONS || this.versions.size <= 2) break;
      this.versions.delete(oldKey);
      size -= sizeOf(old) + OVERHEAD;
    }
    return version;
  }

  /** What `pieces` do once `base`, which must be harmless, is applied. */
  effect(base: Group, pieces: Group, budget: Budget): Effect {
    if (this.refuted.has(stepKey(base, pieces))) return { level: OTHER_RESULTS, steps: 0 };
    const after = this.observe([...base, ...pieces], budget);
    if ("level" in after) return { level: after.level, steps: 0 };
    const before = this.observe(base, budget);
    if ("level" in before) return { level: SAME_RESULTS, steps: 0 };
    const level = before.fingerprint === after.fingerprint ? SAME_STEPS : SAME_RESULTS;
    return { level, steps: after.steps - before.steps };
  }

  /** Takes in that `pieces` proved less harmless than they seemed. `input` shows it, if one does. */
  refute(base: Group, pieces: Group, input?: string): void {
    this.refuted.add(stepKey(base, pieces));
    if (input === undefined || this.inputs.includes(input)) return;
    this.inputs.push(input);
    for (const [key, seen] of this.observations) if (!("level" in seen)) this.observations.delete(key);
  }

  private observe(pieces: Group, budget: Budget): Observation {
    const key = keyOf(pieces);
    if (!this.observations.has(key))
      this.observations.set(key, this.tryOut(this.version(pieces, budget), budget));
    return this.observations.get(key)!;
  }

  private tryOut(version: Version | undefined, budget: Budget): Observation {
    const { first, inputs } = this;
    if (version === undefined) return { level: BROKEN };
    if (!version.hasShapeOf(first) || inputs.some((input) => version.differsFrom(first, input, budget)))
      return { level: OTHER_RESULTS };
    const steps = inputs.reduce((sum, input) => sum + version.run(input, budget).steps, 0);
    return { fingerprint: version.fingerprint(budget), steps };
  }

  private compile(pieces: Group, budget: Budget): Version | undefined {
    const { source, ...options } = this.script.programWith(pieces);
    const instructions = Math.min(budget.limits.instructions, MOST_GROWTH * this.cost);
    try {
      return new Version(loadSubject(source, options, budget.portion(Infinity, { instructions })));
    } catch (error) {
      if (error instanceof PgacError) return undefined;
      throw error;
    }
  }
}

export function keyOf(pieces: Group): string {
  return Int32Array.from(pieces, ({ id }) => id)
    .sort()
    .join();
}

export function stepKey(base: Group, pieces: Group): string {
  return `${keyOf(base)}+${keyOf(pieces)}`;
}

function sizeOf({ subject }: Version): number {
  return subject.code.sequence.opcodes.length;
}

/** All zeros, all ones, and random bits at several odds: from 6 inputs for a large program to 64 for a small one. */
function sampleInputs(version: Version): string[] {
  const { inputs } = version.subject.shape;
  const count = Math.max(6, Math.min(64, Math.floor(2e6 / (sizeOf(version) + inputs))));
  const samples = Array.from({ length: count }, (_, seed) => {
    const eighths = seed < 2 ? 8 * seed : [4, 4, 4, 1, 7][(seed - 2) % 5];
    return Array.from({ length: inputs }, (_, bit) => Number(mix(mix(seed, 7), bit) >>> 29 < eighths)).join(
      "",
    );
  });
  return [...new Set(samples)];
}
