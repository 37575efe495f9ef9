// Keeps the verdict and its explanation in step with the editors.

import { NO_EDITS, type Both, type CheckNews, type Edits, type Outcome, type Work } from "../protocol.js";
import { byId, element } from "./dom.js";
import type { Editor } from "./editor.js";
import { Job } from "./job.js";
import type { Lights } from "./lights.js";

type State = Outcome["verdict"] | "checking" | "stopped";

export class VerdictPanel {
  private readonly work: () => Work;
  private readonly editors: Both<Editor>;
  private readonly lights: Lights;
  private readonly reasons = byId("reasons");
  private readonly edits = byId("edits");
  private readonly job = new Job<CheckNews>({
    hear: (news) => this.hear(news),
    fail: (message) => this.stop("no verdict", message),
  });
  private state: State = "checking";

  constructor(work: () => Work, editors: Both<Editor>, lights: Lights) {
    this.work = work;
    this.editors = editors;
    this.lights = lights;
    byId("cancel").addEventListener("click", () => {
      if (this.state !== "checking") return this.check(0);
      this.job.cancel();
      this.stop("cancelled", "The check was stopped. Any change starts it again.");
    });
  }

  check(delay: number): void {
    this.lights.use();
    this.show("checking", "checking…");
    this.edits.ariaBusy = "true";
    this.job.start(() => ({ kind: "check", work: this.work() }), delay);
  }

  private hear(news: CheckNews): void {
    switch (news.kind) {
      case "phase":
        byId("phase").textContent = news.phase;
        return;
      case "language":
        return this.editors[news.side].showLanguage(news.language);
      case "problems":
        return this.editors[news.side].showProblems(news.problems);
      case "partners":
        return this.lights.use(news.partners);
      case "edits":
        return this.showEdits(news.edits);
      case "outcome": {
        const { verdict, headline, html, remarks } = news.outcome;
        this.show(verdict, headline);
        this.reasons.innerHTML = html;
        this.editors.a.showRemarks(remarks.a);
        this.editors.b.showRemarks(remarks.b);
      }
    }
  }

  private stop(headline: string, message: string): void {
    this.show("stopped", headline);
    this.reasons.replaceChildren(element("p", { className: "reason" }, message));
    for (const editor of Object.values(this.editors)) editor.showRemarks([]);
    this.showEdits(NO_EDITS);
  }

  private showEdits({ html, marks }: Edits): void {
    this.edits.innerHTML = html;
    this.edits.ariaBusy = "false";
    byId("phase").textContent = "";
    this.editors.a.showEdits(marks.a);
    this.editors.b.showEdits(marks.b);
  }

  private show(state: State, headline: string): void {
    this.state = state;
    byId("verdict").className = `verdict ${state}`;
    if (byId("headline").textContent !== headline) byId("headline").textContent = headline;
    byId("phase").textContent = "";
    byId("cancel").textContent = state === "checking" ? "Cancel" : "Check again";
    this.reasons.ariaBusy = String(state === "checking");
  }
}
