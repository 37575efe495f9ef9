// Answers the editor's requests about one buffer.

import type { CompletionItem, Hover, Location, TextEdit } from "vscode-languageserver/node";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { PgacError } from "../../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../../lang/diagnostics/source.js";
import { Survey } from "../../../lang/survey.js";
import { complete } from "./completion.js";
import { hoverText } from "./describe.js";
import { rangeOf, type Workspace } from "./workspace.js";

const SECONDS_TO_SURVEY = 5;

export function hoverAt(source: SourceFile, offset: number, workspace: Workspace): Hover | undefined {
  const mention = surveyOf(source, workspace)?.mentionAt(offset);
  return mention && { contents: hoverText(mention.meaning), range: rangeOf(mention.span) };
}

export function definitionAt(source: SourceFile, offset: number, workspace: Workspace): Location | undefined {
  const survey = surveyOf(source, workspace);
  const imported = survey?.importAt(offset);
  const span = imported ? { source: imported, start: 0, end: 0 } : survey?.mentionAt(offset)?.meaning.span;
  return span && workspace.locationOf(span);
}

export function completionsAt(source: SourceFile, offset: number, workspace: Workspace): CompletionItem[] {
  return complete(source, offset, surveyOf(source, workspace));
}

/** A buffer that does not parse is left alone: its diagnostics already say why. */
export async function formattingEdits(source: SourceFile): Promise<TextEdit[]> {
  const { formatSource } = await import("../../../lang/format/format.js");
  try {
    const newText = await formatSource(source);
    return newText === source.text
      ? []
      : [{ range: rangeOf({ source, start: 0, end: source.text.length }), newText }];
  } catch (error) {
    if (error instanceof PgacError) return [];
    throw error;
  }
}

function surveyOf(source: SourceFile, { importer }: Workspace): Survey | undefined {
  try {
    return new Survey(source, { importer, budget: new Budget({ timeout: SECONDS_TO_SURVEY }) });
  } catch (error) {
    if (error instanceof PgacError || error instanceof OutOfTime) return undefined;
    throw error;
  }
}
