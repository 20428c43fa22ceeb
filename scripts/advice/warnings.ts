// Warnings about a page's own files. Each may break the page, but none is sure to, so none stops a command.
import fs from "node:fs";
import path from "node:path";
import { isFile, stat } from "../base/files.ts";
import { caseCorrector, caseRemedy, type CorrectCase } from "../base/letter-case.ts";
import { fileOfUrl, isBare, isCode, relative, type WebRoot } from "../base/paths.ts";
import { folderOfPattern } from "../base/patterns.ts";
import { lineAt } from "../base/text.ts";
import type { Reference } from "../js/references.ts";
import { mappedTarget } from "../pages/own-map.ts";
import { isGenerated, type Page } from "../pages/page.ts";
import type { Module, Scan } from "../project/module.ts";
import { faultOfEncoding, looksMisread } from "./encodings.ts";
import { faultOfImport, fileMeantBy, remedyForMissing } from "./faults.ts";
import type { Finding } from "./finding.ts";
import { missingGlobals } from "./globals.ts";
import { doubtsOfImport } from "./imports.ts";
import { missingFactories } from "./jsx.ts";
import { lazyFromPlain } from "./lazy-from-plain.ts";
import { plainWorkers } from "./plain-workers.ts";
import { onlyInPublic } from "./public-folder.ts";
import { readSheet } from "./sheets.ts";
import { faultsOfCycles, importsClosingCycles } from "./worker-cycles.ts";

interface Survey {
  web: WebRoot;
  correctCase: CorrectCase;
  /** The stylesheets met so far. */
  sheets: Set<string>;
}

