// Real Chromium, from PGAC_CHROMIUM or from PATH. Without one, the tests that need it are skipped.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export const CHROMIUM =
  process.env.PGAC_CHROMIUM ||
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export async function launch() {
  const { chromium } = await import("playwright-core");
  const args = ["gpu", "quic", "background-networking", "component-update", "sync"];
  return chromium.launch({ executablePath: CHROMIUM, args: args.map((feature) => `--disable-${feature}`) });
}

/** A page that notes the address of each request, and each error, a breach of the page's policy included. */
export async function watchedPage(browser, options) {
  const context = await browser.newContext(options);
  // Only a guard against a hang.
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const [requests, errors] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  return { page, requests, errors };
}
