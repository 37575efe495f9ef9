// ≡t as equality of sets of paths, and ≅sa by trying every renaming. It reaches larger threads than the
// literal closure, which the tests hold it against. On the possible paths alone it is the relation `steps`.

function pathsOf(tree) {
  if (typeof tree === "string") return [{ leaf: tree, events: [] }];
  const [focus, method] = tree[0].split(".");
  return [1, 0].flatMap((reply) =>
    pathsOf(tree[2 - reply]).map(({ leaf, events }) => ({
      leaf,
      events: [{ focus, method, reply }, ...events],
    })),
  );
}

/** The paths on which each register replies its content. One that is read before it is written has either bit. */
function possiblePathsOf(tree, contents = {}, events = []) {
  if (typeof tree === "string") return [{ leaf: tree, events }];
  const [focus, method] = tree[0].split(".");
  const content = method === "get" ? contents[focus] : Number(method.at(-1));
  return (content === undefined ? [1, 0] : [content]).flatMap((reply) =>
    possiblePathsOf(tree[2 - reply], { ...contents, [focus]: reply }, [...events, { focus, method, reply }]),
  );
}

function pathKey({ leaf, events }, mapping) {
  const words = new Map();
  for (const { focus, method, reply } of events) {
    const { to, exchanged } = mapping.get(focus) ?? { to: focus, exchanged: 0 };
    const letter = method === "get" ? "g" : Number(method.at(-1)) ^ exchanged;
    words.set(to, `${words.get(to) ?? to + "="}${letter}${reply ^ exchanged}`);
  }
  return `${leaf} ${[...words.values()].toSorted((x, y) => (x < y ? -1 : 1)).join(" ")}`;
}

function* mappings(from, to) {
  if (from.length === 0) {
    yield [];
    return;
  }
  for (const image of to) {
    const others = to.filter((focus) => focus !== image);
    for (const rest of mappings(from.slice(1), others)) {
      for (const exchanged of [0, 1]) yield [[from[0], { to: image, exchanged }], ...rest];
    }
  }
}

export class PathOracle {
  constructor(a, b, { possibleOnly = false } = {}) {
    this.paths = [a, b].map((tree) => (possibleOnly ? possiblePathsOf(tree) : pathsOf(tree)));
    this.keys = new Set(this.paths[1].map((path) => pathKey(path, new Map())));
  }

  /** Whether the mapping, from focus to `{ to, exchanged }`, gives the two the same paths. */
  accepts(mapping = new Map()) {
    return (
      this.paths[0].length === this.keys.size &&
      this.paths[0].every((path) => this.keys.has(pathKey(path, mapping)))
    );
  }

  acceptsSomeMapping() {
    const [from, to] = this.paths.map((paths) =>
      [...new Set(paths.flatMap(({ events }) => events.map(({ focus }) => focus)))].filter((focus) =>
        focus.startsWith("aux"),
      ),
    );
    if (from.length !== to.length) return false;
    for (const mapping of mappings(from, to)) if (this.accepts(new Map(mapping))) return true;
    return false;
  }
}
