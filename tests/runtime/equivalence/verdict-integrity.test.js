// A verdict depends on the two programs alone, and says no more than was proved.

import { describe, expect, test } from "vitest";
import { check, exportCircuit, load } from "../../../compiler/index.js";
import { range } from "../../support/shapes.js";

const program = (text) => load(text, { language: "pga" });

describe("a check leaves both programs as they were", () => {
  const QUIET = "aux:1.set:0; aux:1.set:0; aux:1.set:0; !";
  const answers = async (subject) => ({
    function: (await check(subject, program("#0"), { relation: "function" })).verdict,
    trace: await check(subject, program("+in:1.get; !"), { relation: "ct" }),
    circuit: await exportCircuit(subject, { to: "dimacs" }),
  });

  // The shorter thread goes first in a comparison, so each length takes another route.
  describe.each(["+in:7.get; out:5.set:1; !", "(in:7.get; out:5.set:1; aux:9.get)^3; !"])("%s", (text) => {
    test.each(["b", "x", "r", "t", "sa", "ct", "sc", "function"])(
      "lends no port under %s",
      async (relation) => {
        const subject = program(QUIET);
        await check(program(text), subject, { relation });
        await check(subject, program(text), { relation });
        expect(await answers(subject)).toEqual(await answers(program(QUIET)));
      },
    );
  });
});

describe("when ≅sc is out of reach, results that differ", () => {
  const WIDTH = 12;
  const limits = { states: 500 };
  /** Pruning these repeated reads takes 2^WIDTH states. */
  const READS = [
    ...range(WIDTH, (index) => `in:${index + 1}.get`),
    ...range(WIDTH, (index) => `+in:${index + 1}.get; aux:99.set:1`),
  ].join("; ");

  test.each(range(6))("do not refute it if they come from unwritten registers (%i)", async (padding) => {
    // The padding moves the register, and with it the content that a trial run gives it.
    const start = [READS, ...range(padding, (index) => `aux:${index + 2}.set:0`)].join("; ");
    const a = program(`${start}; +in:20.get; #2; #3; -in:20.get; out:2.set:1; +aux:1.get; out:1.set:1; !`);
    const b = program(`${start}; +in:20.get; #2; #3; -in:20.get; out:2.set:0; -aux:1.get; out:1.set:1; !`);
    expect((await check(a, b, { relation: "sc" })).verdict).toBe("equivalent");
    expect((await check(a, b, { limits })).closeness.sc).toBe("undecided");
  });

  test("refute it if one of the runs reads only what it wrote", async () => {
    // Only the input of all zeros shows it, which the random runs of the fingerprint miss.
    const guard = range(WIDTH, (index) => `+in:${index + 21}.get; !`).join("; ");
    const [a, b] = [0, 1].map((bit) =>
      program(`${READS}; ${guard}; aux:1.set:0; -aux:1.get; out:1.set:${bit}; !`),
    );
    expect((await check(a, b, { relation: "sc", limits })).verdict).toBe("undecided");
    expect((await check(a, b, { limits })).closeness.sc).toBe("different");
  });
});
