import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { gzipSync } from "node:zlib";

export interface Server {
  url: string;
  close(): unknown;
}

export interface StaticOptions {
  /** Content types that the host has been told of, by extension. */
  types?: Record<string, string>;
  base?: string;
  headers?: Record<string, string>;
  /** All files, or those whose path matches. */
  gzip?: boolean | RegExp;
  /** Answer with 304 by the second of a file's last change, as `python3 -m http.server` does. */
  bySecond?: boolean;
  cacheControl?(pathname: string): string;
  refuse?(pathname: string): boolean;
  /** Whether to drop the connection, as a browser sees it when offline. */
  hangUp?(): boolean;
}

// As on most real servers, .ts is video and .mjs is unknown.
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".ts": "video/mp2t",
};

/**
 * Serves a folder under a sub-path, with no rewriting of any kind.
 * `refuse(pathname)` makes chosen requests fail; `site.requests` lists the paths asked for, and `site.sent` those sent whole.
 */
export async function serveStatic(
  root: string,
  options: StaticOptions = {},
): Promise<Server & { requests: string[]; sent: string[] }> {
  const { base = "/sub/path/", headers = {}, types, gzip, bySecond, cacheControl, refuse } = options;
  const requests: string[] = [];
  const sent: string[] = [];
  const server = http.createServer((request, response) => {
    const pathname = decodeURIComponent(new URL(request.url!, "http://host").pathname);
    if (pathname === "/favicon.ico") return response.writeHead(204).end();
    requests.push(pathname);
    if (options.hangUp?.()) return request.socket.destroy();
    if (refuse?.(pathname)) return response.writeHead(503).end();
    const file = path.join(root, pathname.slice(base.length), pathname.endsWith("/") ? "index.html" : "");
    if (!pathname.startsWith(base) || !file.startsWith(root)) return response.writeHead(404).end();
    fs.readFile(file, (error, body) => {
      if (error) return response.writeHead(404).end();
      const modified = bySecond && fs.statSync(file).mtime.toUTCString();
      if (modified && Date.parse(modified) <= Date.parse(request.headers["if-modified-since"] ?? ""))
        return response.writeHead(304).end();
      if (request.method !== "HEAD") sent.push(pathname);
      const type = types?.[path.extname(file)] ?? TYPES[path.extname(file)] ?? "application/octet-stream";
      const isZipped = gzip instanceof RegExp ? gzip.test(file) : gzip;
      response.writeHead(200, {
        "content-type": type,
        ...(modified && { "last-modified": modified }),
        ...(cacheControl && { "cache-control": cacheControl(pathname) }),
        ...(isZipped && { "content-encoding": "gzip" }),
        ...headers,
      });
      response.end(isZipped ? gzipSync(body) : body);
    });
  });
  await new Promise<void>((ready) => server.listen(0, "127.0.0.1", ready));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`, requests, sent, close };
}
