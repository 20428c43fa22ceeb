// Reviews the project and makes the edits that the findings carry, pass after pass, until none is left.
import path from "node:path";
import type { Finding, SourceText } from "../advice/finding.ts";
import { rewriteOfAlias } from "../advice/imports/aliases.ts";
import { droppedImports } from "../advice/imports/types.ts";
import { sourceOf } from "../advice/pages/addresses.ts";
import { review } from "../advice/review.ts";
import { outsideWebRoot, readStripped, unbuiltFaults } from "../advice/unbuilt.ts";
import { isFile } from "../base/files.ts";
import { isBare, isCode, relative, urlOfFile } from "../base/paths.ts";
import { ownImportTarget } from "../formats/resolve/own-imports.ts";
import { innerText, type Page, parsePage } from "../pages/page.ts";
import { entryScripts, inlineKey } from "../pages/page-scripts.ts";
import { openingTag } from "../pages/tags.ts";
import type { Module, OwnFileOf, Scan } from "../project/module.ts";
import { scanPage } from "../project/scan.ts";
import type { Draft } from "./draft.ts";
import { FileFixer, type Migration } from "./fixer.ts";
import { sheetImports } from "./sheet-imports.ts";

/** A fix may uncover another, as an alias does a query. Only a barrel of barrels takes more than a few. */
const MOST_PASSES = 30;

export interface Rewritten {
  /** Of the pages as they will be. */
  scans: Scan[];
  /** What no fix could mend. */
  left: Finding[];
}

/** `more` gives a module's findings that only a migration has. With `isWhole`, sources that no page reaches follow too. */
export function rewrite(
  migration: Migration,
  more: (module: Module) => Iterable<Finding>,
  isWhole: boolean,
): Rewritten {
  const { draft } = migration;
  // The scans of the last pass are held, so that a module that has not changed is not parsed again.
  let all: Scan[] = [];
  for (let pass = 1; ; pass++) {
    const scans = draft.pages.map((page) => scanOf(draft, page));
    all = [...scans, ...(isWhole ? unreached(draft, scans) : [])];
    const modules = new Map(all.toReversed().flatMap((scan) => [...scan.modules]));
    // An import that is dropped needs no other fix, so a module's types go first.
    const types = [...modules.values()].flatMap((module) => [...droppedImports(module)]);
    const waiting = new Set<SourceText>(types.map(({ source }) => source));
    const reviews = all.map((scan) => review(draft.project, scan, draft.aliases));
    const others = [...reviews.flat(), ...[...modules.values()].flatMap((module) => [...more(module)])];
    const isLast = pass === MOST_PASSES;
    const fix = (findings: Finding[]): boolean => !isLast && applyFixes(migration, scans, modules, findings);
    if (
      fix([
        ...types,
        ...others.filter(({ source }) => !waiting.has(source)),
        ...sheetImports(migration, scans),
      ])
    )
      continue;
    // These take a second parse, so they wait until all else is done.
    const faults = all.map((scan) => unbuiltFaults(scan, readStripped));
    if (fix(faults.flat())) continue;
    const left = scans.flatMap((scan, at) => [
      ...reviews[at]!,
      ...faults[at]!,
      ...outsideWebRoot(scan, draft.root),
    ]);
    return { scans, left };
  }
}

function scanOf(draft: Draft, page: Page): Scan {
  const { project, aliases } = draft;
  const ownFileOf: OwnFileOf = (specifier, importer) => {
    const [target, folder] =
      (specifier.startsWith("#") && ownImportTarget(project, specifier, importer, ["browser", "import"])) ||
      [];
    return target && !isBare(target) ? [path.join(folder!, target)].find(isFile) : undefined;
  };
  const aliasedFileOf: OwnFileOf = (specifier) =>
    draft.isPackage(specifier) ? undefined : rewriteOfAlias(project, specifier, aliases)?.file;
  return scanPage(page, ownFileOf, { aliasedFileOf, read: draft.read });
}

/** Tests, types and unused modules lie among the page's, and were written for the same bundler. A made-up page starts them. */
function unreached(draft: Draft, scans: Scan[]): Scan[] {
  const reached = new Set(
    scans.flatMap(({ modules }) => [...modules.values()].map(({ file }) => relative(draft.root, file))),
  );
  const topOf = (name: string): string | undefined => /^[^/]+\//.exec(name)?.[0];
  const folders = new Set([...reached].flatMap((name) => topOf(name) ?? []));
  const { web } = draft.project;
  const tags = [...draft.names]
    .filter(
      (name) =>
        isCode(name) && folders.has(topOf(name)!) && !reached.has(name) && !draft.moves.has(draft.at(name)),
    )
    .map(
      (name) => `${openingTag("script", { type: "module", src: urlOfFile(draft.at(name), web) })}</script>`,
    );
  const file = path.join(web.folder, "unreached modules");
  return tags.length > 0 ? [scanOf(draft, { ...parsePage(tags.join("")), file, referrer: file, web })] : [];
}

/** Tells whether anything has changed. */
function applyFixes(
  migration: Migration,
  scans: Scan[],
  modules: Map<string, Module>,
  findings: Finding[],
): boolean {
  const { draft } = migration;
  const chosen = new Set<SourceText>(modules.values());
  const bySource = new Map<
    SourceText | string,
    { source: SourceText; fixes: NonNullable<Finding["fix"]>[] }
  >();
  const add = (source: SourceText, fix: NonNullable<Finding["fix"]>): void => {
    // Each scan has a module of its own for a file that pages share.
    if ("record" in source && !chosen.has(source)) return;
    const key = "record" in source ? source : source.file;
    if (bySource.get(key)?.fixes.push(fix) === undefined) bySource.set(key, { source, fixes: [fix] });
  };
  for (const { source, fix } of findings) if (fix) add(source, fix);

  // An inline script's new code is one edit to its page.
  for (const { page } of scans) {
    for (const script of entryScripts(page)) {
      const module = modules.get(inlineKey(page, script));
      const [fixes, text] = [module && bySource.get(module)?.fixes, innerText(page, script)];
      if (module) bySource.delete(module);
      if (!module || !fixes || !module.code.endsWith(text)) continue;
      const code = new FileFixer(migration, module).apply(fixes).slice(module.code.length - text.length);
      if (code !== text) add(sourceOf(page), () => [{ ...script.inner, text: code }]);
    }
  }

  let hasChanged = false;
  for (const { source, fixes } of bySource.values()) {
    if (!draft.canEdit(source.file) || source.code !== draft.read(source.file)) continue;
    const code = new FileFixer(migration, source).apply(fixes);
    if (code !== source.code) draft.write(source.file, code);
    hasChanged ||= code !== source.code;
  }
  return hasChanged;
}
