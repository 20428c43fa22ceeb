// Paths that stand in a text, and that the page will ask for.
import path from "node:path";
import { isFile, isFolder } from "../../base/files.ts";
import { fileOfUrl } from "../../base/paths.ts";
import type { Module } from "../../project/module.ts";
import type { Finding, SourceText } from "../finding.ts";
import { checkLetterCase, type ReviewContext } from "../context.ts";

/** A path in a string, in `url()` or in a `srcset`. */
export const PATH: RegExp = /(?<=["'`(]|, ?)(?:\.{0,2}\/)*[\w@%-][\w@%./-]*\.\w+(?=["'`)?# ])/g;
/** One that code fetches or puts into markup. */
const FETCHED = /(?<=(?:\bfetch\(|Worker\(|\b(?:src|href) ?= ?)["'`])[\w./-]+\.\w+(?=["'`?#])/g;

/** The patterns only find candidates. For the few that are at fault, the syntax tree says whether they are text. */
export function isText(source: SourceText | (SourceText & Pick<Module, "record">), offset: number): boolean {
  if (!("record" in source)) return true;
  return source.record.syntax
    .nodesOf("Literal", "TemplateElement")
    .some(({ start, end }) => start <= offset && offset < end);
}

export function* checkUrls(context: ReviewContext, source: SourceText | Module): Generator<Finding> {
  const { web, scan } = context;
  for (const { 0: url, index } of "record" in source ? source.code.matchAll(FETCHED) : []) {
    const file = fileOfUrl(url, scan.page.referrer, web);
    if (file && context.correctCase(file) && isText(source, index))
      yield* checkLetterCase(context, source, url, file, index);
  }

  // Vite and others serve the files of public/ from the site's root. Bivy serves a file from where it lies.
  const folder = path.join(web.folder, "public");
  const isIn = (top: string, url: string): boolean =>
    isFile(fileOfUrl(url, path.join(top, "index.html"), { folder: top, url: "/" }) ?? "");
  for (const { 0: url, index: offset } of isFolder(folder) ? source.code.matchAll(PATH) : []) {
    if (url.startsWith("../") || !isIn(folder, url) || isIn(web.folder, url) || !isText(source, offset))
      continue;
    yield {
      rule: "public-folder",
      source,
      offset,
      what: (at) =>
        `Cannot find "${url}", named by ${at}. It is in public/, which is not served from the site's root.`,
      remedy:
        'Set "webRoot": "public", and keep your pages and sources in that folder. Or move the file out of it, as bivy migrate does.',
    };
  }
}
