// Stand-ins for what lies between a site's files and its visitors.
import fs from "node:fs";
import http from "node:http";
import { listFiles } from "../../scripts/base/files.ts";

/** Dates a folder's files back, after which a browser keeps them for hours if no header forbids it. */
export function age(folder) {
  const then = new Date(Date.now() - 3 * 86_400_000);
  for (const file of listFiles(folder)) fs.utimesSync(file, then, then);
}

/** A server before `origin`. `answer(url, pass)` gives `{ status, headers, body }`, as `pass(url)` does. */
export async function inFrontOf(t, origin, answer) {
  const pass = async (url) => {
    const response = await fetch(new URL(url, origin));
    const kept = [...response.headers].filter(([name]) =>
      /^(content-type|cache-control|last-mod)/.test(name),
    );
    const headers = { ...Object.fromEntries(kept), "access-control-allow-origin": "*" };
    return { status: response.status, headers, body: Buffer.from(await response.arrayBuffer()) };
  };
  const server = http.createServer(async (request, response) => {
    const { status, headers, body } = await Promise.resolve(answer(request.url, pass)).catch(() => ({
      status: 502,
    }));
    response.writeHead(status, headers).end(body);
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  t.after(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A CDN that keeps each URL for good, whatever the browser asks. */
export function keepsAll() {
  const kept = new Map();
  return (url, pass) => kept.get(url) ?? kept.set(url, pass(url)).get(url);
}
