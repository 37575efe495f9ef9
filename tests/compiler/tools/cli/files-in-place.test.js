// Folders as they really are: with links, open descriptors, other owners, and somebody who presses Ctrl-C.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, folderWith, pgac } from "../../../support/command.js";

const TIDY = "input a;\noutput z;\nz = a;\n";
const LOOSE = "input a;output z;z=a;";
const COMPILED = /^\/\/! pgac format 1/;
const IS_ROOT = process.getuid?.() === 0;
const OTHER_USER = 1234;
const HAS_OTHER_USER =
  IS_ROOT && spawnSync("test", ["-x", tmpdir()], { uid: OTHER_USER, gid: OTHER_USER }).status === 0;

const read = (cwd, name) => fs.readFileSync(join(cwd, name), "utf8");

/** Runs a shell script in which `pgac` is the command. */
function shell(script, cwd) {
  const prelude = 'pgac() { "$NODE" "$PGAC" "$@"; };';
  const env = { ...process.env, NODE: process.execPath, PGAC: COMMAND };
  return spawnSync("sh", ["-c", prelude + script], { cwd, env, encoding: "utf8" });
}

/** The project or Node may be in a private folder, so a first run loads the formatter before the user changes. */
function formatAsOtherUser(cwd) {
  const script = `const [command, folder, tidy] = process.argv.slice(1);
    const { main } = require(command);
    main(["fmt", tidy], folder).then(() => {
      process.setgid(${OTHER_USER});
      process.setuid(${OTHER_USER});
      return main(["fmt", "."], folder);
    });`;
  const args = ["-e", script, COMMAND, dirname(COMMAND), folderWith({ "tidy.alg": TIDY })];
  return spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
}

describe("with link → real/deep", () => {
  const uses = (path) => `import "${path}"; input a; output z; z = a ^ K == 1;`;

  /** Each file under real/ has a namesake at the place where resolving paths as text would look. */
  function linkedFolder() {
    const cwd = folderWith({
      "real/shared/x.alg": LOOSE,
      "shared/x.alg": "unrelated",
      "real/base.alg": "const K = 1;",
      "base.alg": "const K = 0;",
      "real/deep/main.alg": uses("../base"),
      "real/beside.alg": uses("./base"),
      "through.alg": uses("./link/../base"),
    });
    fs.symlinkSync("real/deep", join(cwd, "link"));
    fs.symlinkSync("../shared/x.alg", join(cwd, "real/deep/x.alg"));
    fs.symlinkSync("real/beside.alg", join(cwd, "alias.alg"));
    return cwd;
  }

  test.each(["link/x.alg", "link/../shared/x.alg", "link/../shared"])(
    "`fmt %s` rewrites the real file",
    (path) => {
      const cwd = linkedFolder();
      expect(pgac(["fmt", path], { cwd }).status).toBe(0);
      expect([read(cwd, "real/shared/x.alg"), read(cwd, "shared/x.alg")]).toEqual([TIDY, "unrelated"]);
      expect(fs.lstatSync(join(cwd, "real/deep/x.alg")).isSymbolicLink()).toBe(true);
    },
  );

  test("`compile -o` does not reach its input", () => {
    const cwd = linkedFolder();
    fs.writeFileSync(join(cwd, "shared/x.alg"), TIDY);
    expect(pgac(["compile", "shared/x.alg", "-o", "link/x.alg"], { cwd }).status).toBe(0);
    expect(read(cwd, "shared/x.alg")).toBe(TIDY);
    expect(read(cwd, "real/shared/x.alg")).toMatch(COMPILED);
  });

  test("`playground --build` writes where the system would", () => {
    const cwd = linkedFolder();
    expect(pgac(["playground", "--build", "link/../site"], { cwd }).status).toBe(0);
    expect(["real/site/index.html", "site"].map((name) => fs.existsSync(join(cwd, name)))).toEqual([
      true,
      false,
    ]);
  });

  test("imports start from a file's real place", () => {
    const paths = ["real/deep/main.alg", "link/main.alg", "link/../beside.alg", "alias.alg", "through.alg"];
    const { stdout } = pgac(["classify", ...paths, "-r", "b", "--json"], { cwd: linkedFolder() });
    expect(JSON.parse(stdout).classes).toEqual([paths]);
  });
});

describe("an open descriptor", () => {
  test.each([
    "{ pgac compile a.alg -o /dev/stdout; echo later; } >> log",
    "{ echo earlier; pgac compile a.alg -o /dev/stdout; echo later; } > log",
    "{ pgac compile a.alg -o /dev/stderr; echo later >&2; } 2>> log",
    "{ pgac compile a.alg -o /dev/fd/3; echo later >&3; } 3>> log",
    "ln -s /dev/stdout out; { pgac compile a.alg -o out; echo later; } >> log",
    "{ pgac compile a.alg -o /dev/fd/3 3>&1; echo later; } | cat >> log",
  ])("is added to by %s", (script) => {
    const cwd = folderWith({ "a.alg": TIDY, log: "earlier\n" });
    shell(script, cwd);
    expect(read(cwd, "log")).toMatch(/^earlier\n\/\/! pgac format 1\n[^]*\nlater\n$/);
  });

  test("may be a socket", () => {
    expect(pgac(["compile", "/dev/stdin", "-o", "/dev/stdout"], { input: TIDY }).stdout).toMatch(COMPILED);
  });

  test.each([3, 4, 5, 7, 99])("is refused if the caller did not open it: %i", (number) => {
    expect(pgac(["compile", "-", "-o", `/dev/fd/${number}`], { input: TIDY })).toMatchObject({
      status: 2,
      stderr: `error: cannot write /dev/fd/${number}: it is not open for that\n`,
    });
  });

  test("is formatted as the file that it is, or not at all", () => {
    const cwd = folderWith({ "a.alg": `${LOOSE}${" ".repeat(50)}` });
    expect(shell("cat a.alg | pgac fmt /dev/stdin", cwd).stderr).toContain("it is not a file");
    expect(shell("pgac fmt /dev/fd/3 3<> a.alg", cwd).status).toBe(0);
    expect(read(cwd, "a.alg")).toBe(TIDY);
  });
});

