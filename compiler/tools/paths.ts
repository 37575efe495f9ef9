// Resolves paths as the system does. Node's `resolve`, `join` and plain `realpathSync` cancel `link/..` as text,
// where the system goes up from the place that the link leads to: with `link → real/deep`, `link/../x` is `real/x`.

import { lstatSync, readlinkSync, realpathSync, statSync, type Stats } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";

/** As many as Linux follows. */
const MOST_LINKS = 40;
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** `path` as seen from `folder`, with every `.` and `..` left for the system. */
export function under(folder: string, path: string): string {
  if (isAbsolute(path)) return path;
  return endsInSeparator(folder) ? folder + path : folder + sep + path;
}

export function endsInSeparator(path: string): boolean {
  return path.endsWith("/") || path.endsWith(sep);
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** The absolute path without links, as far as it exists: an editor's buffer may not have been saved yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = dirname(path);
    return folder === path ? resolve(path) : join(realPath(folder), basename(path));
  }
}

/** As `realPath` for an absolute path, where `linkAt` tells the links. A loop of them is left as it is. */
export function realPathBy(path: string, linkAt: (place: string) => string | undefined): string {
  let linksLeft = MOST_LINKS;
  const real = (rest: string): string => {
    if (dirname(rest) === rest) return resolve(rest);
    const folder = real(dirname(rest));
    const place = join(folder, basename(rest));
    const target = linkAt(place);
    return target === undefined || linksLeft-- <= 0 ? place : real(under(folder, target));
  };
  return real(path);
}

/** What the link at this place says, if there is one. */
export function linkOnDisk(place: string): string | undefined {
  try {
    return readlinkSync(place);
  } catch {
    return undefined;
  }
}

/**
 * Where a chain of links ends, which need not exist. An open descriptor ends it too: the file that /dev/stdout
 * leads to is not ours to replace. Throws the system's error for a loop or a missing folder.
 */
export function behindLinks(path: string): string {
  for (let next = path, count = 0; count <= MOST_LINKS; count++) {
    const folder = realpathSync.native(endsInSeparator(next) ? next : dirname(next));
    if (endsInSeparator(next)) return folder;
    const place = join(folder, basename(next));
    if (DESCRIPTOR.test(place) || !lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink())
      return place;
    next = under(folder, readlinkSync(place));
  }
  throw systemError("ELOOP");
}

/** The descriptor that a result of `behindLinks` names, and whether this process is the one that holds it. */
export function descriptorAt(place: string): { number: number; isOwn: boolean } | undefined {
  const [, holder, number] = DESCRIPTOR.exec(place) ?? ([] as (string | undefined)[]);
  if (number === undefined) return undefined;
  return {
    number: Number(number),
    isOwn: holder === undefined || holder === basename(realPath("/proc/self")),
  };
}

export function systemError(code: string): NodeJS.ErrnoException {
  return Object.assign(new Error(code), { code });
}
