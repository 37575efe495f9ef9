// Starts the built language server, and talks to it as an editor does.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";

const COMMAND = fileURLToPath(new URL("../../../../dist/pgac.js", import.meta.url));

export class Editor {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "pgac lsp é ")));
  /** Every publication of diagnostics, and every registration that the server asked for. */
  published = [];
  registrations = [];
  #versions = new Map();
  #latestVersion = 0;
  #waiting = [];

  connect() {
    this.server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (published) => {
      this.published.push(published);
      this.#waiting = this.#waiting.filter((accepts) => !accepts(published));
    });
    this.connection.onRequest("client/registerCapability", ({ registrations }) => {
      this.registrations.push(...registrations);
    });
    this.connection.listen();
  }

  /** Gives the server's capabilities. */
  async start(own = {}) {
    if (this.server === undefined) this.connect();
    const { capabilities } = await this.connection.sendRequest("initialize", {
      processId: null,
      rootUri: null,
      capabilities: own,
    });
    await this.connection.sendNotification("initialized", {});
    return capabilities;
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    return this.exit();
  }

  /** Gives the server's exit status. */
  async exit() {
    const exited = once(this.server, "exit");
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

  /** Types `text` into a buffer, and asks about the place marked `‸`. */
  async ask(method, text, name = "main.alg", ...token) {
    const lines = text.slice(0, text.indexOf("‸")).split("\n");
    await this.type(name, text.replace("‸", ""));
    return this.connection.sendRequest(
      `textDocument/${method}`,
      {
        textDocument: { uri: this.uriOf(name) },
        position: { line: lines.length - 1, character: lines.at(-1).length },
        options: { tabSize: 2, insertSpaces: true },
      },
      ...token,
    );
  }
}
