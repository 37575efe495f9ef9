// The behaviour of an instruction sequence with the service family that its header declares.

import type { Budget } from "../../lang/diagnostics/budget.js";
import type { Header } from "../pga/header.js";
import type { Sequence } from "../pga/sequence.js";
import { extract } from "../threads/extract.js";
import type { Thread } from "../threads/thread.js";
import { useBuiltin } from "./builtin/use.js";

/** |X| / S. */
export function behaviourOf(sequence: Sequence, header: Header, budget: Budget): Thread {
  return header.services.length === 0
    ? extract(sequence, budget)
    : useBuiltin(sequence, header.services, budget);
}
