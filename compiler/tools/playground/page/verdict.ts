// Keeps the verdict and its explanation in step with the editors.

import type { Both, CheckNews, Outcome, Work } from "../protocol.js";
import { byId, element } from "./dom.js";
import type { Editor } from "./editor.js";
import { Job } from "./job.js";
import type { Lights } from "./lights.js";

type State = Outcome["verdict"] | "checking" | "stopped";

export class VerdictPanel {
  private readonly work: () => Work;
  private readonly editors: Both<Editor>;
  private readonly lights: Lights;
  private readonly explanation = byId("explanation");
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
      case "outcome": {
        const { verdict, headline, html, remarks } = news.outcome;
        this.show(verdict, headline);
        this.explanation.innerHTML = html;
        this.editors.a.showRemarks(remarks.a);
        this.editors.b.showRemarks(remarks.b);
      }
    }
  }

  private stop(headline: string, message: string): void {
    this.show("stopped", headline);
    this.explanation.replaceChildren(element("p", { className: "reason" }, message));
    for (const editor of Object.values(this.editors)) editor.showRemarks([]);
  }

  private show(state: State, headline: string): void {
    this.state = state;
    byId("verdict").className = `verdict ${state}`;
    if (byId("headline").textContent !== headline) byId("headline").textContent = headline;
    byId("phase").textContent = "";
    byId("cancel").textContent = state === "checking" ? "Cancel" : "Check again";
    this.explanation.ariaBusy = String(state === "checking");
  }
}
