// Vite and others serve the files of public/ from the site's root. Bivy serves a file from where it lies.
import path from "node:path";
import { isFile, isFolder } from "../base/files.ts";
import { fileOfUrl, type WebRoot } from "../base/paths.ts";
import type { Finding } from "./finding.ts";

/** A path in a string, in `url()` or in a `srcset`. */
const PATH = /(?<=["'`(]|, ?)\.?\/?[\w@%-][\w@%./-]*\.\w+(?=["'`)?# ])/g;

/** The URLs in a text that name a file of public/ as if that folder were the web root. */
export function* onlyInPublic(text: string, web: WebRoot): Generator<Finding> {
  const folder = path.join(web.folder, "public");
  if (!isFolder(folder)) return;
  const isIn = (top: string, url: string): boolean =>
    isFile(fileOfUrl(url, path.join(top, "index.html"), { folder: top, url: "/" }) ?? "");
  for (const { 0: url, index: offset } of text.matchAll(PATH)) {
    if (!isIn(folder, url) || isIn(web.folder, url)) continue;
    yield {
      offset,
      what: (at) =>
        `Cannot find "${url}", named by ${at}. It is in public/, which is not served from the site's root.`,
      remedy:
        'Set "webRoot": "public", and keep your pages and sources in that folder. Or move the file out of it.',
    };
  }
}
