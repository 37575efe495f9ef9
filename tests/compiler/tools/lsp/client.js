// Installs the language server as the package lays it out, and talks to it as an editor does.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";

/** The tests bring their own library, so that they know its lines. */
const ARITH = `// Arithmetic.

// Writes x + y to \`z\`,
// so 2 * x <= z.
proc add(x: bits, y: bits, z: bits) {
  assert len(x) == len(y);
}
`;

async function install(folder) {
  const outfile = join(folder, "package/dist/server.mjs");
  const contents = `export const STANDARD_LIBRARY = new Map([["std/arith", ${JSON.stringify(ARITH)}]]);`;
  await build({
    stdin: {
      contents: 'import { startLanguageServer } from "./server.js"; startLanguageServer();',
      resolveDir: fileURLToPath(new URL("../../../../compiler/tools/lsp", import.meta.url)),
    },
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    plugins: [
      {
        name: "library",
        setup: (bundler) => bundler.onLoad({ filter: /generated.stdlib\.ts$/ }, () => ({ contents })),
      },
    ],
  });
  return outfile;
}

export class Editor {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "pgac lsp é ")));
  #versions = new Map();
  #latestVersion = 0;
  #waiting = [];

  async start() {
    this.save("package/stdlib/arith.alg", ARITH);
    this.server = spawn(process.execPath, [await install(this.folder), "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (published) => {
      this.#waiting = this.#waiting.filter((accepts) => !accepts(published));
    });
    this.connection.listen();
    const { capabilities } = await this.connection.sendRequest("initialize", {
      processId: null,
      rootUri: null,
      capabilities: {},
    });
    await this.connection.sendNotification("initialized", {});
    return capabilities;
  }

  /** Gives the server's exit status. */
  async stop() {
    const exited = once(this.server, "exit");
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    const [status] = await exited;
    this.connection.dispose();
    rmSync(this.folder, { recursive: true });
    return status;
  }

  uriOf(name) {
    return name.startsWith("untitled:") ? name : pathToFileURL(join(this.folder, name)).href;
  }

  save(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  /** Opens the buffer, or replaces its text. */
  async type(name, text) {
    // No version is used twice, so late diagnostics for an earlier text cannot be taken for this one's.
    const [version, isOpen] = [++this.#latestVersion, this.#versions.has(name)];
    const textDocument = { uri: this.uriOf(name), version, languageId: "alg", text };
    this.#versions.set(name, version);
    await this.connection.sendNotification(`textDocument/${isOpen ? "didChange" : "didOpen"}`, {
      textDocument,
      contentChanges: [{ text }],
    });
  }

  async close(name) {
    this.#versions.delete(name);
    await this.connection.sendNotification("textDocument/didClose", {
      textDocument: { uri: this.uriOf(name) },
    });
  }

  async closeAll() {
    for (const name of this.#versions.keys()) await this.close(name);
  }

  /** The next diagnostics for the buffer's present text. */
  async diagnostics(name) {
    const [uri, version] = [this.uriOf(name), this.#versions.get(name)];
    return new Promise((resolve) => {
      this.#waiting.push((published) => {
        const isWanted = published.uri === uri && published.version === version;
        if (isWanted) resolve(published.diagnostics);
        return isWanted;
      });
    });
  }

  /** Types `text` into main.alg, and asks about the place marked `‸`. */
  async ask(method, text) {
    const lines = text.slice(0, text.indexOf("‸")).split("\n");
    await this.type("main.alg", text.replace("‸", ""));
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uriOf("main.alg") },
      position: { line: lines.length - 1, character: lines.at(-1).length },
      options: { tabSize: 2, insertSpaces: true },
    });
  }
}
