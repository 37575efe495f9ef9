// Decides where a request is answered. Most texts are short, and are answered at once. A long one would keep
// the requests about every other buffer waiting, so it goes to a worker thread, where it can also be cancelled.

import { LSPErrorCodes, ResponseError, type CancellationToken } from "vscode-languageserver/node";
import { WorkerThread } from "../workers.js";
import { Features, TooLong, type Answers, type answerJob, type Question } from "./features.js";

/** With its imports. This much is read in a few hundredths of a second. */
const SHORT_CHARACTERS = 16_000;

const SAMPLE = `import "std/arith"; const N = 2; input a[N]; output z[N];
proc f(x: bits): bit { for i in 0..N { if x[i] && !x[0] { return 1; } } return 0; } // A comment.
var t = f(a); add(a, a, z);`;

export class Requests {
  private readonly features = new Features(SHORT_CHARACTERS);
  private thread: WorkerThread | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** The first request would otherwise wait for the parser and the formatter to load. */
  async warmUp(): Promise<void> {
    const buffers = [{ uri: "sample", path: "sample", version: 0, text: SAMPLE }];
    for (const kind of ["completion", "formatting"] as const)
      await this.features.answer({
        kind,
        uri: "sample",
        offset: SAMPLE.length,
        buffers,
        takesMarkdown: true,
      });
  }

  async answer<Kind extends keyof Answers>(
    question: Question<Kind>,
    token: CancellationToken,
  ): Promise<Answers[Kind]> {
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
