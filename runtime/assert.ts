// Invariants that the tests check. Write each as a labelled statement:
//
//   ASSERT: assert(onTrue < node, "a node comes after its children");
//
// The tests run the source as it stands. The build drops every statement with that label, its condition
// included, so an assertion may be costly or stand in a hot loop. It must have no effect of its own.

export function assert(holds: boolean, invariant: string): void {
  if (!holds) throw new Error(`broken invariant: ${invariant}`);
}
