// Habits from other languages. Each is recognised in a phrase that failed to parse, and answered with the form to use.

import type { Span } from "../diagnostics/source.js";
import { NAME, type Tokens } from "./scanner.js";

export interface Explanation {
  readonly span: Span;
  readonly message: string;
  readonly hint?: string;
}

/** A failed phrase. The words are texts of tokens, and `found` is the first that did not fit. */
interface Failure {
  readonly first: string;
  readonly second: string;
  readonly secondIsName: boolean;
  readonly before: string;
  readonly found: string;
  readonly after: string;
  readonly expected: string;
  /** How many tokens did fit. */
  readonly position: number;
}

interface Habit {
  /** Which of the failure's words to point at. */
  readonly blames: "first" | "before" | "found";
  readonly applies: (failure: Failure) => boolean;
  /** `%` stands for the blamed word. */
  readonly message: string;
  readonly hint: string;
}

const among = (word: string, words: string): boolean => words.split(" ").includes(word);

/** These words are free as names, so `loop = 1` or `repeat(x)` may just lack its `;`. */
function startsWithForeign({ first, second, found, position }: Failure, words: string): boolean {
  return among(first, words) && (position === 1 || (second === "(" && (found === "{" || first === "while")));
}

const COUNTED_LOOP = "write `for i in 0..n { … }`, or `for i in reverse 0..n { … }` to count down";
const SIGNATURE =
  "write `proc f(x: bit, xs: bits, i: nat) { … }`, with `: bit` or `: bits[n]` before the `{` for a result";
const LOGIC = "write `&&`, `||`, `^` and `!` for and, or, xor and not";

