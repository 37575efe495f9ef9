import { instance } from "@viz-js/viz";
import { expect, test } from "vitest";
import { threadDot, threadEquations } from "../../../runtime/threads/print.js";
import { threadOf } from "../../support/sequences.js";

test("equations name each state once, breadth first", () => {
  expect(threadEquations(threadOf("(+a; #3; b; !; -c; #0)*"))).toBe(
    "T0 = T1 ⊴ a ⊵ T2\nT1 = T0 ⊴ c ⊵ D\nT2 = b ∘ S\n",
  );
});

test("a large thread is cut off with a note", () => {
  const thread = threadOf("(a)^1000; !");
  expect(threadEquations(thread, { maxStates: 1, label: () => "x\ny" })).toBe(
    "T0 = x y ∘ T1\n… cut off: only the first 1 of 1000 states are shown\n",
  );
  expect(threadDot(thread)).toContain("only the first 200 of 1000 states");
  expect(threadEquations(thread)).not.toContain("cut off");
});

test("Graphviz draws each state and reply, with any label as plain text", async () => {
  const viz = await instance();
  const label = 'x"]; evil [label="\\N &lt; <b>\\';
  const dot = threadDot(threadOf("+a; !"), { label: () => label });
  // Graphviz's JSON keeps backslashes escaped, so only the SVG shows what is drawn.
  expect(viz.renderString(dot, { format: "svg" })).toContain(
    ">x&quot;]; evil [label=&quot;\\N &amp;lt; &lt;b&gt;\\</text>",
  );
  const picture = viz.renderJSON(dot);
  const drawn = ({ _ldraw_ }) => _ldraw_.find(({ op }) => op === "T").text.trim();
  expect(picture.objects.map(drawn)).toEqual([expect.stringContaining("evil"), "S", "D"]);
  expect(picture.edges.map((edge) => [drawn(edge), picture.objects[edge.head].name])).toEqual([
    ["1", "S"],
    ["0", "D"],
  ]);
  expect(viz.renderJSON(threadDot(threadOf("!"))).objects.map(drawn)).toEqual(["S"]);
});

test.each([
  ["a\uffffb\ufffe", "a\ufffdb\ufffd"],
  ["a\ud800b\u{10ffff}𝑥", "a\ufffdb\ufffd𝑥"],
  ["a\x01b", "a b"],
  ["&#65535;&#1;&none;", "&amp;#65535;&amp;#1;&amp;none;"],
])("the label %j gives only what XML allows", async (label, drawn) => {
  const dot = threadDot(threadOf("a; !"), { label: () => label });
  expect((await instance()).renderString(dot, { format: "svg" })).toContain(`>${drawn}</text>`);
});
