// Decides where a request is answered. Most texts are short, and are answered at once. A long one would keep
// the requests about every other buffer waiting, so it goes to a worker thread, where it can also be cancelled.

import { LSPErrorCodes, ResponseError, type CancellationToken } from "vscode-languageserver/node";
import { STANDARD_LIBRARY } from "../../generated/stdlib.js";
import { WorkerThread } from "../workers.js";
import { Features, TooLong, type Answers, type answerJob, type Question } from "./features.js";

/** With its imports. This much is read in a few hundredths of a second. */
const SHORT_CHARACTERS = 16_000;

export class Requests {
  private readonly features = new Features(SHORT_CHARACTERS);
  private thread: WorkerThread | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** The first request would otherwise wait for the parser and the formatter to load and to be compiled. */
  async warmUp(): Promise<void> {
    const text = STANDARD_LIBRARY.get("std/crypto")!.slice(0, SHORT_CHARACTERS);
    const buffers = [{ uri: "sample", path: "sample", version: 0, text }];
    for (const kind of ["completion", "formatting"] as const)
      await this.features.answer({
        kind,
        uri: "sample",
        offset: text.length,
        buffers,
        takesMarkdown: true,
      });
  }

  async answer<Kind extends keyof Answers>(
    question: Question<Kind>,
    token: CancellationToken,
  ): Promise<Answers[Kind] | undefined> {
    refuseCancelled(token);
    try {
      return await this.features.answer(question);
    } catch (error) {
      if (!(error instanceof TooLong)) throw error;
    }
    const answer = this.queue.then(() => this.inThread(question, token));
    this.queue = answer.catch(() => undefined);
    return (await answer) as Answers[Kind];
  }

  private async inThread(question: Question, token: CancellationToken): Promise<unknown> {
    refuseCancelled(token);
    const thread = (this.thread ??= new WorkerThread());
    const discard = (): void => {
      thread.terminate();
      this.thread = undefined;
    };
    const listening = token.onCancellationRequested(discard);
    try {
      return await thread.call<typeof answerJob>("answer", question);
    } catch (error) {
      discard();
      refuseCancelled(token);
      throw error;
    } finally {
      listening.dispose();
    }
  }
}

function refuseCancelled({ isCancellationRequested }: CancellationToken): void {
  if (isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "cancelled");
}
