// `pgac diff` as a user runs it, with the scripts that docs/diff.md gives for git.

import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, folderWith, pgac, ROOT } from "../../support/command.js";
import { codeBlocks, pageText } from "../../support/pages.js";
import { caseText } from "../../support/cases.js";
import { edited, outline } from "./support.js";

const PAGE = pageText("docs/diff.md");
const MAIN =
  'import "../lib/turn";\ninput a[4];\noutput y[4], z[4];\nvar t[4] = a ^ KEY;\nturn(t, y);\nz = t;\n';
const MODULE =
  "const KEY = 5;\nproc turn(x: bits, z: bits) {\n  for i in 0..4 { z[i] = x[(i + 1) % 4]; }\n}\n";
const SAME_STEPS = edited(MAIN, ["turn(t, y);\nz = t;", "z = t;\nturn(t, y);"]);
const SAME_FUNCTION = edited(MAIN, ["z = t", "z = t & t"]);

test("the page shows what its example prints", async () => {
  const { stdout } = pgac(["diff", "before.alg", "after.alg"], { cwd: join(ROOT, "examples/refactoring") });
  const followed = PAGE.replace(/(?<=\$ pgac diff before.alg after.alg\n)[^]*?(?=^```$)/m, () => stdout);
  await expect(followed).toMatchFileSnapshot(join(ROOT, "docs/diff.md"));
});

test("the status says whether the required rung is kept", () => {
  const cwd = folderWith({ "src/a.alg": MAIN, "src/b.alg": SAME_STEPS, "lib/turn.alg": MODULE });
  const status = (...flags) => pgac(["diff", "src/a.alg", "src/b.alg", ...flags], { cwd }).status;
  expect([status(), status("--require", "steps"), status("--require", "function")]).toEqual([1, 0, 0]);
  expect([status("--timeout", "0"), status("--require", "all"), status("--git", "HEAD")]).toEqual([3, 2, 2]);
  expect(pgac(["diff", "src/a.alg"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("two programs"),
  });
});

test("a large program gets its labels with a worker's help", () => {
  const before = edited(caseText("programs/keccak.alg"), ["ROUNDS = 24", "ROUNDS = 4"]);
  const after = edited(
    before,
    ["B[25*W];", "B[25*W] = 0;"],
    ["x in 0..5 {\n    C", "x in reverse 0..5 {\n    C"],
    ["55,20", "55,21"],
  );
  const { status, stdout } = pgac(["diff", "a.alg", "b.alg", "--json"], {
    cwd: folderWith({ "a.alg": before, "b.alg": after }),
  });
  expect([status, outline(JSON.parse(stdout))]).toEqual([
    1,
    ["nothing 6 → 6", "function 13 → 13", "sa 14 → 14"],
  ]);
});

/** A repository with one commit, in which `pgac` is on the path. */
function repository() {
  const cwd = folderWith({
    "src/cipher.alg": MAIN,
    "lib/turn.alg": MODULE,
    ".gitignore": "bin\n",
    "bin/pgac": `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`,
  });
  chmodSync(join(cwd, "bin/pgac"), 0o755);
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: join(cwd, "bin") + delimiter + process.env.PATH,
    GIT_CONFIG_GLOBAL: "/dev/null",
  };
  const sh = (script) => spawnSync("sh", ["-c", script], { cwd, env, encoding: "utf8" });
  const write = (path, text) => writeFileSync(join(cwd, path), text);
  sh("git init -q . && git config user.name test && git config user.email test@example.invalid");
  expect(sh("git add . && git commit -qm first").status).toBe(0);
  return { cwd, sh, write };
}

describe.skipIf(spawnSync("git", ["--version"]).error)("--git", () => {
  const [HOOK, STEP] = codeBlocks(PAGE, "sh");

  test("takes the imports from the revision too, from any folder", () => {
    const { cwd, write } = repository();
    write("lib/turn.alg", edited(MODULE, ["5", "6"]));
    const { status, stdout } = pgac(["diff", "--git", "HEAD", "cipher.alg", "--json"], {
      cwd: join(cwd, "src"),
    });
    const { edits } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(edits).toMatchObject([
      { keeps: "nothing", a: [1], files: { a: "HEAD:../lib/turn.alg", b: "../lib/turn.alg" } },
    ]);
  });

  test("follows a file that was renamed", () => {
    const { cwd, sh, write } = repository();
    sh("git mv src/cipher.alg src/block.alg");
    write("lib/turn.alg", edited(MODULE, ["5", "6"]));
    const { stdout } = pgac(["diff", "--git", "HEAD", "block.alg"], { cwd: join(cwd, "src") });
    expect(stdout).toContain("`5` becomes `6` in `KEY`");
  });

  test("follows a link as it was then", () => {
    const { cwd, sh, write } = repository();
    sh("mv lib/turn.alg lib/real.alg");
    symlinkSync("real.alg", join(cwd, "lib/turn.alg"));
    sh("git add . && git commit -qm link");
    write("lib/real.alg", edited(MODULE, ["5", "6"]));
    expect(pgac(["diff", "--git", "HEAD", "src/cipher.alg"], { cwd }).stdout).toContain(
      "`5` becomes `6` in `KEY`",
    );
  });

  test.each([
    ["a linked file", "ln -s ../lib/deep/outer.alg src/outer.alg", "./outer"],
    ["a linked folder", "ln -s ../lib/deep src/deep", "./deep/outer"],
    ["the folder above a link", "ln -s ../lib/deep src/deep", "./deep/../outer"],
    ["a chain of links", "ln -s lib/deep hop && ln -s ../hop/outer.alg src/outer.alg", "./outer"],
  ])("resolves an import through %s as the disk does", (_, link, specifier) => {
    const { cwd, sh, write } = repository();
    sh(`mkdir lib/deep && ${link}`);
    write("src/main.alg", `import "${specifier}"; input a[4]; output z; z = a[J];`);
    write("lib/deep/outer.alg", 'import "../key"; const J = K;');
    write("lib/outer.alg", 'import "./key"; const J = K;');
    write("lib/key.alg", "const K = 1;");
    // These stand where resolving the paths as text would look.
    for (const decoy of ["key.alg", "src/key.alg"]) write(decoy, "const K = 2;");
    sh("git add . && git commit -qm links");
    const diff = () => pgac(["diff", "--git", "HEAD", "src/main.alg"], { cwd });
    expect(diff()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^no edits/) });
    write("lib/key.alg", "const K = 3;");
    expect(diff().stdout).toContain("`1` becomes `3` in `K`");
  });

  test("does not find a module behind a loop of links", () => {
    const { cwd, sh, write } = repository();
    sh("ln -s pool.alg src/loop.alg && ln -s loop.alg src/pool.alg");
    write("src/main.alg", 'import "./loop";');
    sh("git add . && git commit -qm loop");
    write("src/main.alg", "input a;");
    expect(pgac(["diff", "--git", "HEAD", "src/main.alg"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot find the module"),
    });
  });

  test("takes the revision and the path as data, and says what is missing", () => {
    const { cwd, sh, write } = repository();
    const odd = "src/-a b$(c)*.alg";
    write(odd, MAIN);
    const attempt = (...args) => pgac(["diff", ...args], { cwd });
    expect(attempt("--git", "HEAD", odd).stderr).toContain("is not in the revision `HEAD`");
    sh("git add . && git commit -qm odd");
    expect(attempt("--git", "HEAD", odd)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^no edits/),
    });
    for (const revision of ["nowhere", "--output=made", "HEAD; touch made", "HEAD\nHEAD", ""])
      expect(attempt(`--git=${revision}`, odd)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("there is no revision"),
      });
    expect(existsSync(join(cwd, "made"))).toBe(false);
  });

  test("the pre-commit hook lets a refactoring through, and stops a bug in a module", () => {
    const { cwd, sh, write } = repository();
    writeFileSync(join(cwd, ".git/hooks/pre-commit"), HOOK, { mode: 0o755 });
    write("src/cipher.alg", SAME_FUNCTION);
    write("src/new.alg", MAIN);
    expect(sh("git add . && git commit -qm tidy").status).toBe(0);
    write("lib/turn.alg", edited(MODULE, ["+ 1", "+ 2"]));
    expect(sh("git commit -qam slip")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("`i + 1` becomes `i + 2`"),
    });
    sh("git add .");
    write("lib/turn.alg", MODULE);
    expect(sh("git commit -qm hidden")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("stage or stash"),
    });
  });

  test("the step in CI holds a branch to the steps, and leaves a report", () => {
    const { cwd, sh, write } = repository();
    sh("git update-ref refs/remotes/origin/main HEAD");
    const statuses = [SAME_STEPS, SAME_FUNCTION].map((text) => {
      write("src/cipher.alg", text);
      return sh(`git commit -qam next && ${STEP}`).status;
    });
    expect(statuses).toEqual([0, 1]);
    expect(readFileSync(join(cwd, "edits.html"), "utf8")).toContain("keeps the function");
  });
});