/** A URL that the page's code fetches or puts into markup. */
const PAGE_URL = /(?<=(?:\bfetch\(|Worker\(|\b(?:src|href) ?= ?)["'`])[\w./-]+\.\w+(?=["'`?#])/g;

export function warningsOf(scan: Scan, root: string): string[] {
  const survey: Survey = { web: scan.page.web, correctCase: caseCorrector(root), sheets: new Set() };
  const warnings = new Set<string>();
  const report = (file: string, text: string, findings: Iterable<Finding>): void => {
    for (const { offset, what, remedy } of [...findings, ...onlyInPublic(text, survey.web)])
      warnings.add(`${what(`${relative(root, file)}:${lineAt(text, offset)}`)}\n${remedy}`);
  };

  report(scan.page.file, scan.page.text, [...inPage(survey, scan.page), ...inOwnMap(survey, scan)]);
  const closing = importsClosingCycles(scan);
  for (const [key, module] of scan.modules) {
    const { file, code } = module;
    report(file, code, [
      ...missingGlobals(key, code),
      ...missingFactories(key, module),
      ...lazyFromPlain(scan, key, module),
      ...faultsOfCycles(scan, key, module, closing),
      ...plainWorkers(scan, module),
      ...inModule(survey, scan, module),
    ]);
  }
  // A Set's loop also visits what is added on the way.
  for (const file of survey.sheets) {
    const css = fs.readFileSync(file, "utf8");
    const misread = looksMisread(css) && faultOfEncoding(file, root);
    if (misread) warnings.add(misread.message);
    report(file, css, inSheet(survey, file, css));
  }
  return [...warnings];
}

function* inPage(survey: Survey, page: Page): Generator<Finding> {
  for (const element of page.elements.filter((each) => !isGenerated(page, each))) {
    const { name, attributes, start: offset } = element;
    const { src, href, poster, srcset = "" } = attributes;
    for (const url of [src, href, poster, ...srcset.split(/[\s,]+/)]) {
      const file = url && fileOfUrl(url, page.referrer, page.web);
      if (!file) continue;
      yield* inSpelling(survey, url, file, offset);
      if (name === "link" && file.endsWith(".css") && isFile(file)) survey.sheets.add(file);
      if (name === "link" && /\.(s[ac]ss|less|styl)$/.test(file) && attributes.rel === "stylesheet")
        yield {
          offset,
          what: (at) => `"${url}", linked by ${at}, needs a compiler.`,
          remedy: "Write it as a .css file.",
        };
    }
  }
  for (const { 0: mark, index: offset } of page.text.matchAll(
    /%(VITE_\w+|REACT_APP_\w+|BASE_URL|PUBLIC_URL)%/g,
  ))
    yield {
      offset,
      what: (at) => `Nothing fills in ${mark}, at ${at}.`,
      remedy: "Write the value in its place.",
    };
}

/** A path from the site's root, or one that a server completes, may lead outside the project. */
function* inOwnMap(survey: Survey, { page, ownMap }: Scan): Generator<Finding> {
  const urls = [ownMap.imports, ...Object.values(ownMap.scopes)].flatMap((entries) => Object.values(entries));
  for (const url of urls.filter((each) => /^\.\.?\//.test(each))) {
    const [file, offset] = [fileOfUrl(url, page.referrer, page.web)!, page.text.indexOf(url)];
    if (offset < 0) continue;
    if (survey.correctCase(file)) yield* inSpelling(survey, url, file, offset);
    else if (!stat(file)) {
      const remedy = remedyForMissing(url, file) ?? "Correct the path, unless the server has that file.";
      yield { offset, what: (at) => `Cannot find "${url}", named by the import map at ${at}.`, remedy };
    }
  }
}

function* inModule(survey: Survey, scan: Scan, module: Module): Generator<Finding> {
  const { page } = scan;
  for (const reference of module.references) {
    const { kind, specifier, isPattern, start } = reference;
    const isImport = kind === "static" || kind === "dynamic";
    if (kind !== "url" && mappedTarget(scan, specifier, module.file)) continue;
    if (isImport) yield* doubtsOfImport(reference, module.code);
    const file = module.files.get(reference);
    if (!file) continue;
    if (isPattern)
      yield* inSpelling(survey, folderOfPattern(specifier).slice(0, -1), folderOfPattern(file), start);
    else yield* inSpelling(survey, specifier, file, start);
    if (isImport && file.endsWith(".css") && isFile(file)) survey.sheets.add(file);
    if (isImport && !isPattern && specifier.startsWith("/")) yield* fromSiteRoot(survey, reference, file);
  }
  for (const { 0: url, index } of module.code.matchAll(PAGE_URL)) {
    const file = fileOfUrl(url, page.referrer, page.web);
    if (file) yield* inSpelling(survey, url, file, index);
  }
}

/** A server may answer such a path from outside the project, but hardly with an image that is a module. */
function* fromSiteRoot({ correctCase }: Survey, reference: Reference, file: string): Generator<Finding> {
  const mayBeModule = reference.type || isCode(file) || ["", ".css", ".php"].includes(path.extname(file));
  if (correctCase(file) || (mayBeModule && !fileMeantBy(file))) return;
  const faultAt = (place: string): string[] =>
    faultOfImport(file, reference, `"${reference.specifier}", imported by ${place}`, !mayBeModule)?.split(
      "\n",
    ) ?? [];
  const [, remedy] = faultAt("");
  if (remedy) yield { offset: reference.start, what: (place) => faultAt(place)[0]!, remedy };
}

function* inSheet(survey: Survey, sheet: string, css: string): Generator<Finding> {
  const { urls, foreign } = readSheet(sheet, css);
  if (foreign) {
    yield {
      offset: foreign.offset,
      what: (at) => `"${foreign.rule}", at ${at}, needs a compiler, and browsers ignore it.`,
      remedy: "Write plain CSS, or use the sheet that the compiler's own command writes.",
    };
  }
  for (const { url, offset, isImport } of urls) {
    const file = fileOfUrl(url, sheet, survey.web);
    if (!file) continue;
    yield* inSpelling(survey, url, file, offset);
    if (!isImport || url.startsWith("tailwindcss")) continue;
    if (isFile(file)) survey.sheets.add(file);
    else if (isBare(url) && !survey.correctCase(file)) {
      yield {
        offset,
        what: (at) =>
          `"${url}", imported by ${at}, is not beside that sheet, and with no build browsers look nowhere else.`,
        remedy: `If it is a package's, import it from a module instead: import "${url.replace(/^~/, "")}";`,
      };
    }
  }
}

function* inSpelling(
  { correctCase }: Survey,
  written: string,
  file: string,
  offset: number,
): Generator<Finding> {
  const onDisk = correctCase(file);
  if (!onDisk) return;
  const what = (place: string): string =>
    `"${written}", named by ${place}, differs from the file's name in letter case.`;
  yield { offset, what, remedy: caseRemedy(written, onDisk) };
}
