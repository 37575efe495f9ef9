// The built page's files, and a copy of them as a static folder.

import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import { saveFile } from "./save.js";
import { failureReason } from "../files.js";
import { isFile, under } from "../paths.js";

/** By file name. The page has no subfolders. */
export type Site = ReadonlyMap<string, Buffer>;

export const INDEX = "index.html";
const SIGNATURE = '<meta name="generator" content="pgac playground"';

export function readSite(folder: string): Site {
  try {
    return new Map(readdirSync(folder).map((name) => [name, readFileSync(under(folder, name))]));
  } catch (error) {
    throw inputError(`cannot read the playground in ${folder}: ${failureReason(error)}`, {
      hint: "install pgac again, or in a clone run `npm run build`",
    });
  }
}

/** Replaces an earlier copy, but nobody else's files. */
export function writeSite(site: Site, folder: string): void {
  const index = under(folder, INDEX);
  let isEarlierCopy: boolean;
  try {
    mkdirSync(folder, { recursive: true });
    isEarlierCopy = isFile(index) && readFileSync(index, "utf8").includes(SIGNATURE);
  } catch (error) {
    const isNoFolder = ["EEXIST", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
    throw inputError(`cannot write ${folder}: ${isNoFolder ? "it is not a folder" : failureReason(error)}`);
  }
  const taken = [...site.keys()].map((name) => under(folder, name)).find((path) => existsSync(path));
  if (taken !== undefined && !isEarlierCopy)
    throw inputError(`cannot write ${taken}: it exists, and is not from an earlier playground`, {
      hint: "choose a new or empty folder",
    });
  // The index goes first, so that a copy that was cut short is still known for one.
  for (const name of new Set([INDEX, ...site.keys()])) saveFile(under(folder, name), [site.get(name)!]);
}
