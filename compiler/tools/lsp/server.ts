// The language server: wires the protocol, on standard input and output, to the features.

import {
  createConnection,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { SourceFile } from "../../../lang/diagnostics/source.js";
import { diagnose } from "./diagnostics.js";
import { completionsAt, definitionAt, formattingEdits, hoverAt } from "./features.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ['"'] },
  documentFormattingProvider: true,
};

/** Typing goes on for a while, and only the last text needs checking. */
const QUIET_MILLISECONDS = 150;

export function startLanguageServer(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents);

  function atPosition<Result>(feature: (source: SourceFile, offset: number, workspace: Workspace) => Result) {
    return ({ textDocument, position }: TextDocumentPositionParams): Result | undefined => {
      const document = documents.get(textDocument.uri);
      return document && feature(workspace.sourceOf(document), document.offsetAt(position), workspace);
    };
  }

  connection.onInitialize(() => ({ capabilities: CAPABILITIES, serverInfo: { name: "pgac" } }));
  connection.onHover(atPosition(hoverAt));
  connection.onDefinition(atPosition(definitionAt));
  connection.onCompletion(atPosition(completionsAt));
  connection.onDocumentFormatting(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    return document && formattingEdits(workspace.sourceOf(document));
  });
  publishDiagnostics(connection, documents, workspace);
  documents.listen(connection);
  connection.listen();
}

/** Any buffer may import the one that changed, so all are checked again: that one first, and one at a time. */
function publishDiagnostics(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  let waiting: string[] = [];
  let timer: NodeJS.Timeout | undefined;

  function checkNext(): void {
    const document = documents.get(waiting.shift() ?? "");
    if (waiting.length > 0) timer = setTimeout(checkNext);
    if (document === undefined) return;
    const { uri, version } = document;
    try {
      void connection.sendDiagnostics({
        uri,
        version,
        diagnostics: diagnose(workspace.sourceOf(document), workspace),
      });
    } catch (error) {
      connection.console.error(
        `pgac failed on ${uri}: ${error instanceof Error ? error.stack : String(error)}`,
      );
    }
  }

  function checkAll(first = ""): void {
    waiting = [...new Set([first, ...documents.keys()])];
    clearTimeout(timer);
    timer = setTimeout(checkNext, QUIET_MILLISECONDS);
  }

  documents.onDidChangeContent(({ document }) => checkAll(document.uri));
  documents.onDidSave(() => checkAll());
  connection.onDidChangeWatchedFiles(() => checkAll());
  documents.onDidClose(({ document }) => {
    void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    checkAll();
  });
}
