// What a page's own tags and its import map name.
import { isFile, stat } from "../../base/files.ts";
import { fileOfUrl } from "../../base/paths.ts";
import { isGenerated, isStylesheet } from "../../pages/page.ts";
import type { Finding } from "../finding.ts";
import { parseCdnUrl } from "../imports/cdn-url.ts";
import { cdnFinding } from "../imports/imports.ts";
import { checkLetterCase, remedyForMissing, type ReviewContext } from "../context.ts";
import { sourceOf } from "./addresses.ts";
import { checkUrls } from "./urls.ts";

export function* checkPage(context: ReviewContext): Generator<Finding> {
  const { page } = context.scan;
  const source = sourceOf(page);
  for (const element of page.elements.filter((each) => !isGenerated(page, each))) {
    const { name, attributes, start: offset } = element;
    const { src, href, poster, srcset = "" } = attributes;
    for (const url of [src, href, poster, ...srcset.split(/[\s,]+/)].filter((each) => each !== undefined)) {
      if (
        (name === "script" || isStylesheet(element) || attributes.rel === "modulepreload") &&
        parseCdnUrl(url)
      )
        yield { ...cdnFinding(url), source, offset, fix: (fixer) => fixer.leaveCdn(page) };
      const file = fileOfUrl(url, page.referrer, page.web);
      if (!file) continue;
      yield* checkLetterCase(context, source, url, file, offset);
      if (name === "link" && file.endsWith(".css") && isFile(file)) context.sheets.add(file);
      if (isStylesheet(element) && /\.(s[ac]ss|less|styl)$/.test(file)) {
        const what = (at: string): string => `"${url}", linked by ${at}, needs a compiler.`;
        yield { rule: "compiled-link", source, offset, what, remedy: "Write it as a .css file." };
      }
    }
  }
  for (const { 0: mark, 1: key, index: offset } of page.text.matchAll(
    /%(VITE_\w+|REACT_APP_\w+|BASE_URL|PUBLIC_URL|MODE)%/g,
  )) {
    yield {
      rule: "placeholder",
      source,
      offset,
      what: (at) => `Nothing fills in ${mark}, at ${at}.`,
      remedy: "Write the value in its place.",
      fix(fixer) {
        const text = fixer.envText(key!);
        return text === undefined ? [] : [{ start: offset, end: offset + mark.length, text }];
      },
    };
  }
  yield* checkImportMap(context);
  yield* checkUrls(context, source);
}

/** A path from the site's root, or one that a server completes, may lead outside the project. */
function* checkImportMap(context: ReviewContext): Generator<Finding> {
  const { page, ownMap } = context.scan;
  const source = sourceOf(page);
  for (const url of [ownMap.imports, ...Object.values(ownMap.scopes)].flatMap((entries) =>
    Object.values(entries),
  )) {
    const offset = page.text.indexOf(url);
    if (offset < 0) continue;
    if (parseCdnUrl(url)) yield { ...cdnFinding(url), source, offset, fix: (fixer) => fixer.leaveCdn(page) };
    if (!/^\.\.?\//.test(url)) continue;
    const file = fileOfUrl(url, page.referrer, page.web)!;
    if (context.correctCase(file)) yield* checkLetterCase(context, source, url, file, offset);
    else if (!stat(file)) {
      const remedy = remedyForMissing(url, file) ?? "Correct the path, unless the server has that file.";
      const what = (at: string): string => `Cannot find "${url}", named by the import map at ${at}.`;
      yield { rule: "missing-mapped", source, offset, what, remedy };
    }
  }
}
