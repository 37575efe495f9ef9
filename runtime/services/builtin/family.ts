// The service family S that a header declares. Its one kind of service is the bounded stack of naturals.

import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import type { ServiceDeclaration } from "../../pga/header.js";
import { emptyService } from "../family.js";
import type { Reply, Service, ServiceFamily } from "../service.js";
import { isNatural, LARGEST_NATURAL } from "./arithmetic.js";
import { parseMethod } from "./methods.js";
import { EMPTY_STACK, Stack, type StackBounds } from "./stack.js";

export function familyOf(declarations: readonly ServiceDeclaration[]): ServiceFamily {
  return new Map(
    [...stacksOf(declarations)].map(([focus, stack]) => [focus, new StackService(stack, EMPTY_STACK)]),
  );
}

/** Empty stacks, by focus. */
export function stacksOf(declarations: readonly ServiceDeclaration[]): Map<string, Stack> {
  const stacks = new Map<string, Stack>();
  for (const declaration of declarations) {
    const { focus } = declaration;
    if (stacks.has(focus)) throw inputError(`the service \`${focus}\` is declared twice`);
    stacks.set(focus, new Stack(boundsOf(declaration)));
  }
  return stacks;
}

function boundsOf({ focus, kind, bounds }: ServiceDeclaration): StackBounds {
  if (kind !== "stack") {
    throw inputError(`the service \`${focus}\` has the unknown kind \`${kind}\``, {
      hint: "the only kind is `stack`",
    });
  }
  const hint = "a stack has `size=n` cells, and may bound what they hold by `max=n`";
  for (const [name, value] of Object.entries(bounds)) {
    if (name !== "size" && name !== "max")
      throw inputError(`the service \`${focus}\` has the unknown bound \`${name}\``, { hint });
    if (Number.isInteger(value) && isNatural(value)) continue;
    throw inputError(
      `the bound \`${name}\` of the service \`${focus}\` must be a natural below 2^53, not ${value}`,
    );
  }
  if (!("size" in bounds)) throw inputError(`the service \`${focus}\` lacks its bound \`size\``, { hint });
  return { size: bounds.size, max: bounds.max ?? LARGEST_NATURAL };
}

/** One state of a stack, as an immutable value. The states derived from one declaration share the `Stack`. */
class StackService implements Service {
  readonly key: string;
  private readonly stack: Stack;
  private readonly state: number;

  constructor(stack: Stack, state: number) {
    this.key = `stack#${state}`;
    this.stack = stack;
    this.state = state;
  }

  reply(text: string): Reply {
    const method = parseMethod(text);
    if (method === undefined) return "cannot-process";
    this.stack.load(this.state);
    return this.stack.perform(method.code, method.first, method.second);
  }

  derive(text: string): Service {
    if (this.reply(text) === "cannot-process") return emptyService;
    return new StackService(this.stack, this.stack.save());
  }
}
