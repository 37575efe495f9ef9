// What the `//!` lines of a compiled file say.

/** A named input or output. Ports take consecutive registers, in the order declared. */
export interface Port {
  readonly name: string;
  /** The number of bits. */
  readonly width: number;
  /** False for `input a;` and true for `input a[1];`. */
  readonly isArray: boolean;
  /** The lengths of a port that has two or more, as `[5, 64]` for `A[5][64]`. The last varies fastest. */
  readonly shape?: readonly number[];
}

export interface Ports {
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

/** One service of S in its initial state: the line `//! service FOCUS KIND name=value …`. */
export interface ServiceDeclaration {
  readonly focus: string;
  readonly kind: string;
  readonly bounds: Readonly<Record<string, number>>;
}

export interface Header {
  readonly ports?: Ports;
  readonly services: readonly ServiceDeclaration[];
  /** The bound on open calls, if it makes some path end in inaction. */
  readonly cuttingStackBound?: number;
}

/** `[5][64]` for `A[5][64]`, and nothing for a single bit. */
export function lengthsText({ width, isArray, shape = [width] }: Port): string {
  return isArray ? shape.map((length) => `[${length}]`).join("") : "";
}

/** The name of a port's bit at `position`, such as `carry`, `a[3]` or `A[2][17]`. */
export function portBitName({ name, width, isArray, shape = [width] }: Port, position: number): string {
  let indices = "";
  for (const length of isArray ? shape.toReversed() : []) {
    indices = `[${position % length}]${indices}`;
    position = Math.floor(position / length);
  }
  return name + indices;
}

/** The number of registers that these ports take. */
export function bitCount(ports: readonly Port[]): number {
  return ports.reduce((bits, port) => bits + port.width, 0);
}
