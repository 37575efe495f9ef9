// Reads a program as it was in a revision of its git repository, imports included.
// git runs without a shell, and gets the revision and the paths where it cannot take them for options.

import { spawnSync } from "node:child_process";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Importer } from "../../lang/analyse.js";
import { decodeSource, MOST_BYTES } from "../../lang/diagnostics/decode.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Format, ProgramFile } from "../operations/load.js";
import { failureReason, findImport, readSourceFile } from "./files.js";
import { isFile, linkOnDisk, realPath, realPathBy } from "./paths.js";
import { programFileOf } from "./program-files.js";

interface GitObject {
  readonly id: string;
  readonly type: string;
  readonly content: Buffer;
}

export class Revision {
  readonly file: ProgramFile;
  private readonly name: string;
  private readonly top: string;
  private readonly tree: string;
  /** The absolute path that each file which was read stands for, by its name in messages. */
  private readonly places = new Map<string, string>();
  private readonly links = new Map<string, string | undefined>();

  constructor(name: string, file: string, language: Format | undefined) {
    this.name = name;
    const place = realPath(file);
    const top = git(dirname(place), ["rev-parse", "--show-toplevel"]);
    if (top.failed) throw inputError(`cannot find the git repository of ${file}: ${top.complaint}`);
    this.top = realPath(top.output.toString().replace(/\n$/, ""));
    const tree = this.lookUp(`${name}^{tree}`, "--batch-check");
    if (tree?.type !== "tree")
      throw inputError(`there is no revision \`${name}\` in the repository of ${file}`);
    this.tree = tree.id;
    const found = this.read(this.realPlace(place), file) ?? this.readRenamed(place);
    if (found === undefined) throw inputError(`${file} is not in the revision \`${name}\``);
    this.file = programFileOf(found.path, found.bytes, language);
  }

  /** A file outside the repository has no revisions, and comes from the disk. */
  readonly importer: Importer = (specifier, from) => {
    const origin = this.places.get(from.path) ?? resolve(from.path);
    const place = findImport(specifier, origin, this.wasFile, this.realPlace);
    if (place === undefined) return undefined;
    if (this.pathInside(place) === undefined) return readSourceFile(place);
    const found = this.read(place, relative(".", place));
    return found && decodeSource(found.bytes, found.path);
  };

  private readonly wasFile = (place: string): boolean =>
    this.pathInside(place) === undefined
      ? isFile(place)
      : this.objectAt(place, "--batch-check")?.type === "blob";

  /** Through the links as they were, since a file's imports start from its real place. */
  private readonly realPlace = (path: string): string =>
    realPathBy(path, (place) => {
      if (!this.links.has(place)) this.links.set(place, this.linkAt(place));
      return this.links.get(place);
    });

  private linkAt(place: string): string | undefined {
    const path = this.pathInside(place);
    if (path === undefined || path === "" || path.includes("\0")) return linkOnDisk(place);
    const { output } = git(this.top, ["--literal-pathspecs", "ls-tree", this.tree, "--", path]);
    const id = /^120000 blob (\w+)/.exec(output.toString())?.[1];
    return id && this.lookUp(id, "--batch")?.content.toString();
  }

  private objectAt(place: string, mode: string): GitObject | undefined {
    const path = this.pathInside(place);
    return path === undefined ? undefined : this.lookUp(`${this.tree}:${path}`, mode);
  }

  private read(place: string, shown: string): { path: string; bytes: Buffer } | undefined {
    const found = this.objectAt(place, "--batch");
    if (found?.type !== "blob") return undefined;
    // A file has one name by whatever route it is reached.
    const path = [...this.places].find(([, known]) => known === place)?.[0] ?? `${this.name}:${shown}`;
    this.places.set(path, place);
    return { path, bytes: found.content };
  }

  /** The file under the name that it had, if git sees a renaming since then. */
  private readRenamed(place: string): { path: string; bytes: Buffer } | undefined {
    const { output } = git(this.top, [
      "diff-index",
      "-M",
      "--diff-filter=R",
      "--name-status",
      "-z",
      this.tree,
    ]);
    // Each renaming is three fields: its status, the old path and the new one.
    const fields = output.toString().split("\0");
    const at = fields.findIndex((field, index) => index % 3 === 2 && field === this.pathInside(place));
    if (at < 0) return undefined;
    const former = resolve(this.top, fields[at - 1]);
    return this.read(former, relative(".", former));
  }

  private pathInside(place: string): string | undefined {
    const path = relative(this.top, place);
    return path.split(sep)[0] === ".." || isAbsolute(path) ? undefined : path.replaceAll(sep, "/");
  }

  /** The request is one line of git's standard input, and so is the head of the answer. */
  private lookUp(object: string, mode: string): GitObject | undefined {
    if (/[\n\r\0]/.test(object)) return undefined;
    const { output } = git(this.top, ["cat-file", mode, "--follow-symlinks"], `${object}\n`);
    const end = output.indexOf("\n");
    const head = /^([\da-f]+) (\w+) \d+$/.exec(output.toString("utf8", 0, Math.max(end, 0)));
    return head ? { id: head[1], type: head[2], content: output.subarray(end + 1, -1) } : undefined;
  }
}

function git(
  folder: string,
  args: string[],
  input = "",
): { output: Buffer; failed: boolean; complaint: string } {
  // A hook gets these for the top folder, and in any other they would name the wrong place.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined };
  const { error, status, stdout, stderr } = spawnSync("git", ["-C", folder, ...args], {
    input,
    env,
    maxBuffer: MOST_BYTES,
  });
  if (error) throw inputError(`cannot run git: ${failureReason(error)}`);
  return {
    output: stdout,
    failed: status !== 0,
    complaint: stderr
      .toString()
      .split("\n")[0]
      .replace(/^fatal: /, ""),
  };
}
