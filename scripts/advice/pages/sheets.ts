// What in the project's own stylesheets only a compiler or a bundler understands.
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isBare } from "../../base/paths.ts";
import type { Edit } from "../../base/text.ts";
import { readSheet } from "../../pages/sheets.ts";
import { relativeSpecifier } from "../../project/bundler-paths.ts";
import { checkEncodingOf, looksMisread } from "../encodings.ts";
import type { Finding, SourceText } from "../finding.ts";
import { rewriteOfAlias } from "../imports/aliases.ts";
import { parseCdnUrl } from "../imports/cdn-url.ts";
import { cdnFinding } from "../imports/imports.ts";
import { withItsLine } from "../imports/statements.ts";
import { checkLetterCase, type ReviewContext } from "../context.ts";
import { checkUrls } from "./urls.ts";

export function* checkStylesheet(context: ReviewContext, source: SourceText): Generator<Finding> {
  const { file: sheet, code } = source;
  const { urls, foreign } = readSheet(sheet, code);
  if (looksMisread(code)) yield* checkEncodingOf(sheet);
  if (foreign) {
    yield {
      rule: "compiled-css",
      source,
      offset: foreign.offset,
      what: (at) => `"${foreign.rule}", at ${at}, needs a compiler, and browsers ignore it.`,
      remedy: "Write plain CSS, or use the sheet that the compiler's own command writes.",
    };
  }
  for (const { url, offset, isImport } of urls) {
    const start = code.indexOf(url, offset);
    const replaceBy = (text: string): Edit[] => [{ start, end: start + url.length, text }];
    // One with a media query or a layer cannot move to a module.
    const rest = isImport
      ? /^["']?\s*\)?\s*;/.exec(code.slice(start + url.length, start + url.length + 20))
      : null;
    const removal = rest
      ? [{ ...withItsLine(code, { start: offset, end: start + url.length + rest[0].length }), text: "" }]
      : [];
    const cdn = isImport && parseCdnUrl(url);
    if (cdn) {
      const fix: Finding["fix"] = (fixer) => (fixer.importSheet(fixer.install(cdn)), removal);
      yield { ...cdnFinding(url), source, offset, fix: rest ? fix : undefined };
    }

    const file = fileOfUrl(url, sheet, context.web);
    if (!file || url.startsWith("tailwindcss")) continue;
    yield* checkLetterCase(context, source, url, file, offset);
    if (isFile(file) && isImport && !url.includes("node_modules/")) context.sheets.add(file);
    const installed = /.*\bnode_modules\/(.+)/.exec(url)?.[1];
    if (!(installed && isImport) && (isFile(file) || context.correctCase(file))) continue;

    const meant = isFile(`${file}.css`)
      ? `${file}.css`
      : isBare(url) && rewriteOfAlias(context.project, url.replace(/[?#].*/, ""), context.aliases)?.file;
    if (meant) {
      const to = relativeSpecifier(sheet, meant) + url.replace(/^[^?#]*/, "");
      const what = (at: string): string => `Cannot find "${url}", named by ${at}.`;
      yield {
        rule: "sheet-path",
        source,
        offset,
        what,
        remedy: `Write its path: ${to}`,
        fix: () => replaceBy(to),
      };
    } else if (isImport && (installed || isBare(url))) {
      const specifier = installed ?? url.replace(/^~/, "");
      yield {
        rule: "sheet-of-package",
        source,
        offset,
        what: (at) =>
          installed
            ? `"${url}", imported by ${at}, is a path into node_modules/, which would have to be deployed too.`
            : `"${url}", imported by ${at}, is not beside that sheet, and with no build browsers look nowhere else.`,
        remedy: `If it is a package's, import it from a module instead: import "${specifier}";`,
        fix: rest ? (fixer) => (fixer.importSheet(specifier), removal) : undefined,
      };
    }
  }
  yield* checkUrls(context, source);
}
