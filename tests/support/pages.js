// Reads the code blocks of the documentation, so that tests can run them.

import { readFileSync } from "node:fs";

/** Takes a path from the root. */
export const pageText = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

export const codeBlocks = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

/** The body of a function of `modules` and `expect`, in which each `value; // → text` is an assertion. */
export function asAssertions(code) {
  return code
    .replace(/import (\{[^}]*\}) from ("[^"]*")/g, "const $1 = modules[$2]")
    .replace(
      /^(.*); \/\/ → (.*)$/gm,
      (_, value, shown) => `expect(String(${value})).toBe(${JSON.stringify(shown)});`,
    );
}
