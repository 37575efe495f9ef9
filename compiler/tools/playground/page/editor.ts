// One program's editor, with its notation, its errors, its marked lines and its lit names.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, StateEffect, StateField, Transaction, type Range } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  WidgetType,
  type DecorationSet,
  type ViewUpdate,
} from "@codemirror/view";
import type { Side } from "../../../verdict/result.js";
import type { Format } from "../../../operations/load.js";
import type { Stretch } from "../../report/highlight.js";
import { markup, prose } from "../../report/markup.js";
import { fileName, NOTATIONS, type Draft, type EditMark, type Problem, type Remark } from "../protocol.js";
import { byId, element } from "./dom.js";
import { languageSupport, look } from "./language.js";
import { editMargin, showEditMarks } from "./margin.js";

const ORDINALS = { a: "first", b: "second" };

export interface EditorListener {
  changed(side: Side): void;
  /** The language of the text is known. */
  recognised(): void;
  /** The pointer or the cursor is at this offset, or has left the text. */
  pointed(side: Side, offset: number | undefined): void;
}

/** Decorations that are replaced as a whole, and follow the text until then. */
class Layer {
  private readonly effect = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (shown, { effects, changes }) =>
      effects.find((effect) => effect.is(this.effect))?.value ?? shown.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  show(view: EditorView, decorations: Range<Decoration>[]): void {
    if (decorations.length === 0 && view.state.field(this.field).size === 0) return;
    view.dispatch({ effects: this.effect.of(Decoration.set(decorations, true)) });
  }
}

function messageElement(message: string, className = ""): HTMLElement {
  return element("span", { className, innerHTML: markup`${prose(message)}`.html });
}

class RemarkWidget extends WidgetType {
  private readonly message: string;
  private readonly tone: string;

  constructor(message: string, tone: string) {
    super();
    this.message = message;
    this.tone = tone;
  }

  override toDOM(): HTMLElement {
    return messageElement(this.message, `remark ${this.tone}`);
  }
}

