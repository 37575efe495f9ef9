// The relations `steps` and `function` by running two threads on every input and every content of the registers
// that they read unwritten. It tries renamings of those registers only, so it reaches whole programs.

import { FIRST_ACTION_NODE, TERMINATION } from "../../runtime/threads/thread.js";

const isAuxiliary = (focus) => focus.startsWith("aux");
const byText = (one, other) => one.localeCompare(other);
const inverted = (word) => word.replace(/[01]/g, (bit) => 1 - bit);

/**
 * By focus the methods and replies of one run. `initial` gives what a register holds before its first action.
 * `actions` keeps what has been parsed of one thread.
 */
export function runOf(thread, initial, actions = []) {
  const words = new Map();
  let [node, steps] = [thread.root, 0];
  for (; node >= FIRST_ACTION_NODE; steps++) {
    const [focus, method] = (actions[node] ??= thread.alphabet.actionText(thread.actions[node]).split("."));
    const word = words.get(focus) ?? "";
    const reply = Number(method === "get" ? (word.at(-1) ?? initial(focus)) : method.at(-1));
    words.set(focus, word + method[0] + reply);
    node = reply === 1 ? thread.onTrue[node] : thread.onFalse[node];
  }
  return { words, steps, terminates: node === TERMINATION };
}

/** Every run of a thread: by input, and then by the content of `unwritten`, whose first register is the lowest bit. */
export class AllRuns {
  unwritten = [];

  constructor(thread, inputBits) {
    const actions = [];
    for (let known = -1; known < this.unwritten.length;) {
      known = this.unwritten.length;
      this.byInput = Array.from({ length: 2 ** inputBits }, (_, input) =>
        Array.from({ length: 2 ** known }, (_, content) =>
          runOf(
            thread,
            (focus) => {
              if (!isAuxiliary(focus)) return (input >> (focus.slice(3) - 1)) & 1;
              if (!this.unwritten.includes(focus)) this.unwritten.push(focus);
              return (content >> this.unwritten.indexOf(focus)) & 1;
            },
            actions,
          ),
        ),
      );
    }
  }

  /** The results by input, or undefined if one depends on an unwritten register. */
  table() {
    const resultOf = ({ words, terminates }) => {
      const ones = [...words].filter(([focus, word]) => focus.startsWith("out") && word.endsWith("1"));
      return terminates ? String(ones.map(([focus]) => focus).sort(byText)) : "inaction";
    };
    const results = this.byInput.map((runs) => [...new Set(runs.map(resultOf))]);
    return results.every(({ length }) => length === 1) ? results.join(";") : undefined;
  }

  /** All that `steps` looks at, with the nth unwritten register put in place `order[n]`, and inverted by `mask`. */
  summary(order = [...this.unwritten.keys()], mask = 0) {
    const runs = this.byInput.flatMap((own) =>
      own.map(
        (_, content) => own[order.reduce((sum, at, n) => sum | (((content >> at) & 1) << n), 0) ^ mask],
      ),
    );
    const foci = new Set(runs.flatMap(({ words }) => [...words.keys()]));
    const registers = [...foci].map((focus) => {
      const words = runs.map((run) => run.words.get(focus) ?? "").join();
      if (!isAuxiliary(focus)) return `${focus} ${words}`;
      const n = this.unwritten.indexOf(focus);
      if (n >= 0) return `${order[n]} ${(mask >> n) & 1 ? inverted(words) : words}`;
      return /\d/.exec(words)[0] === "1" ? inverted(words) : words;
    });
    return [runs.map(({ terminates }) => terminates), ...registers.sort(byText)].join("\n");
  }
}

function ordersOf(count) {
  if (count === 0) return [[]];
  return ordersOf(count - 1).flatMap((order) =>
    Array.from({ length: count }, (_, at) => order.toSpliced(at, 0, count - 1)),
  );
}

export function takeSameSteps(a, b) {
  const count = a.unwritten.length;
  if (count !== b.unwritten.length) return false;
  const wanted = b.summary();
  return ordersOf(count).some((order) =>
    Array.from({ length: 2 ** count }).some((_, mask) => a.summary(order, mask) === wanted),
  );
}
