import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  apply,
  booleanRegister,
  compose,
  D,
  depth,
  emptyService,
  encapsulate,
  equal,
  extract,
  family,
  postconditional,
  prefix,
  S,
  trackingUse,
  use,
} from "../../../runtime/algebra.js";
import { sequenceTexts } from "../../support/sequences.js";

/** Counts modulo `modulus`, and replies whether it has come round. */
const counter = (modulus, value = 0) => ({
  key: `${value} mod ${modulus}`,
  reply: (method) => (method === "get" ? value + 1 === modulus : "cannot-process"),
  derive: (method) => (method === "get" ? counter(modulus, (value + 1) % modulus) : emptyService),
});

const FOCI = ["f", "g", "h"];
const METHODS = ["get", "set:0", "set:1"];
const foci = fc.constantFrom(...FOCI);
const services = fc.constantFrom(
  booleanRegister(0),
  booleanRegister(1),
  counter(3),
  counter(2, 1),
  emptyService,
);
const families = fc.dictionary(foci, services).map(family);
const actions = [
  ...FOCI.flatMap((focus) => METHODS.map((method) => `${focus}.${method}`)),
  "f.get",
  "g.get",
  "f.get@1",
  "a",
];
const threads = sequenceTexts({ actions, maxLength: 7 }).map(extract);
const keys = (u) => Object.fromEntries([...u].map(([focus, service]) => [focus, service.key]));
const shown = (value) => (value instanceof Map ? keys(value) : String(value));

const variables = fc.record({
  x: threads,
  y: threads,
  u: families,
  v: families,
  w: families,
  z: services,
  t: services,
  f: foci,
  F: fc.subarray(FOCI),
  m: fc.constantFrom(...METHODS),
  r: fc.constantFrom("0", "1", "div"),
});

/** The terms that the tables of use and apply are written in. */
function withTerms(values) {
  const { x, y, u, t, f, m, r } = values;
  const without = encapsulate([f], u);
  return {
    ...values,
    without,
    request: postconditional(x, `${f}.${m}`, y),
    tracked: postconditional(x, `${f}.${m}@${r}`, y),
    before: compose(family({ [f]: t }), without),
    after: compose(family({ [f]: t.derive(m) }), without),
  };
}

const unserved =
  (operator) =>
  ({ request, without, x, y, f, m }) => [
    operator(request, without),
    postconditional(operator(x, without), `${f}.${m}`, operator(y, without)),
  ];
const passesTracked =
  (operator) =>
  ({ tracked, u, x, f, m, r }) => [operator(tracked, u), prefix(`${f}.${m}@${r}`, operator(x, u))];
const leaving = ({ f, m }, reply, thread) => prefix(`${f}.${m}@${reply}`, thread);