/** Left to itself, Chromium tries to keep the old text's look in an inline style, which the policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

export class Editor {
  /** What the text was last taken for. */
  language: Format = "alg";
  private readonly listener: EditorListener;
  private readonly menu: HTMLSelectElement;
  private readonly side: Side;
  private readonly view: EditorView;
  private readonly support = new Compartment();
  private readonly remarks = new Layer();
  private readonly lights = new Layer();
  private name = "";
  private holdsPage = false;

  constructor(side: Side, listener: EditorListener) {
    this.side = side;
    this.listener = listener;
    this.menu = byId(`notation-${side}`);
    this.menu.append(
      element("option", { value: "" }, "automatic"),
      ...NOTATIONS.map((value) => element("option", { value }, value)),
    );
    this.menu.addEventListener("change", () => listener.changed(side));
    const point = (offset?: number): void => listener.pointed(side, offset);
    const updated = ({ docChanged, selectionSet, state, changes, startState }: ViewUpdate): void => {
      // A text that is replaced as a whole is no longer the example that it was named after.
      changes.iterChangedRanges((from, to) => {
        if (to - from === startState.doc.length) this.name = ORDINALS[side];
      });
      if (docChanged) listener.changed(side);
      else if (selectionSet) point(state.selection.main.head);
    };
    // In a shadow root CodeMirror adopts its styles, where it would otherwise need inline ones to be allowed.
    const root = byId(`editor-${side}`).attachShadow({ mode: "open" });
    this.view = new EditorView({
      root,
      parent: root,
      extensions: [
        lintGutter(),
        editMargin(),
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        indentOnInput(),
        // Tab is left to the browser, so that it moves on.
        keymap.of([...defaultKeymap, ...historyKeymap, { key: "F8", run: nextDiagnostic }]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": `The ${ORDINALS[side]} program` }),
        EditorView.scrollHandler.of(() => this.holdPage()),
        EditorView.updateListener.of(updated),
        EditorView.domEventHandlers({
          mousemove: (event) => point(this.offsetUnder(event)),
          mouseleave: () => point(),
          beforeinput: typeOverSelection,
        }),
        this.support.of(languageSupport(this.language)),
        this.remarks.field,
        this.lights.field,
        look(),
      ],
    });
  }

  get draft(): Draft {
    const language = NOTATIONS.find((each) => each === this.menu.value);
    return { name: this.name, text: this.view.state.doc.toString(), language };
  }

  /** Undo brings back the text before it. */
  open({ name, text, language }: Draft): void {
    const { length } = this.view.state.doc;
    this.showRemarks([]);
    this.showProblems([]);
    this.showEdits([]);
    this.menu.value = language ?? "";
    this.view.dispatch({
      changes: { from: 0, to: length, insert: text },
      selection: { anchor: 0 },
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(length > 0)],
    });
    this.view.scrollDOM.scrollTop = 0;
    this.name = name;
    this.showLanguage(this.language);
  }

  showLanguage(language: Format): void {
    for (const label of document.querySelectorAll(`.name-${this.side}`))
      label.textContent = fileName(this.name, language);
    if (language !== this.language)
      this.view.dispatch({ effects: this.support.reconfigure(languageSupport(language)) });
    this.language = language;
    this.listener.recognised();
  }

  showProblems(problems: readonly Problem[]): void {
    const diagnostics = problems.map(({ start, end, ...rest }) => ({
      from: start,
      to: end,
      ...rest,
      renderMessage: () => messageElement(rest.message),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  showRemarks(remarks: readonly Remark[]): void {
    const decorations = remarks.flatMap(({ start, end, message, isFirst }) => {
      const line = this.view.state.doc.lineAt(start);
      const tone = isFirst ? "offending" : "supporting";
      const last = Math.min(end, line.to);
      // A sequence may be one long line, whose end is far from the instruction.
      const after = this.language !== "alg" && line.to - last > 1 ? last : line.to;
      return [
        ...(isFirst ? [Decoration.line({ class: "offending-line" }).range(line.from)] : []),
        ...(last > start ? [Decoration.mark({ class: `marked ${tone}` }).range(start, last)] : []),
        Decoration.widget({ widget: new RemarkWidget(message, tone), side: 1 }).range(after),
      ];
    });
    this.remarks.show(this.view, decorations);
    if (remarks.length > 0 && !this.view.hasFocus) this.bringIntoView(remarks[0].start);
  }

  showEdits(marks: readonly EditMark[]): void {
    showEditMarks(this.view, marks);
  }

  light(stretches: readonly Stretch[]): void {
    const lit = Decoration.mark({ class: "lit" });
    this.lights.show(
      this.view,
      stretches.map(({ start, end }) => lit.range(start, end)),
    );
  }

  /** The stretch may come from an explanation that the text has since outgrown. */
  select({ start, end }: Stretch): void {
    const [anchor, head] = [start, end].map((offset) => Math.min(offset, this.view.state.doc.length));
    this.view.focus();
    this.view.dispatch({
      selection: { anchor, head },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
  }

  /** Scrolls this editor alone, and not the page under the user's hands. */
  bringIntoView(offset: number): void {
    const yMargin = Math.round(this.view.scrollDOM.clientHeight / 3);
    this.holdsPage = true;
    this.view.dispatch({ effects: EditorView.scrollIntoView(offset, { yMargin }) });
  }

  /** CodeMirror is about to scroll everything round the editor, which is undone before it is painted. */
  private holdPage(): false {
    const { scrollX, scrollY } = window;
    if (this.holdsPage) queueMicrotask(() => window.scrollTo(scrollX, scrollY));
    return (this.holdsPage = false);
  }

  /** CodeMirror gives the nearest offset, also for the blank space beside a line. */
  private offsetUnder({ clientX: x, clientY: y }: MouseEvent): number | undefined {
    const offset = this.view.posAtCoords({ x, y });
    const box = offset === null ? null : this.view.coordsAtPos(offset);
    const isNear = box && Math.abs(box.left - x) <= this.view.defaultCharacterWidth && y <= box.bottom + 4;
    return isNear ? offset! : undefined;
  }
}
