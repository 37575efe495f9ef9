// The life cycle, what the client can do, and the work that the server leaves undone.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver-protocol/node";
import { Editor } from "./client.js";

const [NOT_INITIALIZED, INVALID_REQUEST, CANCELLED] = [-32002, -32600, -32800];
const RUNAWAY = "output z; for i in 0..1000000000000 { if i % 999983 == 7 { z = 1; } }";
const LONG = `var t;\n${"t = t ^ t;\n".repeat(5000)}`;

async function started(capabilities) {
  const editor = new Editor();
  await editor.start(capabilities);
  onTestFinished(() => editor.stop());
  return editor;
}

async function checked(editor, name, text) {
  await editor.type(name, text);
  return editor.diagnostics(name);
}

const publishedFor = (editor, name) => editor.published.filter(({ uri }) => uri === editor.uriOf(name));

test("nothing is served before `initialize` or after `shutdown`", async () => {
  const editor = new Editor();
  editor.connect();
  await expect(editor.ask("hover", "var t‸;", "early.alg")).rejects.toMatchObject({ code: NOT_INITIALIZED });
  await expect(editor.connection.sendRequest("shutdown")).rejects.toMatchObject({ code: NOT_INITIALIZED });
  await editor.start();
  await expect(editor.start()).rejects.toMatchObject({ code: INVALID_REQUEST });
  expect(await editor.ask("hover", "var t‸;", "early.alg"), "it was never opened").toBeNull();
  await editor.connection.sendRequest("shutdown");
  await expect(editor.ask("hover", "var t‸;")).rejects.toMatchObject({ code: INVALID_REQUEST });
  await expect(editor.connection.sendRequest("shutdown")).rejects.toMatchObject({ code: INVALID_REQUEST });
  expect([await editor.exit(), editor.published]).toEqual([0, []]);
});

test("`exit` without `shutdown` has status 1", async () => {
  const editor = new Editor();
  editor.connect();
  expect(await editor.exit()).toBe(1);
});

test("a client that takes plain text gets no Markdown, and no watcher unless it can register one", async () => {
  const editor = await started({ textDocument: { hover: { contentFormat: ["plaintext"] } } });
  expect((await editor.ask("hover", "var t‸[2]; // 2 * x")).contents).toEqual({
    kind: "plaintext",
    value: "var t[2]\n\n2 * x",
  });
  expect(editor.registrations).toEqual([]);
});

test("the client is asked to watch files, and what it reports is checked", async () => {
  const editor = await started({ workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } });
  editor.save("lib.alg", "const N = 1;");
  expect(await checked(editor, "main.alg", 'import "./lib"; assert N == 1;')).toEqual([]);
  expect(editor.registrations).toMatchObject([
    {
      method: "workspace/didChangeWatchedFiles",
      registerOptions: { watchers: [{ globPattern: "**/*.alg" }] },
    },
  ]);
  const changes = [{ uri: editor.uriOf("lib.alg"), type: 2 }];
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  expect(await editor.diagnostics("main.alg")).toEqual([]);
});

test("an import that comes and goes is noticed without the client", async () => {
  const editor = await started();
  expect(await checked(editor, "main.alg", 'import "./lib"; assert N == 1;')).toHaveLength(1);
  editor.save("lib.alg", "const N = 1;");
  expect(await editor.diagnostics("main.alg")).toEqual([]);
  rmSync(join(editor.folder, "lib.alg"));
  expect(await editor.diagnostics("main.alg")).toHaveLength(1);
}, 20_000);

test("an edit checks only the buffers that it concerns, and stale text is never reported", async () => {
  const editor = await started();
  await checked(editor, "other.alg", "var t;");
  await editor.type("main.alg", RUNAWAY);
  await new Promise((resolve) => setTimeout(resolve, 300));
  await checked(editor, "main.alg", "var t;");
  await checked(editor, "main.alg", "var u;");
  expect(publishedFor(editor, "other.alg")).toHaveLength(1);
  expect(publishedFor(editor, "main.alg").map(({ diagnostics }) => diagnostics)).toEqual([[], []]);
});

test("a long buffer is answered, keeps no other waiting, and can be cancelled", async () => {
  const editor = await started();
  const order = [];
  const ask = async (name, text) => {
    expect((await editor.ask("hover", text, name)).contents.value).toContain("var t");
    order.push(name);
  };
  await Promise.all([ask("long.alg", `${LONG}‸t = 0;`), ask("short.alg", "var t‸;")]);
  expect(order).toEqual(["short.alg", "long.alg"]);

  const source = new CancellationTokenSource();
  const cancelled = editor.ask("formatting", `‸${LONG.repeat(10)}`, "long.alg", source.token);
  setTimeout(() => source.cancel(), 100);
  await expect(cancelled).rejects.toMatchObject({ code: CANCELLED });
  await ask("long.alg", `${LONG}‸t = 1;`);
}, 20_000);

test("an answer follows an import that has changed since the last one", async () => {
  const editor = await started();
  for (const value of [1, 2]) {
    editor.save("lib.alg", `const N = ${value};`);
    expect((await editor.ask("hover", 'import "./lib"; assert N‸;')).contents.value).toContain(
      `N = ${value}`,
    );
  }
});
