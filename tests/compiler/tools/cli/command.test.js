import { spawn } from "node:child_process";
import { describe, expect, onTestFinished, test } from "vitest";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { COMMAND, folderWith, pgac } from "../../../support/command.js";

const FILES = {
  "and.alg": "const N = 1;\ninput a[N], b;\noutput z;\nvar t = a[0] && b;\nz = t;\n",
  "nand.alg": "const N = 1;\ninput a[N], b;\noutput z;\nvar u = !a[0] || !b;\nz = !u;\n",
  "or.alg": "input a, b;\noutput z;\nz = a || b;\n",
  "bad.alg": "input a;\nz = a;\n",
  "loop.pga": "a; (b; a)*",
};

const inFolder = (files = FILES) => {
  const cwd = folderWith(files);
  return (line, options) => pgac(line.split(" "), { cwd, ...options });
};
const json = ({ stdout }) => JSON.parse(stdout);

describe("check", () => {
  test("has an exit status and a verdict for each answer", () => {
    const command = inFolder();
    const results = ["nand.alg", "or.alg", "nand.alg --timeout 0"].map((rest) =>
      command(`check --json and.alg ${rest}`),
    );
    expect(results.map((result) => [result.status, json(result).verdict, result.stderr])).toEqual([
      [0, "equivalent", ""],
      [1, "different", ""],
      [3, "undecided", ""],
    ]);
    expect(json(results[0])).toMatchObject({
      relation: "sa",
      mapping: [{ from: "aux:1", to: "aux:1", exchanged: true }],
    });
  });

  test("gives a counterexample that `run` reproduces", () => {
    const command = inFolder();
    const { counterexample } = json(command("check and.alg or.alg --relation function --json"));
    const bits = ["and.alg", "or.alg"].map(
      (file) => json(command(`run ${file} --bits ${counterexample.bits} --json`)).bits,
    );
    expect(bits).toEqual(["0", "1"]);
  });

  test("applies -D to each source that has the const", () => {
    const command = inFolder();
    expect(command("check and.alg nand.alg -D N=0x3").status).toBe(0);
    expect(command("check and.alg or.alg -DN=3").stdout).toContain(
      "and.alg declares 4 input bits, and or.alg declares 2",
    );
  });
});

test("compile writes a file that runs and checks without its source, also through standard input", () => {
  const command = inFolder();
  expect(command("compile and.alg -o and.pga")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(command("run and.pga a=1 b=0b1").stdout).toBe("z = 1\nterminated after 5 steps\n");
  const flat = command("compile --flat -", { input: FILES["nand.alg"] }).stdout;
  expect(command("check and.pga -", { input: flat }).stdout).toMatch(/^same algorithm/);
  expect(command("check - and.alg -r b", { input: command("decompile and.pga").stdout }).status).toBe(0);
});

test("the commands print what they did", async () => {
  const command = inFolder();
  const lines = [
    "run and.alg a=1 b=0 --trace",
    "run or.alg a=0 b=0 --trace --json",
    "compile or.alg --emit ast",
    "compile or.alg --emit ir",
    "compile or.alg --flat --json",
    "thread and.alg",
    "thread loop.pga --format dot",
    "normalize loop.pga",
    "info and.alg",
    "info loop.pga",
    "verify and.alg",
    "verify loop.pga",
    "export or.alg --to dimacs",
    "classify .",
    "classify and.alg nand.alg or.alg --json",
  ];
  await expect(transcript(command, lines)).toMatchFileSnapshot("__snapshots__/results.txt");
});

test("bad input and usage get status 2 and a message", async () => {
  const command = inFolder();
  const lines = [
    "chekc a b",
    "check and.alg",
    "check and.alg missing.alg",
    "check bad.alg .",
    "check - -",
    "check and.alg or.alg --relation same",
    "check and.alg or.alg --timeout soon",
    "check and.alg or.alg -D M=2",
    "check and.alg or.alg -D N=-2",
    "check and.alg loop.pga",
    "run and.alg a=2 c=1",
    "run and.alg a=1 a=0",
    "run and.alg 1 0",
    "run and.alg a=1 --bits 10",
    "run loop.pga",
    "compile and.alg --max-instructions 3",
    "compile and.alg --emit pga",
    "compile loop.pga --emit ir",
    "compile and.alg -o nowhere/and.pga",
    "export and.alg",
    "fmt loop.pga",
  ];
  const text = transcript(command, lines);
  expect(text.match(/^status \d+$/gm)).toEqual(lines.map(() => "status 2"));
  await expect(text).toMatchFileSnapshot("__snapshots__/refusals.txt");
});

function transcript(command, lines) {
  return lines
    .map((line) => [line, command(line)])
    .map(([line, { status, stdout, stderr }]) => `$ pgac ${line}\n${stderr}${stdout}status ${status}\n`)
    .join("\n");
}

test("thread draws a picture with source names", () => {
  expect(inFolder()("thread and.alg --format svg").stdout).toMatch(/<svg[^]*>t\.set:1<\/text>/);
});

test("fmt checks without writing, and then writes", () => {
  const command = inFolder({ "a.alg": "input a;output z; z=a; // kept\n", "b.alg": "input a;\n" });
  expect(command("fmt --check .")).toMatchObject({ status: 1, stdout: "not formatted: ./a.alg\n" });
  expect(command("fmt a.alg b.alg")).toMatchObject({ status: 0, stdout: "formatted: a.alg\n" });
  expect(command("fmt --check a.alg b.alg")).toMatchObject({ status: 0, stdout: "" });
  expect(command("fmt -", { input: "z=a; // kept" }).stdout).toBe("z = a; // kept\n");
});

test("lsp serves the protocol, and finds the standard library's files", async () => {
  const server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"]);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(() => server.kill());
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, capabilities: {} });
  const textDocument = {
    uri: "untitled:a",
    languageId: "alg",
    version: 1,
    text: 'import "std/arith";\nadd(a, b, c);',
  };
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const found = await connection.sendRequest("textDocument/definition", {
    textDocument,
    position: { line: 1, character: 1 },
  });
  expect(found.uri).toMatch(/stdlib\/arith\.alg$/);
});

test.each([
  "check",
  "classify",
  "run",
  "compile",
  "decompile",
  "info",
  "verify",
  "thread",
  "normalize",
  "export",
  "fmt",
])("%s --help has an example", (name) =>
  expect(pgac([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`  pgac ${name} `),
  }),
);
