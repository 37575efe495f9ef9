// Keeps the work in the address, so that it is always a link and a reload loses nothing.

import type { Work } from "../protocol.js";
import { byId } from "./dom.js";
import { fragmentOf, workOf } from "./link.js";

const PAUSE_MILLISECONDS = 400;
const TOO_LARGE = "These programs are too large for a link, so a reload would lose them.";

export class Address {
  private readonly work: () => Work;
  private readonly open: (work: Work) => void;
  private readonly notice = byId("notice");
  private timer: number | undefined;
  /** Compressing takes time, and an older version must not land after a newer one. */
  private version = 0;

  constructor(work: () => Work, open: (work: Work) => void) {
    this.work = work;
    this.open = open;
    byId("share").addEventListener("click", () => void this.copy());
    byId("dismiss").addEventListener("click", () => {
      this.tell("");
      byId("share").focus();
    });
    window.addEventListener("hashchange", ({ newURL }) => void this.follow(new URL(newURL).hash));
  }

  /** A damaged link stays in the address until the first change, so that it can be mended. */
  async start(example: Work): Promise<void> {
    const linked = location.hash === "" ? example : await workOf(location.hash);
    this.open(linked ?? example);
    this.hold();
    if (!linked) this.tell("This link is damaged, perhaps cut short, so an example is shown instead.");
  }

  changed(): void {
    this.hold();
    this.timer = window.setTimeout(() => void this.save(), PAUSE_MILLISECONDS);
  }

  private hold(): void {
    this.version++;
    window.clearTimeout(this.timer);
  }

  private async follow(hash: string): Promise<void> {
    this.hold();
    const { version } = this;
    const linked = await workOf(hash);
    if (version !== this.version) return;
    if (linked) this.open(linked);
    else await this.save();
    this.tell(
      linked || hash === "" ? "" : "That link is damaged, perhaps cut short. Your programs are unchanged.",
    );
  }

  /** Whether the work fits in a link. */
  private async save(): Promise<boolean> {
    const { version } = this;
    const fragment = await fragmentOf(this.work());
    if (version === this.version) {
      history.replaceState(null, "", fragment ?? location.pathname + location.search);
      if (fragment === undefined) this.tell(TOO_LARGE);
      else if (this.notice.textContent === TOO_LARGE) this.tell("");
    }
    return fragment !== undefined;
  }

  private async copy(): Promise<void> {
    this.hold();
    if (!(await this.save())) return;
    try {
      await navigator.clipboard.writeText(location.href);
      this.tell("The link is copied. It holds both programs and the relation.");
    } catch {
      this.tell("The browser refused the clipboard. The link is in the address bar.");
    }
  }

  private tell(message: string): void {
    this.notice.textContent = message;
  }
}
