import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { check, load, run } from "../../../compiler/index.js";
import { COMMAND, folderWith } from "../../support/command.js";
import { codeBlocks, pageText } from "../../support/pages.js";
import { range } from "../../support/shapes.js";

/** Only the modules that a text uses are imported, since reading them takes longer than the check. */
const MODULES = { arith: /add|increment/, compare: /equal/, bits: /is_zero/ };
function source(path, text) {
  const used = Object.keys(MODULES).filter((name) => MODULES[name].test(text));
  return load(`${used.map((name) => `import "std/${name}";`).join(" ")}\n${text}`, { path });
}

/** A text with `«before¦after»` in it stands for two programs. */
const versionsOf = (text) =>
  ["a.alg", "b.alg"].map((path, side) => source(path, text.replace(/«(.*?)¦(.*?)»/gs, `$${side + 1}`)));

/** With so few states, a proof that lets the lag grow along a whole loop is undecided. */
const steps = (a, b) => check(a, b, { relation: "steps", timeout: 100, limits: { states: 300_000 } });

const products = range(40, (at) => `v[${at}] & v[${at + 1}]`);

describe("edits that keep the steps and not the algorithm", () => {
  test.each(
    Object.entries({
      "exchanging readers": `input a[40]; output y[40], z[40]; var v[40] = a;
        «y = v; z = !v;¦z = !v; y = v;»`,
      "reversing a loop": `input a[40]; output z[40]; var v[40] = a;
        for i in «¦reverse» 0..40 { var t = v[i] ^ v[(i + 1) % 40]; z[i] = t; }`,
      "reversing a loop with constants of its own": `input a[16]; output z[320]; var x[16] = a;
        for i in «¦reverse» 0..20 { var k[16] = i; var copy[16] = k; add(x, copy, z[16 * i..16 * i + 16]); }`,
      "reversing a loop that sets one flag": `input a[40]; output z; var v[40] = a, any = 0;
        for i in «¦reverse» 0..40 { if v[i] & v[(i + 1) % 40] { any = 1; } } z = any;`,
      "fusing loops": `input a[40]; output y[40], z[40]; var v[40] = a;
        for i in 0..40 { y[i] = v[i]; «} for i in 0..40 {¦» z[i] = v[(i + 1) % 40]; }`,
      "reordering terms": `input a, b, c; output z; z = «a & b ^ a & c ^ b & c¦b & c ^ a & c ^ a & b»;`,
      "reordering many terms": `input a[41]; output z; var v[41] = a;
        z = «${products.join(" ^ ")}¦${products.toReversed().join(" ^ ")}»;`,
      "moving a reader into both arms": `input a[40]; output y[40], z[40]; var v[40] = a;
        «y = v; if v[0] { z = v; } else { z = 0; }¦if !v[0] { z = 0; y = v; } else { z = v; y = v; }»`,
      "exchanging statements of which only one acts": `input a[40], c; output z[40]; var d = !c;
        «if c { z = a; } if d { z = !a; }¦if d { z = !a; } if c { z = a; }»`,
      "changing an arm that no input takes": `input a[8]; output z[8]; var twice[9]; add(a, a, twice);
        if twice[0] { z = «0¦a»; }`,
      "raising a bound that no input reaches": `input a[24]; output z[5]; var n[5] = 0;
        proc length(x: bits, n: bits) {
          var v[24] = x;
          for i in 0..«25¦40» { if is_zero(v) { break; } var t[23] = v[1..24]; v[0..23] = t; v[23] = 0; increment(n, n); }
        }
        length(a, n); var b[24] = !a; length(b, n); z = n;`,
      "raising a limit and moving a statement under it": `input x[14]; output n[4]; var count[4] = 0, y = x;
        while y != 0 limit «14¦18» { «y &= y - 1; count += 1;¦count += 1; y &= y - 1;» } n = count;`,
      "reversing a loop behind a password": `input key[40], a[20]; output z[20]; var password[40] = 0x5a5a5a5a5a;
        if !equal(key, password) { halt; }
        var v[20] = a;
        for round in 0..6 { var w[20] = v; for i in «¦reverse» 0..20 { var t = w[i] & w[(i + 1) % 20]; v[i] = v[i] ^ t; } }
        z = v;`,
      "reversing a loop over unwritten registers": `output z[40]; var v[40];
        for i in «¦reverse» 0..40 { z[i] = v[i] ^ v[(i + 1) % 40]; }`,
    }),
  )("%s", async (_, text) => {
    const [a, b] = versionsOf(text);
    expect((await check(a, b)).verdict).toBe("different");
    for (const result of [await steps(a, b), await steps(b, a)]) {
      expect(result.verdict).toBe("equivalent");
      expect(result.ingredients).toContain("impossible-paths");
    }
  });
});

test("the witness is in the user's names, and leaves out what no run touches", async () => {
  const [a, b] = versionsOf(`input a; output y, z;
    «var t = a; y = t; z = t; if a { if !a { var dead = 1; } }¦var u = !a; z = !u; y = !u; if a { if a {} }»`);
  const result = await steps(a, b);
  expect(result.variables.map(({ text }) => text)).toEqual(["t ↔ u, inverted"]);
  expect(result.ingredients).toEqual(["exchange", "impossible-paths"]);
});

