// Builds the playground as one flat folder, whose files name each other by relative paths.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("../../../", import.meta.url));
const source = join(root, "compiler/tools/playground");
const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** Graphviz is large and already a module, so it is copied as it is, and fetched for the first picture. */
const graphvizOnDemand = {
  name: "graphviz-on-demand",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@viz-js\/viz$/ }, () => ({ path: "./graphviz.js", external: true })),
};

/** `library` is the URL of the built package, which compiles some of the examples. */
export async function buildPlayground(folder, library) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: join(source, "page/main.ts"), out: "page" },
      { in: join(source, "page/page.css"), out: "page" },
      { in: join(source, "worker/main.ts"), out: "worker" },
    ],
    outdir: folder,
    bundle: true,
    format: "esm",
    target: "es2023",
    minify: true,
    dropLabels: ["ASSERT"],
    metafile: true,
    logLevel: "warning",
    // The SAT solver asks for this only under Node.
    external: ["node:module"],
    plugins: [graphvizOnDemand],
    define: { EXAMPLES: JSON.stringify(examplePairs(await import(library))) },
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(join(source, "page", name), join(folder, name));
  copyFileSync(fileURLToPath(import.meta.resolve("@viz-js/viz")), join(folder, "graphviz.js"));
  copyFileSync(fileURLToPath(import.meta.resolve("cadical-wasm/cadical.wasm")), join(folder, "cadical.wasm"));
  writeFileSync(join(folder, "licences.txt"), licences(Object.keys(metafile.inputs)));
}

/**
 * First the pairs that the examples' own `pgac check` and `pgac diff` lines name. Then the rest of each subfolder, two by two.
 * A program that is left over stands against its own projection, or a standard against a copy.
 */
function examplePairs({ compile, load }) {
  const paths = readdirSync(join(root, "examples"), { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.(alg|pg[a-z]+)$/.test(path))
    .sort((one, other) => (one < other ? -1 : 1));
  const draft = (path) => {
    const { name, ext } = parse(path);
    const language = [".alg", ".pga"].includes(ext) ? undefined : ext.slice(1);
    return { name, text: read("examples", path), language };
  };
  const pairs = new Map();
  const left = new Set(paths);
  const add = (first, second, control) => {
    const [a, b] = [draft(first), draft(second)];
    const folders = first.split("/").slice(0, -1);
    const title =
      folders.length > 1
        ? folders.at(-1).replaceAll("-", " ")
        : `${a.name} · ${b.name}${control ? ", with the counter in S" : ""}`;
    const group = folders[0] ?? a.name;
    pairs.set(`${first} ${second} ${control}`, {
      group,
      control,
      title: folders.length === 1 ? `${group}: ${title}` : title,
      a,
      b,
    });
    for (const path of [first, second]) left.delete(path);
  };
  for (const path of paths) {
    for (const [, first, second, control] of draft(path).text.matchAll(
      /pgac (?:check|diff) examples\/(\S+) examples\/(\S+\.\w+)(?: --control (\S+))?/g,
    ))
      add(first, second, control);
  }
  // The standards have nothing in common, and their projections take megabytes.
  const standards = [...left].filter((path) => dirname(path) === "standards");
  for (const path of standards) left.delete(path);
  const copies = standards.map(draft).map((a) => ({
    group: "a standard and a copy to edit",
    title: `standards: ${a.name}`,
    a,
    b: { ...a, name: `${a.name}-edited` },
  }));
  const alone = [];
  for (const path of left) {
    const folder = dirname(path);
    const partner = [...left].find((other) => other > path && folder !== "." && dirname(other) === folder);
    if (partner) add(path, partner);
    else alone.push(draft(path));
  }
  const compiled = alone.map((a) => ({
    group: "a source and its projection",
    title: `${a.name}: source · compiled`,
    a,
    b: { name: `${a.name}-compiled`, text: compile(load(a.text, { language: a.language })) },
  }));
  return [...pairs.values(), ...copies, ...compiled];
}

/** The bundles hold other people's code, whose licences ask to travel with it. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [".", ...folders].map((folder) => {
    const { name, license } = JSON.parse(read(folder, "package.json"));
    const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${file ? read(folder, file).trim() : license}\n`;
  });
  return [...texts, "Viz.js and Graphviz\n\nSee the top of graphviz.js.\n"].join("\n----\n\n");
}
