// The empty service, Boolean registers, and the operators on service families.

import type { Service, ServiceFamily } from "./service.js";

/** The service that can process no method. */
export const emptyService: Service = {
  key: "(empty)",
  reply: () => "cannot-process",
  derive: () => emptyService,
};

function registerHolding(content: boolean): Service {
  return {
    key: content ? "BR1" : "BR0",
    reply: (method) =>
      method === "get" ? content : method === "set:1" || (method !== "set:0" && "cannot-process"),
    derive(method) {
      const reply = this.reply(method);
      return reply === "cannot-process" ? emptyService : booleanRegister(reply);
    },
  };
}

let registers: readonly Service[] | undefined;

/** The paper's BR0 or BR1. Equal contents give the same object. */
export function booleanRegister(content: boolean | 0 | 1): Service {
  registers ??= [registerHolding(false), registerHolding(true)];
  return registers[content ? 1 : 0];
}

/** u ⊕ v ⊕ …, where services that share a focus collapse to the empty service. */
export function compose(...families: readonly ServiceFamily[]): ServiceFamily {
  const composed = new Map<string, Service>();
  for (const family of families) {
    for (const [focus, service] of family) composed.set(focus, composed.has(focus) ? emptyService : service);
  }
  return composed;
}

/** ∂F(u): the family without the services that have these foci. */
export function encapsulate(
  foci: readonly string[] | ReadonlySet<string>,
  family: ServiceFamily,
): ServiceFamily {
  const hidden = new Set(foci);
  return new Map([...family].filter(([focus]) => !hidden.has(focus)));
}
