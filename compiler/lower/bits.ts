// Lowers bit expressions and assignments to one register.

import type * as Checked from "../../lang/checked.js";
import { isPlace, naturalIn } from "../../lang/checked.js";
import { holds, not, read, type Condition } from "../ir/conditions.js";
import { lengthOf } from "../ir/nats.js";
import { steering } from "../words/constants.js";
import { hiddenRun, registersOf, runOf, type Run } from "../words/views.js";
import { isChosen, isPartOfValue, type Context } from "./context.js";
import { bitsIn, ownShape, selectedLength, shapeOf, widestLookup } from "./shapes.js";

type Of<Kind> = Checked.Bit & { readonly kind: Kind };

export class Bits {
  readonly known = new Map<Checked.Bit, Condition>();
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  lower(bit: Checked.Bit): Condition {
    const known = this.known.get(bit);
    if (known) return known;
    const { emitter, naturals, places, calls } = this.context;
    const { span } = bit;
    switch (bit.kind) {
      case "name":
      case "index":
        if (bit.kind === "index" && isPartOfValue(bit)) return this.bitOfValue(bit);
        return emitter.condition((decide) => places.locate(bit)((registers) => decide(read(registers))));
      case "natural": {
        const { value } = bit;
        if (value.type === "natural") return holds(naturals.natural(value), span);
        return emitter.condition((decide) =>
          places.entry(value)((entry) => decide(holds(steering(entry, span), span))),
        );
      }
      case "not":
        return not(this.lower(bit.operand));
      case "chain":
        return {
          kind: "chain",
          operands: bit.operands.map((operand) => this.lower(operand)),
          operators: bit.operators,
        };
      case "conditional": {
        const [condition, ifTrue, ifFalse] = [bit.condition, bit.ifTrue, bit.ifFalse].map((part) =>
          this.lower(part),
        );
        return { kind: "conditional", condition, ifTrue, ifFalse };
      }
      case "comparison":
        return emitter.condition((decide) => decide(this.comparison(bit)));
      case "call":
        return calls.condition(bit);
      case "write":
        return this.assignment(bit.target, bit.value);
    }
  }

  stored(bit: Checked.Bit): Run {
    const { emitter, places } = this.context;
    let run: Run | undefined;
    if (isPlace(bit) && !isChosen(bit))
      places.locate(bit)((registers) => (run = runOf(emitter, registers, lengthOf(registers))));
    else emitter.assign(registersOf((run = hiddenRun(emitter, [], bit.span))), this.lower(bit));
    return run!;
  }

  /** The condition is the reply of the write. */
  assignment(place: Checked.Bit, value: Checked.Bit): Condition {
    const { emitter, places } = this.context;
    const isCompound = value.kind === "chain" && value.operands[0] === place;
    const operand = isCompound ? value.operands[1] : value;
    const mayBeSkipped = isCompound && (value.operators[0] === "&&" || value.operators[0] === "||");
    return emitter.condition((decide) => {
      // Inside the look-up, its cost would be multiplied by the number of cases.
      if (isChosen(place) && !mayBeSkipped && !isPlain(operand))
        this.known.set(operand, read(registersOf(this.stored(operand))));
      places.locate(place)((target) => {
        this.known.set(place, read(target));
        decide({ kind: "write", target, value: this.lower(value) });
      });
      for (const each of [place, operand]) this.known.delete(each);
    });
  }

  private comparison({ left, operator, right, span }: Of<"comparison">): Condition {
    const { naturals, words, expansions } = this.context;
    const sized = [left, right].find((operand) => shapeOf(operand, naturals) !== undefined);
    const wider = widestLookup(right, naturals) > widestLookup(left, naturals) ? right : left;
    const owner = sized ?? wider;
    const wanted = { length: bitsIn(ownShape(owner, naturals)), span: owner.span };
    const [x, y] = [left, right].map((operand) =>
      expansions.operand(words.view(operand, wanted), operand.span),
    );
    return expansions.compare(x, operator, y, span);
  }

  private bitOfValue({ of, index, span }: Of<"index">): Condition {
    const { emitter, naturals, words } = this.context;
    return emitter.condition((decide) => {
      const view = words.ownView(of);
      const from = naturals.natural(index as Checked.Natural);
      emitter.check(selectedLength(of, view.length, { from, to: undefined, span }));
      decide(view.bit(from));
    });
  }
}

/** Whether it only reads registers, and has no call, look-up or operator on words. */
function isPlain(bit: Checked.Bit): boolean {
  switch (bit.kind) {
    case "not":
      return isPlain(bit.operand);
    case "chain":
      return bit.operands.every(isPlain);
    case "conditional":
      return [bit.condition, bit.ifTrue, bit.ifFalse].every(isPlain);
    default:
      return naturalIn(bit) !== undefined || (isPlace(bit) && !isChosen(bit));
  }
}
