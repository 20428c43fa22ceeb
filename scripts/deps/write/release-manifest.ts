// The manifest by which the loader tells a release's files from stale ones. See browser/release/.
import fs from "node:fs";
import { shortHash } from "../../base/files.ts";
import { encodePath, isTypeScript, relative } from "../../base/paths.ts";
import { innerText } from "../../pages/page.ts";
import { entryScripts, inlineKey } from "../../pages/page-scripts.ts";
import type { ReleaseManifest } from "../../pages/release.ts";
import type { Scan } from "../../project/scan.ts";
import { contentKey, EMPTY_PLAN, keyOf, normalized, type StripPlanTable } from "../../strip/plan.ts";
import { importedFiles, importedSheets, linkedFiles, NO_FILES, startFiles } from "../block/own-files.ts";

/** The last loader that knew of no manifest. */
const OLD_LOADER = "bivy-loader@1-89601f36";

/** It never changes, so a page of any age finds it. The old loader reads the same file as its table of strip plans. */
export const manifestName = (page: string): string => `${shortHash([page, OLD_LOADER])}.json`;

/** `generated` are further files of the release, by path. */
export function manifestText(scan: Scan, stamp: string, generated: Map<string, string>): string {
  const { page } = scan;
  // A fragment with no loader names its modules by their versions.
  const start = page.isFragment && !scan.needsLoader ? NO_FILES : startFiles(scan);
  const tags = linkedFiles(page);
  const sheets = importedSheets(page, [...tags, ...start.sources]);
  const native = [...new Set([...tags, ...sheets.keys(), ...start.modules, ...start.json])];
  const nameOf = (file: string): string => encodePath(relative(page.web.folder, file));
  const textOf = (file: string): string =>
    generated.get(file) ?? scan.modules.get(file)?.code ?? fs.readFileSync(file, "utf8");
  const files = [...generated.keys(), ...importedFiles(scan), ...native].sort();
  const manifest: ReleaseManifest = {
    stamp,
    files: Object.fromEntries(files.map((file) => [nameOf(file), contentKey(textOf(file))])),
    native: native.map((file) => nameOf(file) + (sheets.get(file) ?? "")),
  };
  return JSON.stringify({ ...manifest, ...plansForOldLoader(scan) });
}

const RELOAD = `performance.getEntriesByType("navigation")[0].type == "reload" ? document.body.append("This site is being updated.") : location.reload();`;

/** A cached page may still start the old loader. To that, these turn each entry into a reload. */
function plansForOldLoader({ page, entries, modules }: Scan): StripPlanTable {
  const inline = new Map(
    entryScripts(page).map((script) => [inlineKey(page, script), innerText(page, script)]),
  );
  return Object.fromEntries(
    entries.map((key) => {
      const source = normalized(inline.get(key) ?? modules.get(key)!.code);
      return [keyOf(source, isTypeScript(key)), { ...EMPTY_PLAN, edits: [[0, source.length, RELOAD]] }];
    }),
  );
}
