// Ways to sort a list into sets, and to pick sets from it.

/** The connected components among `items`, each in the order of `items`. */
export function components<Item>(
  items: readonly Item[],
  neighbours: (item: Item) => Iterable<Item>,
): Item[][] {
  const homes = new Map<Item, Item[] | null>(items.map((item) => [item, null]));
  const found: Item[][] = [];
  for (const item of items) {
    if (homes.get(item) === null) {
      found.push([]);
      for (const reached of closure([item], (each) =>
        [...neighbours(each)].filter((next) => homes.has(next)),
      ))
        homes.set(reached, found.at(-1)!);
    }
    homes.get(item)!.push(item);
  }
  return found;
}

export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const reached = new Set(start);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** The items under each of their keys. */
export function gather<Item, Key>(items: Iterable<Item>, keysOf: (item: Item) => Iterable<Key>): Item[][] {
  const lists = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) {
      if (!lists.has(key)) lists.set(key, []);
      lists.get(key)!.push(item);
    }
  }
  return [...lists.values()];
}

/** The subsets of one size, each in the order of `items`. */
export function* subsets<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size === 0) return yield [];
  for (let last = size - 1; last < items.length; last++)
    for (const rest of subsets(items.slice(0, last), size - 1)) yield [...rest, items[last]];
}

export function without<Item>(items: readonly Item[], others: Iterable<Item>): Item[] {
  const excluded = new Set(others);
  return items.filter((item) => !excluded.has(item));
}