const AXIOMS = [
  ["SFC1", ({ u }) => [compose(u, family()), u]],
  ["SFC2", ({ u, v }) => [compose(u, v), compose(v, u)]],
  ["SFC3", ({ u, v, w }) => [compose(compose(u, v), w), compose(u, compose(v, w))]],
  ["SFC4", ({ f, z, t }) => [compose(family({ [f]: z }), family({ [f]: t })), family({ [f]: emptyService })]],
  ["SFE1", ({ F }) => [encapsulate(F, family()), family()]],
  ["SFE2", ({ F, f, z }) => [encapsulate([...F, f], family({ [f]: z })), family()]],
  [
    "SFE3",
    ({ F, f, z }) => [
      encapsulate(
        F.filter((g) => g !== f),
        family({ [f]: z }),
      ),
      family({ [f]: z }),
    ],
  ],
  ["SFE4", ({ F, u, v }) => [encapsulate(F, compose(u, v)), compose(encapsulate(F, u), encapsulate(F, v))]],
  ["AU1", ({ u }) => [use(S, u), S]],
  ["AU2", ({ u }) => [use(D, u), D]],
  ["AU3", unserved(use)],
  ["AU4", ({ request, before, after, x }) => [use(request, before), use(x, after)], true],
  ["AU5", ({ request, before, after, y }) => [use(request, before), use(y, after)], false],
  ["AU6", ({ request, before }) => [use(request, before), D], "cannot-process"],
  ["AU7", passesTracked(use)],
  ["A1", ({ u }) => [apply(S, u), u]],
  ["A2", ({ u }) => [apply(D, u), family()]],
  ["A3", ({ request, without }) => [apply(request, without), family()]],
  ["A4", ({ request, before, after, x }) => [apply(request, before), apply(x, after)], true],
  ["A5", ({ request, before, after, y }) => [apply(request, before), apply(y, after)], false],
  ["A6", ({ request, before }) => [apply(request, before), family()], "cannot-process"],
  ["A7", ({ tracked, u, x }) => [apply(tracked, u), apply(x, u)]],
  ["PAU1", ({ u }) => [trackingUse(S, u), S]],
  ["PAU2", ({ u }) => [trackingUse(D, u), D]],
  ["PAU3", unserved(trackingUse)],
  ["PAU4", (v) => [trackingUse(v.request, v.before), leaving(v, 1, trackingUse(v.x, v.after))], true],
  ["PAU5", (v) => [trackingUse(v.request, v.before), leaving(v, 0, trackingUse(v.y, v.after))], false],
  ["PAU6", (v) => [trackingUse(v.request, v.before), leaving(v, "div", D)], "cannot-process"],
  ["PAU7", passesTracked(trackingUse)],
];

for (const [name, sides, reply] of AXIOMS) {
  test(`axiom ${String(name)}`, () => {
    const instances = variables.filter(({ t, m }) => reply === undefined || t.reply(m) === reply);
    fc.assert(
      fc.property(instances, (values) => {
        const [left, right] = sides(withTerms(values));
        expect(shown(left)).toEqual(shown(right));
      }),
    );
  });
}

test("a Boolean register follows its equations", () => {
  for (const content of [false, true]) {
    const register = booleanRegister(content);
    const methods = [...METHODS, "flip"];
    expect(methods.map((method) => register.reply(method))).toEqual([content, false, true, "cannot-process"]);
    expect(methods.map((method) => register.derive(method))).toEqual([
      register,
      booleanRegister(0),
      booleanRegister(1),
      emptyService,
    ]);
  }
});

describe("beyond the axioms", () => {
  const endless = (value) => ({ key: String(value), reply: () => true, derive: () => endless(value + 1) });

  test("asking services for ever is inaction", () => {
    const [x, u] = [extract("(f.get)*"), family({ f: counter(5) })];
    expect(equal(use(x, u), D)).toBe(true);
    expect(apply(x, u).size).toBe(0);
    expect(depth(trackingUse(x, u))).toBe(Infinity);
  });

  test("a counter makes an infinite thread finite, however deep", () => {
    const x = use(extract("(a; +f.get; !)*"), family({ f: counter(100_000) }));
    expect(equal(x, extract("(a)^100000; !"))).toBe(true);
  });

  test("paths join where the services agree", () => {
    const x = use(extract("(+a; f.get)^500; !"), family({ f: counter(2) }), { limits: { states: 2100 } });
    expect(depth(x)).toBe(500);
  });

  test("a service with no bound meets the limit on states", () => {
    for (const operator of [use, trackingUse, apply]) {
      expect(() =>
        operator(extract("(f.m)*"), family({ f: endless(0) }), { limits: { states: 1000 } }),
      ).toThrow("limit of 1,000 states");
    }
  });

  test("a malformed service is refused", () => {
    const x = extract("f.m; !");
    expect(() => use(x, family({ f: { ...endless(0), reply: () => 1 } }))).toThrow("replied 1");
    expect(() => use(x, family({ f: { ...endless(0), key: undefined } }))).toThrow("`key`");
    expect(() => use(x, { f: endless(0) })).toThrow("expected a service family");
  });
});
