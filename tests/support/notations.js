// Random programs of PGLB to PGLEcw, as lists of their instructions' texts.

export const NOTATION_NAMES = ["pglb", "pglc", "pgld", "pgldg", "pgle", "pglec", "pglecw"];

export function randomListing(name, random, actions = ["a", "b", "in:1.get", "aux:1.set:0"]) {
  const level = NOTATION_NAMES.indexOf(name);
  const test = () => random.pick(["+", "-"]) + random.pick(actions);
  const label = () => `L${random.below(4)}`;
  const leave = () => (random.chance(0.25) ? "!" : `##${label()}`);
  const several = (depth) =>
    Array.from({ length: random.below(4) }, () => random.pick(forms)(depth + 1)).flat();
  const nested = (make) => (depth) => (depth > 2 ? [] : make(() => several(depth)));
  const relative = () => [`${random.pick(["#", "\\#"])}${random.below(7)}`];
  const forms = [
    () => [random.pick(actions)],
    () => (level < 4 ? [test()] : [test(), leave()]),
    ...([
      [relative, () => (random.chance(0.3) ? ["!"] : relative())],
      [relative],
      [() => [`##${random.below(12)}`]],
    ].at(level) ?? [() => [label()], () => [random.pick([label, leave])()]]),
    ...(level >= 5
      ? [nested((body) => [`${test()}{`, ...body(), ...(random.chance(0.5) ? ["}{", ...body()] : []), "}"])]
      : []),
    ...(level >= 6 ? [nested((body) => [`${random.chance(0.7) ? test() : ""}{*`, ...body(), "*}"])] : []),
  ];
  return Array.from({ length: 1 + random.below(9) }, () => random.pick(forms)(0)).flat();
}
