// Seeded mutations of lists of tokens.

// prettier-ignore
export const ALG_ODDITIES = [
  "while", "let", "#", "/*", "*/", "//", '"', "\n", "\r", "é", "\ud800", "\0", "1e9", "~", ".", "len",
];

const isWord = (token) => /^\w/.test(token);

/** Returns a function from a `Random` to the text of one of the programs, changed in up to three places. */
export function mutator(programs, oddities, separators = [" ", "\n"]) {
  const vocabulary = [...new Set(programs.flat()), ...oddities];
  return (random) => {
    const tokens = [...random.pick(programs)];
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const at = random.below(tokens.length);
      const other = random.below(tokens.length);
      random.pick([
        () => tokens.splice(at, 1 + random.below(3)),
        () => tokens.splice(at, random.below(2), random.pick(vocabulary)),
        () => tokens.splice(at, 0, ...tokens.slice(other, other + random.below(8))),
        () => random.chance(0.3) && tokens.splice(at),
        // One word for another mostly keeps the syntax, and so reaches the checker.
        ...Array(6).fill(
          () => isWord(tokens[at] ?? "") && tokens.splice(at, 1, random.pick(tokens.filter(isWord))),
        ),
      ])();
    }
    return tokens.join(random.pick(separators));
  };
}
