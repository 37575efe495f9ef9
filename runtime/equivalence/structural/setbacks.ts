// The failed choices of one level that are worth not repeating. Confirming a symmetry costs a pass, so a failure
// must have cost as much.

import type { Image } from "../renaming.js";

export interface Setback {
  readonly choice: Image;
  readonly cost: number;
}

export class Setbacks {
  /** Of the choices that failed only after a descent, the costliest and a recent one. */
  deep: Setback[] = [];
  /** The latest of the other failures, with the cost of all of them since `takeShallow` last gave one. */
  private shallow: Setback | undefined;
  private readonly pass: number;

  constructor(pass: number) {
    this.pass = pass;
  }

  add(choice: Image, cost: number, hadSurvived: boolean): void {
    if (!hadSurvived || cost < this.pass) this.shallow = { choice, cost: cost + (this.shallow?.cost ?? 0) };
    else if (this.deep.length > 0 && this.deep[0].cost > cost) this.deep[1] = { choice, cost };
    else this.deep = [{ choice, cost }, ...this.deep.slice(0, 1)];
  }

  takeShallow(): Setback | undefined {
    const { shallow } = this;
    if (shallow === undefined || shallow.cost < this.pass) return undefined;
    this.shallow = undefined;
    return shallow;
  }
}
