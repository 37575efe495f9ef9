// Serves the page from memory on the loopback address. A request only ever picks a name from a table.

import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import { failureReason } from "../files.js";
import { INDEX, type Site } from "./site.js";

const HOST = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

/** Gives the page's address, and goes on serving. */
export async function serve(site: Site, port: number): Promise<string> {
  // The page states its policy itself, for other servers. Only a header reaches the workers and forbids framing.
  const [, policy] = /"Content-Security-Policy"\s+content="([^"]+)"/.exec(String(site.get(INDEX)))!;
  const server = createServer((request, response) => {
    response.setHeader("Content-Security-Policy", `${policy}; frame-ancestors 'none'`);
    respond(site, request, response);
  });
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw inputError(`cannot listen on port ${port}: ${isTaken ? "it is in use" : failureReason(error)}`, {
      hint: "choose another with --port, or a free one with --port 0",
    });
  }
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}

function respond(site: Site, { method, url = "/" }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: Buffer | string, type = "text/plain"): void => {
    response.writeHead(status, {
      Allow: "GET, HEAD",
      "Cache-Control": "no-cache",
      "Content-Length": Buffer.byteLength(body),
      "Content-Type": type.startsWith("application/") ? type : `${type}; charset=utf-8`,
      "X-Content-Type-Options": "nosniff",
    });
    response.end(body);
  };
  const name = url.replace(/^\/|\?.*/gs, "") || INDEX;
  const file = site.get(name);
  if (method !== "GET" && method !== "HEAD") send(405, "only GET and HEAD are allowed\n");
  else if (file === undefined) send(404, "there is no such page\n");
  else send(200, file, TYPES[extname(name)]);
}
