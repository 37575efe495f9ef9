// Numbers the states of a service family, so that paths which reach the same state can join.
//
// A state is a shared binary tree with a service at each leaf. So a step costs the logarithm of the number
// of services, and equal states have equal numbers.

import { PairTable } from "../pair-table.js";
import type { Service } from "./service.js";

export class Configurations {
  readonly initial: number;
  private readonly height: number;
  private readonly trees = new PairTable();
  private readonly services: Service[] = [];
  /** By slot, since a key need only tell apart the states of one service. */
  private readonly numbersByKey: Map<string, number>[];

  /** Each service has its index as its slot. */
  constructor(services: readonly Service[]) {
    this.numbersByKey = services.map(() => new Map());
    let level = services.map((service, slot) => this.numberOf(slot, service));
    let height = 0;
    for (; level.length > 1; height++) {
      const below = level;
      level = Array.from({ length: Math.ceil(below.length / 2) }, (_, index) =>
        this.trees.intern(below[2 * index], below[2 * index + 1] ?? 0),
      );
    }
    this.height = height;
    this.initial = level[0] ?? 0;
  }

  /** The number of distinct service states met. */
  get serviceCount(): number {
    return this.services.length;
  }

  service(configuration: number, slot: number): Service {
    let tree = configuration;
    for (let level = this.height - 1; level >= 0; level--) {
      tree = ((slot >> level) & 1 ? this.trees.seconds : this.trees.firsts).items[tree];
    }
    return this.services[tree];
  }

  withService(configuration: number, slot: number, service: Service): number {
    return this.replace(configuration, this.height - 1, slot, this.numberOf(slot, service));
  }

  private replace(tree: number, level: number, slot: number, leaf: number): number {
    if (level < 0) return leaf;
    const first = this.trees.firsts.items[tree];
    const second = this.trees.seconds.items[tree];
    return (slot >> level) & 1
      ? this.trees.intern(first, this.replace(second, level - 1, slot, leaf))
      : this.trees.intern(this.replace(first, level - 1, slot, leaf), second);
  }

  private numberOf(slot: number, service: Service): number {
    const { key } = service;
    let number = this.numbersByKey[slot].get(key);
    if (number === undefined) this.numbersByKey[slot].set(key, (number = this.services.push(service) - 1));
    return number;
  }
}
