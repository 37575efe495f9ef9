// The behaviour of an instruction sequence with the service family that its header declares.

import type { Budget } from "../../lang/limits/budget.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Header } from "../pga/header.js";
import type { Sequence } from "../pga/sequence.js";
import { extract } from "../threads/extract.js";
import type { Thread } from "../threads/thread.js";
import { useBuiltin } from "./builtin/use.js";

/** |X| / S. `spanOf` gives a limit's error its place, from an element of `Sequence.origins`. */
export function behaviourOf(
  sequence: Sequence,
  header: Header,
  budget: Budget,
  spanOf?: (origin: number) => Span | undefined,
): Thread {
  return header.services.length === 0
    ? extract(sequence, budget, spanOf)
    : useBuiltin(sequence, header.services, budget, spanOf);
}
