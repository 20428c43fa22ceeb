// Answers to a request: a file, a text, or a refusal.
import fs from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import send from "send";
import { isFile, isFolder, shortHash } from "../../base/files.ts";
import { encodePath, isInside, relative } from "../../base/paths.ts";

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  /** Decoded, and free of dot segments. */
  pathname: string;
  /** The query as it was written, with its "?". */
  search: string;
  query: URLSearchParams;
}

export function refuse(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, { "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" })
    .end(`${text}\n`);
}

const HIDDEN = /(^|[\\/])\./;

/** The file that a path names below `root`. Dotfiles, and whatever lies outside even by a link, are "forbidden". */
export function findFile(
  root: string,
  pathname: string,
): { file: string; status: "found" | "folder" | "missing" | "forbidden" } {
  const file = path.join(root, pathname, pathname.endsWith("/") ? "index.html" : "");
  if (HIDDEN.test(pathname)) return { file, status: "forbidden" };
  if (!isFile(file))
    return { file, status: isFolder(file) && isFile(path.join(file, "index.html")) ? "folder" : "missing" };
  const real = fs.realpathSync.native(file);
  const realRoot = fs.realpathSync.native(root);
  return {
    file,
    status: isInside(realRoot, real) && !HIDDEN.test(relative(realRoot, real)) ? "found" : "forbidden",
  };
}

/** Whether `findFile` gave something to send. */
export const wasFound = ({ status }: ReturnType<typeof findFile>): boolean =>
  status === "found" || status === "folder";

/** Answers for whatever `findFile` gave. */
export function sendFile(
  { request, response, pathname, search }: Exchange,
  { file, status }: ReturnType<typeof findFile>,
  maxAge = 0,
): void {
  if (status === "forbidden")
    return refuse(response, 403, "Dotfiles and files outside the project are not served.");
  if (status === "folder")
    return void response.writeHead(302, { location: `./${encodePath(path.basename(file))}/${search}` }).end();
  if (status === "missing")
    return pathname === "/favicon.ico"
      ? void response.writeHead(204).end()
      : refuse(response, 404, "There is no such file.");
  send(request, encodeURIComponent(path.basename(file)), {
    root: path.dirname(file),
    maxAge,
    immutable: maxAge > 0,
    lastModified: false,
  }).pipe(response);
}

export function sendText({ request, response }: Exchange, type: string, body: string | Buffer): void {
  const headers = { "content-type": type, "cache-control": "no-cache", etag: `"${shortHash([body])}"` };
  if (request.headers["if-none-match"] === headers.etag) response.writeHead(304, headers).end();
  else response.writeHead(200, headers).end(body);
}
