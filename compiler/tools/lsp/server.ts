// The language server: wires the protocol, on standard input and output, to the checker and the requests.

import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  MarkupKind,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type Position,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Checker } from "./checker.js";
import type { Answers } from "./features.js";
import { connectToEditor } from "./lifecycle.js";
import { Requests } from "./requests.js";
import { pathOf, type OpenBuffer } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ['"'] },
  documentFormattingProvider: true,
};

export function startLanguageServer(): void {
  const connection = connectToEditor();
  const documents = new TextDocuments(TextDocument);
  const buffers = (): OpenBuffer[] => documents.all().map(bufferOf);
  const checker = new Checker(connection, buffers);
  const requests = new Requests();
  let client: ClientCapabilities = {};

  function answering<Kind extends keyof Answers>(kind: Kind) {
    return (
      { textDocument: { uri }, position }: { textDocument: TextDocumentIdentifier; position?: Position },
      token: CancellationToken,
    ): Promise<Answers[Kind] | undefined> | undefined => {
      const document = documents.get(uri);
      if (document === undefined) return undefined;
      const offset = position ? document.offsetAt(position) : 0;
      // The client lists its formats by preference. One that lists none is from when every hover was Markdown.
      const takesMarkdown = client.textDocument?.hover?.contentFormat?.[0] !== MarkupKind.PlainText;
      return requests.answer({ kind, uri, offset, buffers: buffers(), takesMarkdown }, token);
    };
  }

  connection.onInitialize(async ({ capabilities }) => {
    client = capabilities;
    await requests.warmUp();
    return { capabilities: CAPABILITIES, serverInfo: { name: "pgac" } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*.alg" }] })
      .catch(() => undefined);
  });
  connection.onShutdown(() => checker.stop());
  connection.onHover(answering("hover"));
  connection.onDefinition(answering("definition"));
  connection.onCompletion(answering("completion"));
  connection.onDocumentFormatting(answering("formatting"));
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) checker.fileChanged(pathOf(uri));
    if (changes.some(({ type }) => type !== FileChangeType.Changed)) checker.foldersChanged();
  });
  documents.onDidChangeContent(({ document: { uri } }) => checker.edited(uri, pathOf(uri)));
  documents.onDidClose(({ document: { uri } }) => checker.closed(uri, pathOf(uri)));
  documents.onDidSave(() => checker.foldersChanged());
  documents.listen(connection);
  connection.listen();
}

function bufferOf(document: TextDocument): OpenBuffer {
  const { uri, version } = document;
  return { uri, version, path: pathOf(uri), text: document.getText() };
}
