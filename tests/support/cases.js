// The files of tests/cases/. The benchmark reads them too, so this imports none of the source.

import { readFileSync } from "node:fs";

export const caseText = (path) => readFileSync(new URL(`../cases/${path}`, import.meta.url), "utf8");
export const caseLines = (path) => caseText(path).trim().split("\n");
