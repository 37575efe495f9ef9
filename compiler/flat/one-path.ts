// The contents of the registers along one run. Given these, the expansion follows only the replies that the run
// gets, so its cost is that of the run and not that of all paths.
//
// The addresses are its own: a `var` takes the next free ones when it is declared.

import { grown } from "../../runtime/arrays.js";
import type { CallSite, Slot, Variable } from "../ir/ir.js";

/** Higher addresses go in a set, since a `var` may be huge and hardly touched. */
const MOST_DENSE = 1 << 28;

export class OnePath {
  private contents: Uint8Array;
  private readonly farOnes = new Set<number>();
  private nextFree: number;
  /** Beside each slot of a `var` or a register parameter, the address of its first register. */
  private addresses = new Float64Array(64);

  /** The other registers start at 0. */
  constructor(inputs: Uint8Array, firstAuxAddress: number) {
    this.contents = grown(inputs, firstAuxAddress);
    this.nextFree = firstAuxAddress;
  }

  declare(slot: Slot, frame: number, length: number): void {
    this.setAddress(frame + slot.index, this.nextFree);
    this.nextFree += length;
  }

  /** `starts` has the start of each register argument within its variable. */
  enter({ args }: CallSite, starts: readonly number[], callerFrame: number, frame: number): void {
    let [cell, position] = [frame, 0];
    for (const argument of args) {
      if (argument.kind !== "nat")
        this.setAddress(cell, this.addressOf(argument.registers.variable, callerFrame) + starts[position++]);
      cell += argument.kind === "bits" ? 2 : 1;
    }
  }

  /** Reads the register, or writes `value` to it, and gives the reply. */
  reply(variable: Variable, start: number, frame: number, value: boolean | undefined): boolean {
    const address = this.addressOf(variable, frame) + start;
    if (value === undefined)
      return address < MOST_DENSE ? this.contents[address] === 1 : this.farOnes.has(address);
    if (address >= MOST_DENSE) this.farOnes[value ? "add" : "delete"](address);
    else {
      if (address >= this.contents.length) this.contents = grown(this.contents, address + 1);
      this.contents[address] = Number(value);
    }
    return value;
  }

  private addressOf(variable: Variable, frame: number): number {
    return "slot" in variable ? this.addresses[frame + variable.slot.index] : variable.address;
  }

  private setAddress(cell: number, address: number): void {
    if (cell >= this.addresses.length) this.addresses = grown(this.addresses, cell + 1);
    this.addresses[cell] = address;
  }
}
