// Computational trace equivalence, ≡ct: the same tracked behaviour for every content of the inputs.

export { pruneRepeatedReads } from "./trace/prune.js";
