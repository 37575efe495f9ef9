import { existsSync, readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { folderWith, pgac } from "../../../support/command.js";
import { startPlayground } from "./serving.js";

describe("the server", () => {
  let server;
  beforeAll(async () => void (server = await startPlayground()));
  afterAll(() => server.stop());

  /** `fetch` would tidy the path. */
  const statusOf = (path, method = "GET") =>
    new Promise((resolve, reject) => {
      const answered = (response) => resolve(response.resume().statusCode);
      request(server.url, { path, method, agent: false }, answered).on("error", reject).end();
    });

  it("serves the page on the loopback address, under a strict policy", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d*\/$/);
    const page = await fetch(`${server.url}?from=a/b`);
    expect(await page.text()).toContain("<title>pgac playground</title>");
    const worker = await fetch(`${server.url}worker.js`, { method: "HEAD" });
    expect(worker.headers.get("content-type")).toBe("text/javascript; charset=utf-8");
    for (const { headers } of [page, worker]) {
      expect(headers.get("content-security-policy")).toMatch(
        /^default-src 'none';.* frame-ancestors 'none'$/,
      );
      expect(headers.get("content-security-policy")).not.toMatch(/'unsafe-|http|\*/);
    }
  });

  it("serves nothing else, and goes on serving", async () => {
    const paths = ["/../command.js", "/%2e%2e/command.js", "/..\\command.js", "/command.js", "/%", "//"];
    for (const path of paths) expect([path, await statusOf(path)]).toEqual([path, 404]);
    expect(await statusOf("/", "POST")).toBe(405);
    expect(await statusOf("/page.css")).toBe(200);
  });

  it("refuses a port that is taken", () => {
    const { port } = new URL(server.url);
    const { status, stdout, stderr } = pgac(["playground", "--port", port]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(`cannot listen on port ${port}: it is in use`);
  });

  it.each(["65536", "-1", "http", ""])("refuses the port %j", (port) => {
    const { status, stderr } = pgac(["playground", "--port", port]);
    expect(status).toBe(2);
    expect(stderr).toContain("Give a number from 0 to 65535");
  });

  it("builds the files that it serves, also over an earlier build", async () => {
    const site = join(folderWith(), "new site", "deep");
    for (const _ of ["new", "again"]) expect(pgac(["playground", "--build", site]).status).toBe(0);
    expect(readdirSync(site)).toEqual(expect.arrayContaining(["index.html", "graphviz.js", "licences.txt"]));
    for (const name of readdirSync(site))
      expect(await (await fetch(server.url + name)).text()).toBe(readFileSync(join(site, name), "utf8"));
  });
});

it.each(["index.html", "page.css"])("does not build over somebody's %s", (name) => {
  const folder = folderWith({ [name]: "mine" });
  const { status, stderr } = pgac(["playground", "--build", folder]);
  expect(status).toBe(2);
  expect(stderr).toContain("is not from an earlier playground");
  expect(readFileSync(join(folder, name), "utf8")).toBe("mine");
  expect(existsSync(join(folder, "page.js"))).toBe(false);
});

it("does not build into a file", () => {
  const { status, stderr } = pgac(["playground", "--build", join(folderWith({ site: "" }), "site")]);
  expect(status).toBe(2);
  expect(stderr).toContain("it is not a folder");
});
