// The tabs. They have a worker of their own, so that a long check does not hold them up.

import { LADDER, DIALECTS, type Dialect } from "../../../../runtime/pga/listing.js";
import type { Side } from "../../../verdict/result.js";
import { BITS_FIELD, type Both, type ViewName, type ViewNews, type ViewRequest } from "../protocol.js";
import { byId, element } from "./dom.js";
import type { Editor } from "./editor.js";
import { Job } from "./job.js";

type Fields = Extract<ViewNews, { kind: "fields" }>["fields"];

const TITLES: Readonly<Record<ViewName, string>> = { ir: "IR", pga: ".pga", thread: "Thread", run: "Run" };
const TYPING_MILLISECONDS = 150;

export class Views {
  private readonly editors: Both<Editor>;
  private readonly tabs = Object.entries(TITLES).map(([view, title]) => {
    const tab = element("button", { id: `tab-${view}`, role: "tab", value: view }, title);
    tab.setAttribute("aria-controls", "panel");
    return tab;
  });
  private readonly panel = byId("panel");
  private readonly content = byId("content");
  private readonly dialects = byId<HTMLSelectElement>("dialect");
  private readonly values = new Map<string, string>();
  private readonly job = new Job<ViewNews>({
    hear: (news) => (news.kind === "fields" ? this.showFields(news.fields) : this.showContent(news)),
    fail: (message) => {
      this.content.replaceChildren(element("p", { className: "aside" }, message));
      this.content.ariaBusy = "false";
    },
  });
  private view: ViewName = "ir";
  private fieldsShown = "";

  constructor(editors: Both<Editor>) {
    this.editors = editors;
    const list = byId("tabs");
    list.append(...this.tabs);
    this.select(this.tabs[0]);
    for (const tab of this.tabs) tab.addEventListener("click", () => this.choose(tab));
    list.addEventListener("keydown", (event) => {
      const index = this.tabs.indexOf(event.target as HTMLButtonElement);
      const moves: Partial<Record<string, number>> = {
        ArrowLeft: index - 1,
        ArrowRight: index + 1,
        Home: 0,
        End: -1,
      };
      const next = moves[event.key];
      if (next === undefined || event.altKey) return;
      event.preventDefault();
      this.choose(this.tabs.at(next % this.tabs.length)!);
    });
    byId("enlarge").addEventListener("click", () => {
      byId("enlarge").textContent = document.body.classList.toggle("enlarged") ? "Shrink" : "Enlarge";
    });
    byId("sides").addEventListener("change", () => this.offerDialects());
    for (const id of ["sides", "flat", "dialect"]) byId(id).addEventListener("change", () => this.refresh(0));
  }

  /** The program that is shown. */
  get side(): Side {
    return byId<HTMLInputElement>("side-a").checked ? "a" : "b";
  }

  /** A program in a notation of the ladder can be shown at each step below its own. */
  offerDialects(): void {
    const lower = LADDER.slice(0, Math.max(0, LADDER.indexOf(this.editors[this.side].language as Dialect)));
    byId("dialect-field").hidden = lower.length < 2;
    if (lower.length === this.dialects.length) return;
    const was = this.dialects.value;
    this.dialects.replaceChildren(
      ...lower.map((value) => element("option", { value }, DIALECTS[value].title)),
    );
    if (was !== "" && was !== "pga") this.refresh(0);
  }

  refresh(delay: number): void {
    this.content.ariaBusy = "true";
    this.job.start(() => ({ kind: "view", ...this.request() }), delay);
  }

  private request(): ViewRequest {
    const { view, side, values } = this;
    return {
      view,
      side,
      draft: this.editors[side].draft,
      flat: byId<HTMLInputElement>("flat").checked,
      dialect: (this.dialects.value || "pga") as Dialect,
      values,
    };
  }

  private choose(tab: HTMLButtonElement): void {
    this.select(tab);
    tab.focus();
    this.content.replaceChildren();
    this.refresh(0);
  }

  private select(chosen: HTMLButtonElement): void {
    for (const tab of this.tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
    }
    this.view = chosen.value as ViewName;
    this.panel.setAttribute("aria-labelledby", chosen.id);
    byId("pga-options").hidden = this.view !== "pga";
    byId("fields").hidden = this.view !== "run";
  }

  private showContent({ html, svg }: { html: string; svg?: string }): void {
    const { content } = this;
    content.innerHTML = html;
    content.ariaBusy = "false";
    if (svg === undefined) return;
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    const frame = element(
      "div",
      { className: "picture", role: "img", ariaLabel: "The thread", tabIndex: 0 },
      picture,
    );
    content.append(frame);
    // In a wide picture, the first state may lie anywhere.
    const first = picture.querySelector(".node")?.getBoundingClientRect();
    const { left, width } = frame.getBoundingClientRect();
    if (first) frame.scrollLeft = first.left + first.width / 2 - left - width / 2;
  }

  /** The same fields are left alone, since one of them may have the focus. */
  private showFields(fields: Fields): void {
    if (this.fieldsShown === JSON.stringify(fields)) return;
    this.fieldsShown = JSON.stringify(fields);
    const labels = fields.map(({ name, width }) => {
      const isBits = name === BITS_FIELD;
      const input = element("input", {
        value: this.values.get(name) ?? "",
        placeholder: isBits ? "0110, in:1 first" : "0",
        size: Math.min(40, isBits ? Math.max(16, width) : Math.max(8, Math.ceil(width / 3))),
        spellcheck: false,
        autocomplete: "off",
      });
      input.addEventListener("input", () => {
        this.values.set(name, input.value);
        this.refresh(TYPING_MILLISECONDS);
      });
      const size = element("small", {}, width === 1 ? "1 bit" : `${width} bits`);
      return element("label", {}, element("code", {}, name), input, size);
    });
    byId("fields").replaceChildren(...labels);
  }
}
