// The files as the editor sees them: an open buffer wins over the disk. Also maps between spans and the protocol's places.

import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver/node";
import type { Importer } from "../../../lang/analyse.js";
import { locate, type SourceFile, type Span } from "../../../lang/diagnostics/source.js";
import { STANDARD_LIBRARY } from "../../generated/stdlib.js";
import { isSourcePath } from "../../operations/load.js";
import { findImport, readSourceFile } from "../files.js";
import { isFile, realPath } from "../paths.js";

/** An editor's buffer. Its path is the real one. */
export interface OpenBuffer extends SourceFile {
  readonly uri: string;
  readonly version: number;
}

export class Workspace {
  /** Every path at which an import was looked for. */
  readonly searched = new Set<string>();
  private readonly buffers: readonly OpenBuffer[];

  constructor(buffers: readonly OpenBuffer[]) {
    this.buffers = buffers;
  }

  sourceOf(uri: string): SourceFile {
    return this.buffers.find((buffer) => buffer.uri === uri)!;
  }

  readonly importer: Importer = (specifier, from) => {
    const library = STANDARD_LIBRARY.get(specifier);
    if (library !== undefined) return { path: specifier, text: library };
    const found = findImport(specifier, from.path, (path) => {
      if (!path.includes("\0")) this.searched.add(path);
      return isFile(path) || this.bufferAt(path) !== undefined;
    });
    return found === undefined ? undefined : (this.bufferAt(found) ?? readSourceFile(found));
  };

  /** Undefined for a library module whose file is not installed. */
  locationOf(span: Span): Location | undefined {
    const { path } = span.source;
    const file = STANDARD_LIBRARY.has(path) ? libraryFile(path) : path;
    if (file === undefined) return undefined;
    return { uri: this.bufferAt(file)?.uri ?? pathToFileURL(file).href, range: rangeOf(span) };
  }

  private bufferAt(path: string): OpenBuffer | undefined {
    return this.buffers.find((buffer) => buffer.path === path);
  }
}

/** An editor may also send sequences and circuits. A buffer with any other name is a source. */
export function isSource({ path }: SourceFile): boolean {
  return isSourcePath(path);
}

export function rangeOf(span: Span): Range {
  return { start: positionOf(span), end: positionOf({ ...span, start: span.end }) };
}

function positionOf(span: Span): Position {
  const { line, column } = locate(span);
  return { line: line - 1, character: column - 1 };
}

/** A buffer that is no local file goes by its URI. */
export function pathOf(uri: string): string {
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