test("the commands in docs/steps.md print what it shows", () => {
  const [shown] = codeBlocks(pageText("docs/steps.md"), "console");
  const options = {
    cwd: folderWith(),
    encoding: "utf8",
    env: { ...process.env, NODE: process.execPath, COMMAND },
  };
  const printed = shown.match(/^\$ .*/gm).map((line) => {
    const command = line.slice(2).replace(/^pgac/, '"$NODE" "$COMMAND"');
    const { stdout, stderr } = spawnSync(command, { shell: true, ...options });
    return `${line}\n${stdout}${stderr}`;
  });
  expect(printed.join("")).toBe(shown);
});

describe("a difference", () => {
  const placesOf = ({ difference }) =>
    difference.places.map(({ side, line, message }) => [side, line, message]);

  test("has an input on which `run` takes the steps that it says", async () => {
    const [a, b] = versionsOf(`input x[32]; output z; var secret[32] = 0xdeadbeef;
      if equal(x, secret) { z = 1;
        «¦z = 1;» }`);
    const result = await steps(a, b);
    expect(result.counterexample.inputs).toEqual({ x: String(0xdeadbeef) });
    const [own, other] = [a, b].map((program) => run(program, result.counterexample.inputs).steps);
    expect(result.reason).toBe(`on the input below, a.alg takes ${own} steps and b.alg takes ${other}`);
    expect(placesOf(result)).toEqual([
      ["b", 4, "writes 1 to `z`, after 1 action on it, when a.alg does no more with `z`"],
    ]);
  });

  test("is found where a bound is one too low", async () => {
    const [a, b] = versionsOf(`input a[20]; output z; var v[20] = a;
      for i in 0..«20¦21» { if is_zero(v) { break; } var t[19] = v[1..20]; v[0..19] = t; v[19] = 0; }`);
    expect((await steps(a, b)).counterexample.inputs).toEqual({ a: String(2 ** 19) });
  });

  test("is shown past a harmless edit, and alike in either order", async () => {
    const [a, b] = versionsOf(`input a[4]; output y[4], z[4]; var v[4] = a;
      «y = v; var w[4] = v;¦var w[4] = v; y = v;»
      z = w «^¦|» v;`);
    const [forth, back] = [await steps(a, b), await steps(b, a)];
    expect(forth.difference.kind).toBe("different-value");
    expect(placesOf(forth).map(([, line]) => line)).toEqual([4, 4]);
    expect(back.difference.kind).toBe(forth.difference.kind);
    expect(back.counterexample.bits).toBe(forth.counterexample.bits);
    expect(forth.counterexample.a.outputs.z).not.toBe(forth.counterexample.b.outputs.z);
  });

  test("is found where a division by 0 cuts one of two exchanged statements short", async () => {
    const result = await steps(
      ...versionsOf(`input b[5], e[5], m[5]; output r[5];
        proc mul(x: bits, y: bits, m: bits): bits[5] { return (zext(x, 10) * zext(y, 10) % zext(m, 10))[0..5]; }
        var acc[5] = 1, base = b, k = e;
        while k != 0 limit 5 {
          if k[0] { acc = mul(acc, base, m); }
          «base = mul(base, base, m); k >>= 1;¦k >>= 1; base = mul(base, base, m);»
        }
        r = acc;`),
    );
    expect(result).toMatchObject({ verdict: "different", counterexample: { inputs: { m: "0" } } });
  });

  test("says why two writes of one bit differ", async () => {
    const result = await steps(...versionsOf(`input a; output z; var «t = 0¦u = 1»;\n«t¦u» = 1; z = a;`));
    expect(placesOf(result).filter(([, , message]) => message.startsWith("writes"))).toEqual([
      ["a", 3, "writes 1 to `t`, after 1 action on it, which made it the inverse of `u` in b.alg"],
      ["b", 3, "writes 1 to `u`, after 1 action on it, which made it the inverse of `t` in a.alg"],
    ]);
  });

  test.each([
    [
      "output z; var «t¦u»; if «t¦u» { z = 1; } else { z = «0¦1»; }",
      "no one matching of their registers fits all their runs, which depend on more than the input: a.alg reads `t` before writing it, and b.alg `u`",
    ],
    [
      "input a; output z; if a { «halt¦abort»; }",
      "on the input below, a.alg terminates and b.alg becomes inactive",
    ],
    [
      "output z; var t« = 0¦»; z = t;",
      "on the input below, only b.alg reads a register before writing it: `t`",
    ],
    [
      "input a; var t = 0, u = 0; if a { t = 0; } else { «t¦u» = 0; }",
      "no one matching of their registers fits both the input below and the others that were tried",
    ],
  ])("in %s", async (text, reason) => {
    expect(await steps(...versionsOf(text))).toMatchObject({ verdict: "different", reason });
  });
});
