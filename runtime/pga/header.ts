// What the `//!` lines of a compiled file say.

/** A named input or output. Ports take consecutive registers, in the order declared. */
export interface Port {
  readonly name: string;
  /** The number of bits. */
  readonly width: number;
  /** False for `input a;` and true for `input a[1];`. */
  readonly isArray: boolean;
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

/** The number of registers that these ports take. */
export function bitCount(ports: readonly Port[]): number {
  return ports.reduce((bits, port) => bits + port.width, 0);
}
