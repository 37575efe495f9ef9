// Puts off Ctrl-C and its kin for the moment in which they would leave a damaged or a temporary file.
// Node runs a signal's listener only between turns of its event loop, so a listener is what holds the signal back.

import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** From here, a signal waits for `heedSignals` or `releaseSignals`. */
export function holdSignals(): void {
  if (!areHeld()) for (const signal of SIGNALS) process.on(signal, endBy);
}

/** Ends the process if a signal is waiting. */
export async function heedSignals(): Promise<void> {
  if (!areHeld()) return;
  // The first turn may already be past the point where Node looks for signals.
  await nextTurn();
  await nextTurn();
}

/** Ends the process if a signal is waiting, and lets later ones act at once. */
export async function releaseSignals(): Promise<void> {
  await heedSignals();
  stopListening();
}

function areHeld(): boolean {
  return process.listeners("SIGINT").includes(endBy);
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, endBy);
}

/** A shell leaves its loop only if the command died of the signal, not if it exited with that status. */
function endBy(signal: NodeJS.Signals): void {
  stopListening();
  process.kill(process.pid, signal);
}
