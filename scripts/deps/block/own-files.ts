// The project's own files that a page loads, and who loads them: the loader, or the browser by itself.
import fs from "node:fs";
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isAbsoluteUrl, isCode, needsStripping } from "../../base/paths.ts";
import { isClassic, isGenerated, isStylesheet, type Page, typeOf } from "../../pages/page.ts";
import { entryScripts, inlineKey } from "../../pages/page-scripts.ts";
import { readSheet } from "../../pages/sheets.ts";
import { filesImportedBy } from "../../project/reachable-modules.ts";
import type { Scan } from "../../project/scan.ts";

/** What a page needs to start, by path. Its block asks for them all at once. */
export interface StartFiles {
  /** What the loader reads: modules and imported stylesheets. */
  sources: string[];
  /** Plain modules that the browser runs. */
  modules: string[];
  json: string[];
}

export const NO_FILES: StartFiles = { sources: [], modules: [], json: [] };

export function startFiles(scan: Scan): StartFiles {
  const { page, modules, eager } = scan;
  const files = { sources: new Set<string>(), modules: new Set<string>(), json: new Set<string>() };
  // Where a server completes a script's address, those of its imports are not known either.
  const isPlain = (src: string): boolean =>
    isAbsoluteUrl(src) || isFile(fileOfUrl(src, page.referrer, page.web) ?? "");
  if (entryScripts(page).every(({ attributes: { src } }) => src === undefined || isPlain(src))) {
    const native = scan.needsLoader ? nativeModules(scan) : eager;
    for (const key of eager) {
      const module = modules.get(key);
      if (module?.file === key) files[native.has(key) ? "modules" : "sources"].add(key);
      for (const [{ type }, file] of module?.targets ?? []) {
        if (type === "json") files.json.add(file);
        else if (!type && !isCode(file)) files.sources.add(file);
      }
    }
  }
  const sorted = (kind: keyof StartFiles): string[] => [...files[kind]].sort();
  return { sources: sorted("sources"), modules: sorted("modules"), json: sorted("json") };
}

/** Those of each `<script type="module">` that reaches nothing but JavaScript and JSON. */
function nativeModules({ page, modules, addresses }: Scan): Set<string> {
  const scripts = page.isFragment ? [] : entryScripts(page).filter((script) => typeOf(script) === "module");
  return new Set(
    scripts.flatMap((script) => {
      // A Set's loop also visits what is added on the way.
      const reached = new Set([addresses.get(script) ?? inlineKey(page, script)]);
      for (const key of reached)
        for (const file of modules.get(key)?.targets.values() ?? []) reached.add(file);
      return [...reached].some((file) => needsStripping(file) || file.endsWith(".css")) ? [] : [...reached];
    }),
  );
}

function fileAt(url: string | undefined, referrer: string, { web }: Page): string | undefined {
  const file = url && fileOfUrl(url, referrer, web);
  return file && isFile(file) ? file : undefined;
}

/** The stylesheets and classic scripts that a page's tags load. */
export function linkedFiles(page: Page): string[] {
  return page.elements
    .filter((element) => (isStylesheet(element) || isClassic(element)) && !isGenerated(page, element))
    .flatMap(({ attributes }) => fileAt(attributes.href ?? attributes.src, page.referrer, page) ?? []);
}

/** What the stylesheets among `files` take in by `@import`, however indirectly, each with the query of its URL. */
export function importedSheets(page: Page, files: string[]): Map<string, string> {
  const sheets = new Set(files.filter((file) => file.endsWith(".css")));
  const found = new Map<string, string>();
  for (const sheet of sheets) {
    for (const { url, isImport } of readSheet(sheet, fs.readFileSync(sheet, "utf8")).urls) {
      const file = isImport && fileAt(url, sheet, page);
      if (!file) continue;
      found.set(file, /\?[^#]*/.exec(url)?.[0] ?? "");
      sheets.add(file);
    }
  }
  return found;
}

/** Every module, and all that they import, at once or later. */
export function importedFiles({ page, modules }: Scan): string[] {
  const files = [...modules.values()].flatMap((module) => [module.file, ...filesImportedBy(module)]);
  return [...new Set(files)].filter((file) => file !== page.file);
}
