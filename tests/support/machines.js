// Random machines with loops, in the form of tests/oracle/loops.js, and changes to them.

export const AUXILIARY = ["aux:1", "aux:2"];
const METHODS = { in: ["get"], aux: ["get", "set:0", "set:1"], out: ["set:0", "set:1"] };

function randomAction(random, registers) {
  const register = random.pick(registers);
  return { register, method: random.pick(METHODS[register.split(":")[0]]) };
}

/** Most edges go on to the next state, so that there are stretches to reorder. */
export function randomMachine(
  random,
  registers = ["in:1", "out:1", ...AUXILIARY],
  size = 2 + random.below(5),
) {
  const anywhere = () => (random.chance(0.25) ? random.pick(["S", "S", "D"]) : random.below(size));
  return Array.from({ length: size }, (_, index) => {
    const onward = index + 1 < size ? index + 1 : anywhere();
    const next = random.chance(0.6) ? [onward, onward] : random.shuffled([onward, anywhere()]);
    return { ...randomAction(random, registers), next };
  });
}

/** One use of the paper's transposition axiom at some state, if it fits anywhere. It keeps the paths. */
export function transposed(machine, random) {
  for (const index of random.shuffled([...machine.keys()])) {
    const own = machine[index];
    const [no, yes] = own.next.map((next) => machine[next]);
    if (
      !no ||
      !yes ||
      no.register !== yes.register ||
      no.method !== yes.method ||
      no.register === own.register
    )
      continue;
    const added = [0, 1].map((reply) => ({ ...own, next: [no.next[reply], yes.next[reply]] }));
    return [...machine.with(index, { ...no, next: [machine.length, machine.length + 1] }), ...added];
  }
  return machine;
}

/** One state gets another action, or two states exchange theirs. */
export function mutated(machine, random) {
  const [i, j] = [random.below(machine.length), random.below(machine.length)];
  const withAction = (list, index, { register, method }) =>
    list.with(index, { ...list[index], register, method });
  if (i === j)
    return withAction(
      machine,
      i,
      randomAction(
        random,
        machine.map(({ register }) => register),
      ),
    );
  return withAction(withAction(machine, i, machine[j]), j, machine[i]);
}
