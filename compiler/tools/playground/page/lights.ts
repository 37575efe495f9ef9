// Lights up a variable together with its partner and their row of the mapping.

import type { Side } from "../../../verdict/result.js";
import type { Stretch } from "../../report/highlight.js";
import type { Both, Partners, Partnership } from "../protocol.js";
import { byId, targetOf } from "./dom.js";
import type { Editor } from "./editor.js";

const NONE: Partners = { occurrences: { a: [], b: [] }, partnerships: [] };
const SIDES = ["a", "b"] as const;

export class Lights {
  private readonly editors: Both<Editor>;
  private readonly explanation = byId("explanation");
  private partners = NONE;
  private lit: readonly Partnership[] = [];

  constructor(editors: Both<Editor>) {
    this.editors = editors;
    const { explanation } = this;
    for (const type of ["mouseover", "focusin"])
      explanation.addEventListener(type, (event) => this.light(this.ofRow(event)));
    for (const type of ["mouseleave", "focusout"]) explanation.addEventListener(type, () => this.light([]));
    explanation.addEventListener("click", (event) => {
      const chosen = this.ofRow(event);
      this.light(chosen);
      for (const side of SIDES) {
        const first = this.stretchesOf(chosen, side).at(0);
        if (first) editors[side].bringIntoView(first.start);
      }
    });
  }

  /** They hold for the texts as they are, so any change must end them. */
  use(partners = NONE): void {
    this.light([]);
    this.partners = partners;
  }

  pointAt(side: Side, offset: number | undefined): void {
    const { occurrences, partnerships } = this.partners;
    if (offset === undefined) return this.light([]);
    const isHere = occurrences[side].map((all) =>
      all.some(({ start, end }) => start <= offset && offset <= end),
    );
    this.light(partnerships.filter((partnership) => isHere[partnership[side]]));
  }

  private ofRow(event: Event): Partnership[] {
    const row = Number(targetOf(event, "[data-row]")?.dataset.row);
    return this.partners.partnerships.filter((partnership) => partnership.row === row);
  }

  private stretchesOf(partnerships: readonly Partnership[], side: Side): Stretch[] {
    const variables = new Set(partnerships.map((partnership) => partnership[side]));
    const all = [...variables].flatMap((variable) => this.partners.occurrences[side][variable]);
    return [...new Map(all.map((stretch) => [stretch.start, stretch])).values()];
  }

  private light(lit: readonly Partnership[]): void {
    if (lit.length === this.lit.length && lit.every((each, index) => each === this.lit[index])) return;
    this.lit = lit;
    for (const side of SIDES) this.editors[side].light(this.stretchesOf(lit, side));
    const rows = new Set(lit.map(({ row }) => row));
    for (const button of this.explanation.querySelectorAll<HTMLElement>("[data-row]"))
      button.classList.toggle("lit", rows.has(Number(button.dataset.row)));
  }
}
