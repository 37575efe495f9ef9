// The margin in which an editor shows, for each edited line, which edit that is and what it keeps.

import { RangeSet, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker, type DecorationSet } from "@codemirror/view";
import { badgeLabel, badgeTitle, gravestFirst, type Badge } from "../../report/keeps.js";
import type { EditMark } from "../protocol.js";
import { element } from "./dom.js";

class BadgeMarker extends GutterMarker {
  private readonly badges: readonly Badge[];

  constructor(badges: readonly Badge[]) {
    super();
    this.badges = badges;
  }

  /** A line is high enough for one badge, so the gravest edit stands for all. */
  override toDOM(): HTMLElement {
    const [first] = this.badges;
    const title = this.badges.map(badgeTitle).join("\n");
    const label = badgeLabel(first) + (this.badges.length > 1 ? "+" : "");
    return element("span", { className: `badge keeps-${first.keeps}`, title }, label);
  }
}

interface Shown {
  readonly markers: RangeSet<GutterMarker>;
  readonly tints: DecorationSet;
}

const replace = StateEffect.define<Shown>();

/** The marks follow the text until new ones come, so that the margin does not jump at each key. */
const shown = StateField.define<Shown>({
  create: () => ({ markers: RangeSet.empty, tints: Decoration.none }),
  update: ({ markers, tints }, { effects, changes }) =>
    effects.find((effect) => effect.is(replace))?.value ?? {
      markers: markers.map(changes),
      tints: tints.map(changes),
    },
  provide: (field) => EditorView.decorations.from(field, ({ tints }) => tints),
});

export function editMargin(): Extension {
  return [shown, gutter({ class: "edit-margin", markers: ({ state }) => state.field(shown).markers })];
}

export function showEditMarks(view: EditorView, marks: readonly EditMark[]): void {
  const byLine = new Map<number, Badge[]>();
  for (const { line, badge } of marks) byLine.set(line, gravestFirst([...(byLine.get(line) ?? []), badge]));
  const lines = [...byLine].map(([line, badges]) => ({ from: view.state.doc.line(line).from, badges }));
  const markers = lines.map(({ from, badges }) => new BadgeMarker(badges).range(from));
  const tints = lines.map(({ from, badges }) =>
    Decoration.line({ class: `edited keeps-${badges[0].keeps}` }).range(from),
  );
  view.dispatch({
    effects: replace.of({ markers: RangeSet.of(markers, true), tints: Decoration.set(tints, true) }),
  });
}
