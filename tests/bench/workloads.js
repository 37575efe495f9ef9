// The benchmark's groups. Each writes its files when it is asked, and gives rows `{ name, job, peer, target }`.
// A target is the greatest ratio of the job's time to the peer's.

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Random } from "../support/random.js";
import { range, SHAPES } from "../support/shapes.js";
import { assign, disguised, textOf } from "../support/statements.js";
import { readBristol, sha256Circuit } from "./circuits.js";
import { measure } from "./measure.js";
import { pairFiles } from "./pairs.js";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const pgac = (args, status = 0) => ({
  argv: [process.execPath, inProject("dist/pgac.js"), ...args],
  status,
});
export const check = (a, b, same, ...flags) => pgac(["check", a, b, ...flags], same ? 0 : 1);

/** Whether each is ≅sa to the original, and its targets for time and megabytes. */
const VARIANTS = {
  reordered: [true, 0.6, 250],
  interleaved: [true, 3],
  "reads-swapped": [false, 2, 500],
  // Its explanation holds a whole proof of ≅sc, so it is measured without a target.
  "input-reads-swapped": [false, undefined, 500],
  "gate-changed": [false, 1, 500],
};

/** About the size of SHA-256. The second form has two loops exchanged and `mixed` inverted. */
function mixer(restructured) {
  const not = restructured ? "!" : "";
  const steps = [
    `for i in 0..N { mixed[i] = ${not}(x[i] ^ x[(i + 1) % N] & x[(i + 7) % N]); }`,
    "for i in 0..N { y[i] = y[i] ^ y[(i + 3) % N]; }",
  ];
  return `const N = 400; const ROUNDS = 60;
input a[N], b[N]; output z[N];
var x[N] = a; var y[N] = b;
for round in 0..ROUNDS {
  var mixed[N];
  ${(restructured ? steps.toReversed() : steps).join("\n  ")}
  x = y ^ ${not}mixed;
}
z = x;
`;
}

export class Workloads {
  /** `circuits` is a folder of Bristol Fashion files, if there is one. */
  constructor(folder, circuits) {
    this.folder = folder;
    this.circuitFolder = circuits;
    const isCircuit = (name) => /\.txt(\.gz)?$/.test(name) && !/^licen[cs]e/i.test(name);
    const found = circuits === undefined ? [] : readdirSync(circuits).filter(isCircuit);
    this.builders = new Map([
      ["sha256", sha256Circuit],
      ...found.map((name) => [name.replace(/\..*/, ""), () => readBristol(join(circuits, name))]),
    ]);
    this.written = new Map();
  }

  write(name, files) {
    mkdirSync(join(this.folder, name), { recursive: true });
    const entries = Object.entries(files).map(([file, content]) => {
      writeFileSync(join(this.folder, name, file), content);
      return [file, join(this.folder, name, file)];
    });
    return Object.fromEntries(entries);
  }

  pairsOf(circuit) {
    if (!this.written.has(circuit))
      this.written.set(circuit, this.write(circuit, pairFiles(this.builders.get(circuit)(), new Random(1))));
    return this.written.get(circuit);
  }

  abc(circuit = "sha256") {
    const paths = this.pairsOf(circuit);
    const script = `cec -n "${paths["original.aig"]}" "${paths["reordered.aig"]}"`;
    // ABC exits with 0 whatever it finds.
    return { name: `ABC on ${circuit}`, argv: ["berkeley-abc", "-q", script], output: /are equivalent/ };
  }

  /** The unit of the targets that are not relative to ABC. */
  unit() {
    const [a, b] = ["", "-restructured"].map((suffix) => inProject(`examples/sha256${suffix}.alg`));
    return { name: "check of the two SHA-256 examples", ...check(a, b, true) };
  }

  circuits() {
    return [...this.builders.keys()].flatMap((circuit) => {
      const paths = this.pairsOf(circuit);
      return Object.entries(VARIANTS)
        .filter(([variant]) => `${variant}.pga` in paths)
        .map(([variant, [same, target, megabytes]]) => ({
          name: `${circuit} ${variant}`,
          job: check(paths["original.pga"], paths[`${variant}.pga`], same),
          peer: this.abc(circuit),
          ...(circuit === "sha256" && { target, megabytes }),
        }));
    });
  }

