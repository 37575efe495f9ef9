// Words for the actions on the paths of two programs, in the names and lines that their user wrote.

import { isInLibrary } from "../../lang/diagnostics/library.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { AUX, GET, IN, methodOf, OTHER, SET_1, symbolOf } from "../../runtime/alphabet.js";
import {
  actAt,
  actionAt,
  isRead,
  replyAt,
  symbolAt,
  type Act,
  type FalseReply,
  type Path,
} from "../../runtime/equivalence/mismatch/path.js";
import type { SymbolId } from "../../runtime/ids.js";
import { FIRST_ACTION_NODE, TERMINATION } from "../../runtime/threads/thread.js";
import type { VariableBit } from "../../runtime/pga/code.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { DifferencePlace } from "../verdict/result.js";
import { listed, registerName } from "../wording/names.js";
import { isEarlyStop, replay } from "./replay.js";

const LONGEST_QUOTE = 48;
const MOST_CONDITIONS = 3;

/** A register that the user never named, such as the carry inside `add`. */
export function isHidden(variable: VariableBit | undefined): boolean {
  return variable !== undefined && (variable.hidden === true || isInLibrary(variable.declaration));
}

/** "carry" for an operator's register named `(carry of a + b)`. One that holds a value, `(a + b)`, has none. */
export function roleOf({ name }: VariableBit): string | undefined {
  return /^\((\w+) of /.exec(name)?.[1];
}

export class Narrator {
  private readonly pair: Pair;
  private readonly falseReply: FalseReply | undefined;
  private readonly positions = new Map<Path, Int32Array | undefined>();

  /** A `falseReply` makes the paths impossible ones. */
  constructor(pair: Pair, falseReply?: FalseReply) {
    this.pair = pair;
    this.falseReply = falseReply;
  }

  get isPossible(): boolean {
    return this.falseReply === undefined;
  }

  program({ side }: Path): string {
    return this.pair.labels[SIDES[side]];
  }

  /** In backticks, unless it is hidden. */
  ownName({ side, thread }: Path, symbol: SymbolId): string | undefined {
    const { code } = this.pair[SIDES[side]];
    const { alphabet } = thread;
    if (alphabet.kinds[symbol] === AUX && isHidden(code.variableOf(alphabet.numbers[symbol])))
      return undefined;
    return `\`${registerName(code, alphabet, symbol)}\``;
  }

  isNamed(act: Act): boolean {
    return this.ownName(act.path, symbolAt(act)) !== undefined;
  }

  /** The user's name for the register, or for the one that it is a copy of. */
  usersWords(act: Act): string | undefined {
    for (let source: Act | undefined = act; source !== undefined; source = copiedRead(source)) {
      const name = this.ownName(act.path, symbolAt(source));
      if (name !== undefined) return source === act ? name : `a copy of ${name}`;
    }
    return undefined;
  }

  /** Any other goes by the expression or the call that it serves. */
  register(act: Act): string {
    const words = this.usersWords(act);
    if (words !== undefined) return words;
    const { side, thread } = act.path;
    const variable = this.pair[SIDES[side]].code.variableOf(thread.alphabet.numbers[symbolAt(act)])!;
    if (!variable.hidden) return `an intermediate bit of ${this.operation(act) ?? "a library call"}`;
    const part = roleOf(variable)
      ? "an intermediate bit"
      : variable.index === undefined
        ? "the value"
        : `bit ${variable.index}`;
    const owner = quoted(variable.declaration);
    return `${part} of ${/^`\d\w*`$/.test(owner) ? `the constant ${owner}` : owner}`;
  }

  /** The name of the variable or port, without subscripts, unless it is none of the user's. */
  variable(act: Act): string | undefined {
    return this.ownName(act.path, symbolAt(act))?.replace(/`|\[\d+\]/g, "");
  }

  /** The operator or the library call that an action is part of. Any other action stands at its register's name. */
  operation(act: Act): string | undefined {
    const { compiled } = this.pair[SIDES[act.path.side]];
    const span = this.pair.ownPlace(SIDES[act.path.side], this.originOf(act))?.span;
    if (compiled === undefined || span === undefined) return undefined;
    return isRegisterText(span.source.text.slice(span.start, span.end)) ? undefined : quoted(span);
  }

  /** "reads `a`" or "writes 0 to `t`" */
  deed(act: Act): string {
    const method = methodOf(actionAt(act));
    if (method === OTHER) return `performs \`${act.path.thread.alphabet.actionText(actionAt(act))}\``;
    return method === GET ? `reads ${this.register(act)}` : `writes ${method} to ${this.register(act)}`;
  }

  /** "`a` is 1". Only an input is the same throughout a run. */
  reply(act: Act): string {
    if (!isRead(act)) return `the write to ${this.register(act)} replies ${replyAt(act)}`;
    const isConstant = this.isPossible && act.path.thread.alphabet.kinds[symbolAt(act)] === IN;
    return `${this.register(act)} is ${isConstant ? "" : "read as "}${replyAt(act)}`;
  }

  /** On which path a statement holds. Of a real run it gives the `conditions`, if they are few. */
  setting(conditions: readonly Act[] = []): string {
    if (this.falseReply !== undefined)
      return `on a path that no input takes, where ${this.falsehood(this.falseReply)}`;
    const told = [...new Set(conditions.filter((act) => this.isNamed(act)).map((act) => this.reply(act)))];
    return told.length === 0 || told.length > MOST_CONDITIONS
      ? "in some run"
      : `in a run where ${listed(told)}`;
  }

  ending({ end }: Path): string {
    return end === TERMINATION ? "halts" : "becomes inactive";
  }

  stopsEarly(path: Path): boolean {
    const { code, compiled } = this.pair[SIDES[path.side]];
    const position = this.positionsOf(path)?.at(-1);
    return (
      path.end < FIRST_ACTION_NODE &&
      position !== undefined &&
      isEarlyStop(code, position, compiled !== undefined)
    );
  }

  place(act: Act | undefined, message: (act: Act) => string): DifferencePlace[] {
    return act ? this.pair.place(SIDES[act.path.side], this.originOf(act), message(act)) : [];
  }

  /** The instruction at which a path ends, or else its last action. */
  stopPlace(path: Path, message = this.ending(path)): DifferencePlace[] {
    const side = SIDES[path.side];
    const origin = this.pair[side].code.sequence.origins[this.positionsOf(path)?.at(-1) ?? -1];
    const span = this.pair.ownPlace(side, origin)?.span;
    // The end of a source has no text to show.
    if (span !== undefined && (span.end > span.start || path.nodes.length === 0))
      return this.pair.place(side, origin, message);
    const last = path.nodes.length > 0 ? actAt(path, path.nodes.length - 1) : undefined;
    return this.place(last, () => `${message} after this`);
  }

  private falsehood({ act, earlier }: FalseReply): string {
    const [name, bit] = [this.register(act), replyAt(act)];
    if (earlier === undefined) return `a write of ${1 - bit} to ${name} replies ${bit}`;
    return `${name} is ${isRead(earlier) ? "read as" : "set to"} ${1 - bit} and then read as ${bit}`;
  }

  private originOf({ path, event }: Act): number {
    const position = this.positionsOf(path)?.[event];
    const { origins } = this.pair[SIDES[path.side]].code.sequence;
    return position === undefined ? path.thread.origins[path.nodes[event]] : origins[position];
  }

  private positionsOf(path: Path): Int32Array | undefined {
    if (!this.positions.has(path)) this.positions.set(path, replay(this.pair[SIDES[path.side]].code, path));
    return this.positions.get(path);
  }
}

/** The read whose reply the register of a read was last given as it is, as by `t = a`. */
function copiedRead(act: Act): Act | undefined {
  const { thread, nodes } = act.path;
  const { actions, onTrue, onFalse } = thread;
  const symbol = symbolAt(act);
  const writes = (node: number): boolean =>
    node >= FIRST_ACTION_NODE && symbolOf(actions[node]) === symbol && methodOf(actions[node]) !== GET;
  const write = isRead(act) ? nodes.subarray(0, act.event).findLastIndex(writes) : 0;
  if (write < 1) return undefined;
  const read = nodes[write - 1];
  const [yes, no] = [onTrue[read], onFalse[read]];
  const isCopy = methodOf(actions[read]) === GET && writes(yes) && writes(no) && actions[yes] !== actions[no];
  // The last operand of `a ^ b` looks like a copy too, but a test just before it has not been closed.
  const before = nodes[write - 2];
  const isAlone = write < 2 || methodOf(actions[before]) !== GET || onTrue[before] === onFalse[before];
  return isCopy && isAlone && methodOf(actions[yes]) === SET_1 ? actAt(act.path, write - 1) : undefined;
}

/** Whether this is a name, with nothing but subscripts after it. */
function isRegisterText(text: string): boolean {
  let [depth, outside] = [0, ""];
  for (const character of text) {
    if (character === "[") depth++;
    if (depth === 0) outside += character;
    if (character === "]") depth--;
  }
  return /^[\p{L}\p{M}\d_]+\s*$/u.test(outside);
}

function quoted({ source, start, end }: Span): string {
  const text = source.text.slice(start, end).replace(/\s+/g, " ").replace(/;$/, "");
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text}\``;
}