// prettier-ignore
const HABITS: readonly Habit[] = [
  { blames: "found", applies: ({ first, found, expected }) => first === "while" && found === "{" && expected === "`limit`",
    message: "a `while` loop needs a limit, because every program must be finite",
    hint: "write `while c limit n { … }`: if c still holds after n rounds, the result is inaction" },
  { blames: "first", applies: (failure) => failure.expected.includes("`;`") && startsWithForeign(failure, "while"),
    message: "a `while` loop needs a limit and a body in braces", hint: "write `while c limit n { … }`" },
  { blames: "first", applies: (failure) => startsWithForeign(failure, "do loop repeat until"),
    message: "a loop starts with `for` or `while`, not `%`",
    hint: "write `for i in 0..n { … }`, or `while c limit n { … }` to loop on data" },
  { blames: "first", applies: ({ first, secondIsName }) => secondIsName && among(first, "fn func function def void procedure sub"),
    message: "a procedure is declared with `proc`, not `%`", hint: SIGNATURE },
  { blames: "first", applies: ({ first, secondIsName }) => secondIsName && among(first, "let val auto local int bool boolean bit bits nat wire reg"),
    message: "a declaration does not start with `%`",
    hint: "write `var t = …;` for a bit, `var w[n];` for an array, or `const k = …;` for a natural" },
  { blames: "first", applies: (failure) => startsWithForeign(failure, "elif elsif elseif"),
    message: "there is no `%`", hint: "write `else if`" },
  { blames: "first", applies: (failure) => startsWithForeign(failure, "switch match case"),
    message: "there is no `%`", hint: "write `if … { … } else if … { … } else { … }`" },
  { blames: "first", applies: (failure) => startsWithForeign(failure, "use include require from using"),
    message: "a module is loaded with `import`, not `%`", hint: 'write `import "std/arith";` or `import "./other.alg";`' },
  { blames: "found", applies: ({ first, position, found }) => first === "import" && position === 1 && /^[\w<{'*]/.test(found),
    message: "an import takes a path in double quotes", hint: 'write `import "std/arith";` or `import "./other.alg";`' },
  { blames: "found", applies: ({ found }) => found === "#",
    message: "unexpected character `#`", hint: "a comment starts with `//`, a constant with `const`, and a module with `import`" },
  { blames: "first", applies: ({ first, found, position }) => first === "for" && position <= 2 && among(found, "( = := var"),
    message: "a `for` loop runs over a range, and has no parentheses", hint: COUNTED_LOOP },
  { blames: "found", applies: ({ before, found }) => before === ".." && among(found, "= . <"),
    message: "a range is written `lo..hi`, and leaves out hi", hint: "write `lo..hi + 1` to include it" },
  { blames: "found", applies: ({ first, expected }) => first === "for" && expected === "`..`",
    message: "a `for` loop needs a range `lo..hi`", hint: "write `for i in 0..n { … }`, or `for i in 0..len(x) { … }` over an array" },
  { blames: "found", applies: ({ before, found }) => (before === "[" && found === "..") || (before === ".." && found === "]"),
    message: "a slice needs both of its bounds", hint: "write `x[0..hi]` or `x[lo..len(x)]`" },
  { blames: "found", applies: ({ found, expected }) => found === ":" && expected === "`]`",
    message: "a slice is written with `..`", hint: "write `x[lo..hi]`, which leaves out hi" },
  { blames: "before", applies: ({ before, found }) => among(before, "== !=") && found === "=",
    message: "there is no `%=`", hint: "write `==` or `!=`" },
  { blames: "found", applies: ({ first, found, before }) => found === "=" && among(first, "if else assert") && !among(before, "if assert"),
    message: "`=` assigns, and cannot stand in a condition", hint: "write `==` to compare, or `(x := e)` to assign and test the reply" },
  { blames: "found", applies: ({ found, expected }) => found === "=" && expected === "`)`",
    message: "`=` cannot stand inside an expression", hint: "write `==` to compare, or `(x := e)` to assign and use the reply" },
  { blames: "found", applies: ({ found }) => found === ":=",
    message: "`:=` needs parentheses of its own", hint: "write `x = e;` as a statement, or `(x := e)` inside an expression" },
  { blames: "found", applies: ({ found, after, position }) => found === "++" && (position === 0 || among(after, "; )")),
    message: "`++` joins two words, and does not count", hint: "write `x += 1;` for a word, or let a `for` loop count" },
  { blames: "found", applies: ({ found, after }) => found === "++" && after === "=",
    message: "there is no `++=`, since a word keeps its length", hint: "declare a longer one, as in `var t = x ++ y;`" },
  { blames: "found", applies: ({ found, expected }) => found === "," && expected === "`]`",
    message: "each subscript or length has brackets of its own", hint: "write `A[x][y]`" },
  { blames: "found", applies: ({ found, after }) => found === "-" && after === "-",
    message: "`--` is not an operator", hint: "write `x -= 1;` for a word, or count down with `for i in reverse 0..n`" },
  { blames: "found", applies: ({ found, expected }) => found === "==" && expected === "",
    message: "`==` compares, and does not assign", hint: "write `=`" },
  { blames: "found", applies: ({ found }) => among(found, "and or xor not"), message: "`%` is not an operator", hint: LOGIC },
  { blames: "before", applies: ({ before }) => before === "not", message: "`%` is not an operator", hint: LOGIC },
  { blames: "found", applies: ({ found }) => found === "~",
    message: "there is no `~`", hint: "write `!`, which inverts a bit or a whole array" },
  { blames: "before", applies: ({ before, found }) => before === "*" && found === "*",
    message: "there is no `**`", hint: "write `1 << n` for a power of two" },
  { blames: "found", applies: ({ found, expected }) => found === "-" && expected === "an expression",
    message: "a natural is never negative", hint: "negate a word with `0 - x`, and count from the end with `len(x) - 1`" },
  { blames: "found", applies: ({ found, after }) => found === "." && among(after, "length len size"),
    message: "an array has no fields", hint: "write `len(x)`" },
  { blames: "found", applies: ({ before, found }) => before === "=" && found === "{",
    message: "a table is written in square brackets", hint: "write `const K = [1, 2, 3];`" },
  { blames: "found", applies: ({ first, before, found }) => first === "proc" && before === "[" && found === "]",
    message: "only the first length may be left open", hint: "write `list: bits[][8]` for any number of bytes" },
  { blames: "found", applies: ({ first, expected }) => first === "proc" && expected === "`:`",
    message: "expected `:` and a type after the parameter's name", hint: SIGNATURE },
  { blames: "found", applies: ({ first, found, after }) => first === "proc" && found === "-" && after === ">",
    message: "a result type follows `:`, not `->`", hint: SIGNATURE },
  { blames: "found", applies: ({ first, found }) => among(first, "var const input output") && found === ":",
    message: "a declaration has no type", hint: "write `var t;` for a bit, `var w[n];` for an array, or `const k = …;` for a natural" },
  { blames: "first", applies: ({ first, second }) => among(first, "var input output") && second === "[",
    message: "the length follows the name", hint: "write it like `input a[8];` or `var w[8];`" },
];

export function recogniseHabit(
  tokens: Tokens,
  from: number,
  at: number,
  expected: string,
): Explanation | undefined {
  const failure: Failure = {
    first: tokens.text(from),
    second: tokens.text(from + 1),
    secondIsName: tokens.symbols[from + 1] === NAME,
    before: at > from ? tokens.text(at - 1) : "",
    found: tokens.text(at),
    after: tokens.text(at + 1),
    expected,
    position: at - from,
  };
  const habit = HABITS.find(({ applies }) => applies(failure));
  if (habit === undefined) return undefined;
  const blamed = Math.min(
    { first: from, before: at - 1, found: at }[habit.blames],
    tokens.symbols.length - 1,
  );
  const message = habit.message.replaceAll("%", () => failure[habit.blames]);
  return { span: tokens.span(blamed), message, hint: habit.hint };
}
