// The languages and the editors' look, for CodeMirror.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { Tag } from "@lezer/highlight";
import type { Format } from "../../../operations/load.js";
import { colourLine, type Colour, type Coloured } from "../../report/highlight.js";

interface LineState {
  /** What is left of the line's colours. */
  stretches: readonly Coloured[];
  inComment: boolean;
  depth: number;
}

const COLOURS: readonly Colour[] = ["comment", "keyword", "number", "string", "call", "type"];
/** The prefix keeps them apart from CodeMirror's own token names. */
const TAGS = Object.fromEntries(COLOURS.map((colour) => [`pgac_${colour}`, Tag.define()]));
const MOST_COLUMNS = 10_000;

export function languageSupport(language: Format): Extension {
  return StreamLanguage.define<LineState>({
    name: language,
    startState: () => ({ stretches: [], inComment: false, depth: 0 }),
    copyState: (state) => ({ ...state }),
    token(stream, state) {
      if (stream.sol()) {
        const line = colourLine(stream.string.slice(0, MOST_COLUMNS), language, state.inComment);
        state.stretches = line.stretches;
        state.inComment = line.endsInComment;
      }
      const next = state.stretches.find(({ end }) => end > stream.pos);
      const isColoured = next !== undefined && next.start <= stream.pos;
      stream.pos = isColoured ? next.end : (next?.start ?? stream.string.length);
      if (isColoured) return `pgac_${next.colour}`;
      for (const character of stream.current()) {
        if (character === "{") state.depth++;
        else if (character === "}" && state.depth > 0) state.depth--;
      }
      return null;
    },
    indent: ({ depth }, after, { unit }) => unit * Math.max(0, depth - (after.startsWith("}") ? 1 : 0)),
    languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
    tokenTable: TAGS,
  });
}

/** The colours are the page's variables, so they follow light and dark. */
export function look(): Extension {
  const colours = COLOURS.map((colour) => ({ tag: TAGS[`pgac_${colour}`], color: `var(--${colour})` }));
  const theme = EditorView.theme({
    "&": { height: "100%", fontSize: "13px" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "20px" },
    ".cm-content": { caretColor: "var(--text)", padding: "6px 0" },
    ".cm-gutters": { background: "var(--card)", color: "var(--faint)", border: "none", fontSize: "12px" },
    ".cm-lineNumbers .cm-gutterElement": { padding: "0 4px 0 0", minWidth: "2ch" },
    ".cm-tooltip, .cm-panels": { background: "var(--raised)", color: "var(--text)" },
    ".cm-tooltip": { border: "1px solid var(--border)", borderRadius: "6px", maxWidth: "min(520px, 90vw)" },
    ".cm-diagnostic": { fontFamily: "var(--sans)" },
    "&.cm-focused .cm-matchingBracket": { background: "var(--selection)" },
    ".keeps-sa": { "--tone": "var(--good)" },
    ".keeps-steps": { "--tone": "var(--type)" },
    ".keeps-function": { "--tone": "var(--accent)" },
    ".keeps-nothing": { "--tone": "var(--bad)" },
    ".keeps-unknown": { "--tone": "var(--unsure)" },
    ".edited": { background: "color-mix(in srgb, var(--tone) 9%, transparent)" },
    ".edit-margin": { opacity: "var(--badge-opacity, 1)", transition: "var(--badge-fade)" },
    ".badge": {
      marginRight: "4px",
      padding: "0 4px",
      border: "1px solid var(--tone)",
      borderRadius: "4px",
      color: "var(--tone)",
      fontWeight: "600",
      whiteSpace: "nowrap",
    },
    ".badge.keeps-nothing": { background: "var(--tone)", color: "var(--card)" },
    ".offending": { "--tone": "var(--bad)" },
    ".supporting": { "--tone": "var(--accent)" },
    ".offending-line": { background: "var(--bad-tint)", boxShadow: "inset 3px 0 var(--bad)" },
    ".marked": { borderBottom: "2px solid var(--tone)" },
    ".remark": {
      display: "inline-block",
      marginLeft: "12px",
      padding: "0 7px",
      borderRadius: "4px",
      background: "var(--tone)",
      color: "var(--card)",
      font: "12px/18px var(--sans)",
    },
    ".quoted": { fontFamily: "var(--mono)", fontWeight: "bold" },
    ".lit": { background: "var(--lit)", borderRadius: "2px", boxShadow: "0 0 0 2px var(--lit)" },
  });
  return [syntaxHighlighting(HighlightStyle.define(colours)), theme];
}