  sources() {
    const [source, restructured, wrong] = ["", "-restructured", "-wrong-rotation"].map((suffix) =>
      inProject(`examples/sha256${suffix}.alg`),
    );
    const [compiled, flat] = ["sha256.pga", "sha256-flat.pga"].map((name) => join(this.folder, name));
    measure([pgac(["compile", source, "-o", compiled])], 1);
    return [
      ["sha256.alg against its restructured version", check(source, restructured, true), 3],
      ["sha256.alg against its wrong rotation", check(source, wrong, false), 3],
      ["compile --flat sha256.alg", pgac(["compile", "--flat", source, "-o", flat]), 2],
      ["φ of sha256.alg against its source, ≡b", check(compiled, source, true, "--relation", "b"), 10],
    ].map(([name, job, target]) => ({ name, job, target, peer: this.abc() }));
  }

  scaling() {
    const paths = this.write("scaling", { "a.alg": mixer(false), "b.alg": mixer(true) });
    const commands = {
      compile: ["compile", paths["a.alg"], "-o", join(this.folder, "scaling/a.pga")],
      "compile --flat": ["compile", "--flat", paths["a.alg"], "-o", join(this.folder, "scaling/flat.pga")],
      run: ["run", paths["a.alg"], "a=12345", "b=67890"],
      check: ["check", paths["a.alg"], paths["b.alg"]],
    };
    return Object.entries(commands).map(([name, args]) => ({
      name: `${name}, ten times the size`,
      job: pgac([...args, "-D", "ROUNDS=600"]),
      peer: { name: "the small size", ...pgac(args) },
      target: 13,
      memoryRatio: 13,
    }));
  }

  startup() {
    const job = check(inProject("examples/adder/loop.alg"), inProject("examples/adder/recursive.alg"), true);
    const peer = { name: "node -e 0", argv: [process.execPath, "-e", "0"] };
    return [{ name: "check on two small sources", job, peer, target: 2.5, repeats: 8 }];
  }

  shapes() {
    return SHAPES.flatMap(({ name, make, large }, index) => {
      const programs = Object.entries(make(large, new Random(1)));
      const paths = this.write(
        `shape-${index}`,
        Object.fromEntries(programs.map(([role, program]) => [`${role}.pga`, textOf(program)])),
      );
      return [true, false].map((same) => ({
        name: `${name}: ${same ? "same" : "near miss"}`,
        job: check(paths["original.pga"], paths[same ? "same.pga" : "miss.pga"], same),
        peer: this.abc(),
        target: 5,
      }));
    });
  }

  /** 250 algorithms, each in four disguises. They differ in the first operand or in the last gate. */
  classify() {
    const random = new Random(1);
    const program = (index) => [
      ...range(8, (gate) =>
        assign(
          `aux:${gate + 1}`,
          [`in:${gate === 0 ? 10 + (index >> 1) : gate}`, gate < 2 ? "in:9" : `aux:${gate - 1}`],
          (x, y) => x ^ y,
        ),
      ),
      assign("out:1", ["aux:7", "aux:8"], (x, y) => (index % 2 === 0 ? x & y : x | y)),
    ];
    this.write(
      "classify",
      Object.fromEntries(
        range(1000, (index) => [`${index}.pga`, textOf(disguised(program(index % 250), random))]),
      ),
    );
    const source = (index) =>
      `input a[12]; output z;\nvar t${index} = a[${index % 10}];\nfor i in 0..${2 + (Math.floor(index / 10) % 10)} { t${index} = t${index} ^ a[i]; }\nz = t${index};\n`;
    this.write(
      "classify-sources",
      Object.fromEntries(range(1000, (index) => [`${index}.alg`, source(index)])),
    );
    return [
      ["sequences", "classify", 250],
      ["sources", "classify-sources", 100],
    ].map(([kind, folder, classes]) => ({
      name: `classify 1,000 small ${kind}`,
      job: {
        ...pgac(["classify", join(this.folder, folder)]),
        output: new RegExp(`^1,000 programs, ${classes} algorithms`),
      },
      seconds: 5,
    }));
  }
}

/** By name. Each file of groups/ adds another, as its default export. */
export const GROUPS = Object.fromEntries(
  ["circuits", "sources", "scaling", "startup", "shapes", "classify"].map((name) => [
    name,
    (workloads) => workloads[name](),
  ]),
);