describe.each(["SIGINT", "SIGTERM"])("%s", (signal) => {
  /** Sends the signal at the first change in the folder, and tells what the process died of. */
  async function interrupted(args, cwd) {
    const watcher = fs.watch(cwd);
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd, stdio: "ignore" });
    await once(watcher, "change");
    watcher.close();
    child.kill(signal);
    return (await once(child, "close"))[1];
  }

  test("stops `fmt` between two files", async () => {
    const names = Array.from({ length: 1000 }, (_, index) => `${1000 + index}.alg`);
    const cwd = folderWith(Object.fromEntries(names.map((name) => [name, LOOSE])));
    expect(await interrupted(["fmt", "."], cwd)).toBe(signal);
    expect(fs.readdirSync(cwd)).toEqual(names);
    expect(new Set(names.map((name) => read(cwd, name)))).toEqual(new Set([TIDY, LOOSE]));
  });

  test("stops a long output, and leaves the old file or the whole new one", async () => {
    const cwd = folderWith({ "a.alg": "input a[500000]; output z[500000]; z = a;", "a.pga": "old" });
    expect(await interrupted(["compile", "--flat", "a.alg", "-o", "a.pga"], cwd)).toBe(signal);
    expect(fs.readdirSync(cwd)).toEqual(["a.alg", "a.pga"]);
    expect(read(cwd, "a.pga").slice(-20)).toMatch(/^old$|\/\/! end\n$/);
  });
});

describe("a rewritten file", () => {
  test.each([LOOSE, LOOSE + " ".repeat(50)])("keeps its hard links", (text) => {
    const cwd = folderWith({ "a.alg": text });
    fs.linkSync(join(cwd, "a.alg"), join(cwd, "b.alg"));
    pgac(["fmt", "a.alg"], { cwd });
    expect([read(cwd, "b.alg"), fs.statSync(join(cwd, "a.alg")).nlink]).toEqual([TIDY, 2]);
  });

  test.each(["old", "old".repeat(1e5)])(
    "with hard links stays as it was if the new text does not fit",
    (old) => {
      const cwd = folderWith({ "a.alg": TIDY, "a.pga": old });
      fs.linkSync(join(cwd, "a.pga"), join(cwd, "b.pga"));
      expect(shell("ulimit -f 8; pgac check a.alg a.alg --report a.pga", cwd).stderr).toContain("too large");
      expect(read(cwd, "b.pga") === old).toBe(true);
    },
  );

  test.skipIf(!IS_ROOT)("keeps its owner, group and mode", () => {
    const path = join(folderWith({ "a.alg": LOOSE }), "a.alg");
    fs.chownSync(path, 1234, 5678);
    fs.chmodSync(path, 0o2750);
    pgac(["fmt", path]);
    expect(fs.readFileSync(path, "utf8")).toBe(TIDY);
    expect(fs.statSync(path)).toMatchObject({ uid: 1234, gid: 5678, mode: 0o102750 });
  });

  test.runIf(HAS_OTHER_USER).each([0o777, 0o755])("stays another user's, in a folder of mode %i", (mode) => {
    const cwd = folderWith({ "open.alg": LOOSE, "closed.alg": LOOSE });
    fs.chmodSync(cwd, mode);
    fs.chmodSync(join(cwd, "open.alg"), 0o666);
    const { stderr } = formatAsOtherUser(cwd);
    expect(stderr).toBe("error: cannot write ./closed.alg: permission denied\n");
    expect(fs.readdirSync(cwd).map((name) => read(cwd, name))).toEqual([LOOSE, TIDY]);
    expect(fs.statSync(join(cwd, "open.alg")).uid).toBe(0);
  });
});

test.each([
  ["loop", "its symbolic links form a loop"],
  ["loop/x", "its symbolic links form a loop"],
  ["gone/x", "there is no such folder"],
  ["gone/../x", "there is no such folder"],
  ["gone/", "there is no such folder"],
  ["a.alg/x", "there is no such folder"],
  ["astray", "there is no such folder"],
  [".", "it is a folder, not a file"],
])("the output %s is refused, and nothing changes", (output, reason) => {
  const cwd = folderWith({ "a.alg": TIDY });
  const links = { astray: "gone/x", loop: "pool", pool: "loop" };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(cwd, name));
  expect(pgac(["compile", "a.alg", "-o", output], { cwd })).toMatchObject({
    status: 2,
    stderr: `error: cannot write ${output}: ${reason}\n`,
  });
  expect(fs.readdirSync(cwd)).toEqual(["a.alg", ...Object.keys(links)]);
  for (const [name, target] of Object.entries(links)) expect(fs.readlinkSync(join(cwd, name))).toBe(target);
});
