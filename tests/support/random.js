/** A fixed seed makes every failure repeatable. SEED=n explores other cases. */
export const SEED = Number(process.env.SEED ?? 1);

/** A small seeded generator (xorshift32), for workloads too large for fast-check to build and shrink. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    for (let warmUp = 0; warmUp < 8; warmUp++) this.fraction();
  }

  fraction() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (Math.imul(this.state, 0x2545f491) >>> 0) / 2 ** 32;
  }

  below(bound) {
    return Math.floor(this.fraction() * bound);
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  shuffled(items) {
    const result = [];
    for (const item of items) {
      const slot = this.below(result.length + 1);
      result.push(result[slot]);
      result[slot] = item;
    }
    return result;
  }
}
