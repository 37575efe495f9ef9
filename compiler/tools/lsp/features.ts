// Answers the editor's questions about one buffer. Questions and answers are plain data, so any thread can do it.

import type { CompletionItem, Hover, Location, TextEdit } from "vscode-languageserver/node";
import type { Importer } from "../../../lang/analyse.js";
import { PgacError } from "../../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../../lang/diagnostics/source.js";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { Survey } from "../../../lang/survey.js";
import { complete } from "./completion.js";
import { hoverText } from "./describe.js";
import { isSource, rangeOf, Workspace, type OpenBuffer } from "./workspace.js";

export interface Answers {
  hover: Hover | undefined;
  definition: Location | undefined;
  completion: CompletionItem[];
  formatting: TextEdit[];
}

export interface Question<Kind extends keyof Answers = keyof Answers> {
  readonly kind: Kind;
  readonly uri: string;
  readonly offset: number;
  readonly buffers: readonly OpenBuffer[];
  readonly takesMarkdown: boolean;
}

interface Import {
  readonly specifier: string;
  readonly from: SourceFile;
  readonly found: SourceFile | undefined;
}

const SECONDS_TO_SURVEY = 5;

export class TooLong extends Error {}

export class Features {
  private readonly mostCharacters: number;
  /** Many questions come between two edits. */
  private last?: { source: SourceFile; imports: readonly Import[]; survey: Survey };

  /** A buffer that has more characters, with the files that it imports, is refused with `TooLong`. */
  constructor(mostCharacters: number) {
    this.mostCharacters = mostCharacters;
  }

  async answer<Kind extends keyof Answers>(question: Question<Kind>): Promise<Answers[Kind] | undefined> {
    const { kind, uri, offset, buffers, takesMarkdown } = question;
    const workspace = new Workspace(buffers);
    const source = workspace.sourceOf(uri);
    if (!isSource(source)) return undefined;
    if (source.text.length > this.mostCharacters) throw new TooLong();
    const survey = kind === "formatting" ? undefined : this.surveyOf(source, workspace);
    const mention = survey?.mentionAt(offset);
    const answers: { [Each in keyof Answers]: () => Answers[Each] | Promise<Answers[Each]> } = {
      hover: () =>
        mention && { contents: hoverText(mention.meaning, takesMarkdown), range: rangeOf(mention.span) },
      definition: () => {
        const imported = survey?.importAt(offset);
        const span = imported ? { source: imported, start: 0, end: 0 } : mention?.meaning.span;
        return span && workspace.locationOf(span);
      },
      completion: () => complete(source, offset, survey),
      formatting: () => formattingEdits(source),
    };
    return await answers[kind]();
  }

  private surveyOf(source: SourceFile, workspace: Workspace): Survey | undefined {
    const imports: Import[] = [];
    let characters = source.text.length;
    const importer: Importer = (specifier, from) => {
      let found: SourceFile | undefined;
      try {
        found = workspace.importer(specifier, from);
      } finally {
        imports.push({ specifier, from, found });
      }
      // Of the library, only the signatures are read.
      if (found && !specifier.startsWith("std/")) characters += found.text.length;
      if (characters > this.mostCharacters) throw new TooLong();
      return found;
    };
    try {
      const { last } = this;
      if (last && isSame(last.source, source) && last.imports.every((each) => stillHolds(each, workspace)))
        return last.survey;
      const survey = new Survey(source, { importer, budget: new Budget({ timeout: SECONDS_TO_SURVEY }) });
      this.last = { source, imports, survey };
      return survey;
    } catch (error) {
      if (error instanceof PgacError || error instanceof OutOfTime) return undefined;
      throw error;
    }
  }
}

const unbounded = new Features(Infinity);

export function answerJob(question: Question): Promise<unknown> {
  return unbounded.answer(question);
}

function stillHolds({ specifier, from, found }: Import, workspace: Workspace): boolean {
  try {
    return isSame(workspace.importer(specifier, from), found);
  } catch {
    return false;
  }
}

function isSame(one: SourceFile | undefined, other: SourceFile | undefined): boolean {
  return one?.path === other?.path && one?.text === other?.text;
}

/** A buffer that does not parse is left alone: its diagnostics already say why. */
async function formattingEdits(source: SourceFile): Promise<TextEdit[]> {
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
