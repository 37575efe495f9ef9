// Nodes, symbols and actions are all small integers, and these types keep one from being passed as another.
//
// A plain number fits each of them, so loop counters and arithmetic need no casts. But `symbolOf(node)` or
// `builder.finish(symbol)` does not compile. The types leave no trace in the built code.

declare const kind: unique symbol;

export type Id<Kind extends string> = number & { readonly [kind]?: Kind };

/** A subthread: a place in the columns of a `Thread`. */
export type NodeId = Id<"node">;
/** A register, or a foreign instruction: a place in the columns of an `Alphabet`. */
export type SymbolId = Id<"symbol">;
/** A symbol with a method. */
export type ActionId = Id<"action">;

/** An `Int32Array` whose elements are ids of one kind. */
export interface Column<Element extends number> extends Int32Array {
  [index: number]: Element;
  [Symbol.iterator](): ArrayIterator<Element>;
}
