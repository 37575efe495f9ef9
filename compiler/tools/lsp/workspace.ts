// The files as the editor sees them: an open buffer wins over the disk. Also maps between spans and the protocol's places.

import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range, TextDocuments } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Importer } from "../../../lang/analyse.js";
import { locate, type SourceFile, type Span } from "../../../lang/diagnostics/source.js";
import { STANDARD_LIBRARY } from "../../generated/stdlib.js";
import { findImport, readSourceFile } from "../files.js";
import { isFile, realPath } from "../paths.js";

export class Workspace {
  private readonly documents: TextDocuments<TextDocument>;

  constructor(documents: TextDocuments<TextDocument>) {
    this.documents = documents;
  }

  sourceOf(document: TextDocument): SourceFile {
    return { path: pathOf(document.uri), text: document.getText() };
  }

  readonly importer: Importer = (specifier, from) => {
    const library = STANDARD_LIBRARY.get(specifier);
    if (library !== undefined) return { path: specifier, text: library };
    const found = findImport(
      specifier,
      from.path,
      (path) => isFile(path) || this.bufferOf(path) !== undefined,
    );
    if (found === undefined) return undefined;
    const buffer = this.bufferOf(found);
    return buffer ? this.sourceOf(buffer) : readSourceFile(found);
  };

  /** Undefined for a library module whose file is not installed. */
  locationOf(span: Span): Location | undefined {
    const { path } = span.source;
    const file = STANDARD_LIBRARY.has(path) ? libraryFile(path) : path;
    if (file === undefined) return undefined;
    return { uri: this.bufferOf(file)?.uri ?? pathToFileURL(file).href, range: rangeOf(span) };
  }

  private bufferOf(path: string): TextDocument | undefined {
    const real = realPath(path);
    return this.documents.all().find(({ uri }) => pathOf(uri) === real);
  }
}

export function rangeOf(span: Span): Range {
  return { start: positionOf(span), end: positionOf({ ...span, start: span.end }) };
}

function positionOf(span: Span): Position {
  const { line, column } = locate(span);
  return { line: line - 1, character: column - 1 };
}

/** A buffer that is no local file goes by its URI. */
function pathOf(uri: string): string {
  try {
    return realPath(fileURLToPath(uri));
  } catch {
    return uri;
  }
}

/** The package has stdlib/ at its root, some folders above this code, whether that is bundled or not. */
function libraryFile(specifier: string): string | undefined {
  const name = `${specifier.slice("std/".length)}.alg`;
  for (let folder = fileURLToPath(import.meta.url); folder !== dirname(folder);) {
    folder = dirname(folder);
    if (isFile(join(folder, "stdlib", name))) return join(folder, "stdlib", name);
  }
  return undefined;
}
