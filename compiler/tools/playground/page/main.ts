// The page's entry: it joins the editors, the menus, the verdict, the tabs and the address.

import type { Relation, Side } from "../../../verdict/result.js";
import type { Example, Work } from "../protocol.js";
import { Address } from "./address.js";
import { byId, element, targetOf } from "./dom.js";
import { Editor, type EditorListener } from "./editor.js";
import { Lights } from "./lights.js";
import { VerdictPanel } from "./verdict.js";
import { Views } from "./views.js";

/** The build writes them in, from examples/. */
declare const EXAMPLES: readonly Example[];

const TYPING_MILLISECONDS = 200;

const examples = EXAMPLES;
const exampleMenu = byId<HTMLSelectElement>("example");
const relationMenu = byId<HTMLSelectElement>("relation");
const controlField = byId<HTMLInputElement>("control");
const listener: EditorListener = {
  changed: (side) => {
    exampleMenu.value = "";
    follow(TYPING_MILLISECONDS);
    if (side === views.side) views.refresh(TYPING_MILLISECONDS);
  },
  recognised: () => {
    // Only a sequence can loop for ever.
    const hasSequence = [editors.a, editors.b].some(({ language }) => language.startsWith("pg"));
    byId("control-field").hidden = !hasSequence && controlField.value === "";
    views.offerDialects();
  },
  pointed: (side, offset) => lights.pointAt(side, offset),
};
const editors = { a: new Editor("a", listener), b: new Editor("b", listener) };
const lights = new Lights(editors);
const verdict = new VerdictPanel(currentWork, editors, lights);
const views = new Views(editors);
const address = new Address(currentWork, open);

function currentWork(): Work {
  const control = controlField.value.trim() || undefined;
  return { a: editors.a.draft, b: editors.b.draft, relation: relationMenu.value as Relation, control };
}

function follow(delay: number): void {
  verdict.check(delay);
  address.changed();
}

function open({ a, b, relation, control = "" }: Work): void {
  controlField.value = control;
  relationMenu.value = relation;
  editors.a.open(a);
  editors.b.open(b);
  const index = examples.findIndex(
    (each) => each.a.text === a.text && each.b.text === b.text && (each.control ?? "") === control,
  );
  exampleMenu.value = index < 0 ? "" : String(index);
  follow(0);
  views.refresh(0);
}

for (const label of new Set(examples.map(({ group }) => group))) {
  const options = examples.flatMap(({ group, title }, index) =>
    group === label ? element("option", { value: String(index) }, title) : [],
  );
  exampleMenu.append(element("optgroup", { label }, ...options));
}
exampleMenu.addEventListener("change", () =>
  open({ ...currentWork(), control: "", ...examples[Number(exampleMenu.value)] }),
);
relationMenu.addEventListener("change", () => follow(0));
controlField.addEventListener("input", () => follow(TYPING_MILLISECONDS));
document.addEventListener("click", (event) => {
  const { side, start, end } = targetOf(event, ".place")?.dataset ?? {};
  if (side === undefined) return;
  // An enlarged view hides the editor of the program that it does not show.
  if (document.body.classList.contains("enlarged")) byId(`side-${side}`).click();
  editors[side as Side].select({ start: Number(start), end: Number(end) });
});
void address.start({ ...examples[0], relation: "sa" });
