import { expect, test } from "vitest";
import { LimitError, load, run } from "../../compiler/index.js";
import { folderWith, pgac } from "../support/command.js";

/** The natural `seen` takes a new value on every path, so all of them together have 2^40 calls. */
const ALL_PATHS_DIFFER = `input a[40]; output z[40];
proc walk(a: bits, z: bits, i: nat, seen: nat) {
  if i == 40 { z = seen; } else if a[i] { walk(a, z, i + 1, seen + (1 << i)); } else { walk(a, z, i + 1, seen); }
}
walk(a, z, 0, 0);
`;
const limits = { steps: 500_000 };

test("a source with too many paths to load still runs", () => {
  expect(() => load(ALL_PATHS_DIFFER, { limits })).toThrow(LimitError);
  expect(run(ALL_PATHS_DIFFER, { a: 123456789012 }, { limits }).outputs).toEqual({ z: "123456789012" });
  const cwd = folderWith({ "a.alg": ALL_PATHS_DIFFER });
  expect(pgac(["run", "a.alg", "a=77"], { cwd })).toEqual({
    status: 0,
    stdout: "z = 77\nterminated after 80 steps\n",
    stderr: "",
  });
});

test("its trace has the names, and warns of the numbers", () => {
  const cwd = folderWith({ "a.alg": ALL_PATHS_DIFFER });
  const { stdout, stderr } = pgac(["run", "a.alg", "a=1", "--trace", "--max-steps", "500000"], { cwd });
  expect(stdout).toMatch(/^a\[0\]\.get +→ 1 +a\.alg:3:/);
  expect(stderr).toContain("only this run's path was expanded");
});

test("a small source still shows a fault on a path that the run does not take", () => {
  expect(() => run("input a; output z; if a { assert 1 == 2; } z = a;", { a: 0 })).toThrow("assertion");
});

test("a run that never ends says so", () => {
  const result = run("+in:1.get; \\#1; !", "1");
  expect(result).toMatchObject({ outcome: "endless", bits: null, loop: { period: 1 } });
  expect(run("+in:1.get; \\#1; !", "0").outcome).toBe("terminated");
});
