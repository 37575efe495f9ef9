// One line on a terminal that says what is being done, once the work has taken a second.

import { isTerminal, STANDARD_ERROR, writeError } from "./streams.js";

const QUIET_MILLISECONDS = 1000;
const MILLISECONDS_BETWEEN_UPDATES = 200;
const ERASE_LINE = "\r\x1b[K";

export class Progress {
  private readonly start = Date.now();
  private nextUpdate = this.start + QUIET_MILLISECONDS;
  private isShown = false;

  readonly report = (phase: string): void => {
    const now = Date.now();
    if (now < this.nextUpdate) return;
    this.isShown ||= isTerminal(STANDARD_ERROR);
    this.nextUpdate = this.isShown ? now + MILLISECONDS_BETWEEN_UPDATES : Infinity;
    if (this.isShown) writeError(`${ERASE_LINE}${phase}… ${((now - this.start) / 1000).toFixed(1)} s`);
  };

  clear(): void {
    if (this.isShown) writeError(ERASE_LINE);
    this.isShown = false;
  }
}
