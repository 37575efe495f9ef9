// Random inputs, and then inputs aimed at the conjunctions that those never made true, such as a wide
// comparison. Aiming works back from the gate without backtracking. It may miss, which only costs a trial.

import type { Budget } from "../../../lang/limits/budget.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import type { Found } from "./stage.js";
import { Simulator } from "./simulate.js";

const RANDOM_ROUNDS = 8;
const MOST_TRIALS = 256;
/** To make a target true is often not enough: its effect must reach a root, on inputs that aiming has fixed. */
const MOST_TRIALS_A_TARGET = 16;
const MOST_CHOICES = 4096;

export function simulate(cone: Cone, budget: Budget): Cone | Found {
  const { circuit } = cone;
  const simulator = new Simulator(cone, 16, budget);
  const { values, words } = simulator;
  const wasTrue = new Int32Array(circuit.size);
  let found = simulator.runRandom(RANDOM_ROUNDS, () => {
    for (let node = 0, at = 0; node < wasTrue.length; node++) {
      for (let word = 0; word < words; word++) wasTrue[node] |= values[at++];
    }
    return true;
  });
  const targets = found ? [] : trialsFor(targetsAmong(circuit, wasTrue));
  while (!found && targets.length > 0) {
    targets.splice(0, words).forEach((target, word) => {
      const wanted = aim(circuit, target, () => simulator.randomWord() & 1, budget);
      for (const variable of simulator.variables) {
        const bit = wanted.get(variable);
        values[variable * words + word] = bit === undefined ? simulator.randomWord() : -bit;
      }
    });
    found = simulator.run();
  }
  return found ?? cone;
}

/** The conjunctions that were never true and are not part of a larger one. */
function targetsAmong(circuit: Circuit, wasTrue: Int32Array): number[] {
  const isPart = new Uint8Array(2 * circuit.size);
  const targets = [];
  for (let node = circuit.size - 1; node > 0; node--) {
    if (wasTrue[node] !== 0 || !circuit.isAnd(node)) continue;
    if (!isPart[2 * node]) targets.push(node);
    isPart[circuit.left(node)] = isPart[circuit.right(node)] = 1;
  }
  return targets;
}

/** An even sample of many targets, or a few of them several times each. */
function trialsFor(targets: readonly number[]): number[] {
  const length = Math.min(MOST_TRIALS, MOST_TRIALS_A_TARGET * targets.length);
  return Array.from({ length }, (_, trial) => targets[Math.floor((trial * targets.length) / length)]);
}

/** By node, values that should make `target` true. What is forced is settled before anything is chosen. */
function aim(circuit: Circuit, target: number, coin: () => number, budget: Budget): Map<number, number> {
  const wanted = new Map<number, number>();
  const [forced, choices] = [[2 * target], [] as number[]];
  const valueOf = (literal: number): number | undefined =>
    wanted.has(literal >> 1) ? wanted.get(literal >> 1)! ^ (literal & 1) : undefined;
  for (let chosen = 0; ; chosen++) {
    for (let literal = forced.pop(); literal !== undefined; literal = forced.pop()) {
      budget.tick(8);
      const node = literal >> 1;
      if (wanted.has(node)) continue;
      wanted.set(node, (literal & 1) ^ 1);
      if (circuit.isAnd(node) && (literal & 1) === 0) forced.push(circuit.left(node), circuit.right(node));
      else if (circuit.isGate(node)) choices.push(node);
    }
    if (chosen === choices.length || chosen === MOST_CHOICES) return wanted;
    const gate = choices[chosen];
    const [left, right] = [circuit.left(gate), circuit.right(gate)];
    const [x, y] = [valueOf(left), valueOf(right)];
    if (circuit.isXor(gate)) {
      const bit = x ?? (y === undefined ? coin() : y ^ wanted.get(gate)!);
      forced.push(left ^ bit ^ 1, right ^ bit ^ wanted.get(gate)! ^ 1);
    } else if (x !== 0 && y !== 0) forced.push((x === undefined && (y === 1 || coin()) ? left : right) ^ 1);
  }
}
