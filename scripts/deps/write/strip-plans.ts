// The strip plans of the project's own sources, with which a visitor's browser drops their types and needs no parser.
import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../../advice/finding.ts";
import { review } from "../../advice/review.ts";
import { outsideWebRoot, type Reader, unbuiltFaults } from "../../advice/unbuilt.ts";
import { cachedOnDisk } from "../../base/cache.ts";
import { hasContent, isFolder, shortHash } from "../../base/files.ts";
import { isTypeScript } from "../../base/paths.ts";
import { explainFullDisk, Problem } from "../../base/problem.ts";
import { innerText } from "../../pages/page.ts";
import { entryScripts, inlineKey } from "../../pages/page-scripts.ts";
import type { Project } from "../../project/project.ts";
import type { Scan } from "../../project/scan.ts";
import { jsxOptionsOf } from "../../project/tsconfig.ts";
import { keyOf, laterTable, normalized, type StripPlanTable } from "../../strip/plan.ts";
import { tryPlanStrip } from "../../strip/strip.ts";
import type { BlockContent } from "../block/block.ts";
import { manifestText } from "./release-manifest.ts";

/** A table's name says nothing of its content, so that a page stays the same when a source is edited. */
export const PLANS_FOLDER = "bivy-loader@notes";

export const tableName = (page: string, loader: string): string =>
  `${PLANS_FOLDER}/${shortHash([page, loader])}.json`;

/** The text starts with a line of JSX options, so that a change to those counts as one to the source. */
const planOnce = cachedOnDisk("reading", (text, key) =>
  tryPlanStrip(text.slice(text.indexOf("\n") + 1), isTypeScript(key), jsxOptionsOf(key)),
);

export const cachedStripPlan: Reader = (key, source) => {
  try {
    return planOnce(key, `${JSON.stringify(jsxOptionsOf(key))}\n${source}`);
  } catch (error) {
    if (error instanceof Problem) return { message: error.message, offset: 0 }; // The tsconfig.json is broken.
    throw error;
  }
};

/** All that there is to say of a page that is to run with no build. */
export function reviewUnbuilt(project: Project, scan: Scan): Finding[] {
  const outside = outsideWebRoot(scan, project.root);
  return [...review(project, scan), ...(outside.length > 0 ? outside : unbuiltFaults(scan, cachedStripPlan))];
}

/** What the page needs to start, and what it may need later. */
function tablesOf({ page, modules, eager }: Scan): [first: StripPlanTable, later: StripPlanTable] {
  const tables: [StripPlanTable, StripPlanTable] = [{}, {}];
  const inline = new Map(
    entryScripts(page).map((script) => [inlineKey(page, script), innerText(page, script)]),
  );
  for (const [key, { code }] of modules) {
    const source = normalized(inline.get(key) ?? code);
    // The scan holds an inline script on the lines that it has in its page, and a browser does not.
    const reading = inline.has(key) ? tryPlanStrip(source, isTypeScript(key)) : cachedStripPlan(key, source);
    if ("plan" in reading)
      tables[eager.has(key) ? 0 : 1][keyOf(source, isTypeScript(key), jsxOptionsOf(key))] = reading.plan;
  }
  return tables;
}

/** The tables and manifests to write, by path. `blocks` are by page name. */
export function stripPlansFor(
  vendor: string,
  scans: Scan[],
  blocks: Record<string, BlockContent>,
): Map<string, string> {
  return new Map(
    scans.flatMap((scan): [string, string][] => {
      const { release, table } = blocks[scan.page.name]!;
      if (!release) return [];
      const fileAt = (url: string): string => path.join(vendor, PLANS_FOLDER, path.posix.basename(url));
      const tables = new Map<string, string>();
      if (table) {
        const [first, later] = tablesOf(scan);
        tables
          .set(fileAt(table), JSON.stringify(first))
          .set(laterTable(fileAt(table)), JSON.stringify(later));
      }
      return [...tables, [fileAt(release.manifest), manifestText(scan, release.stamp, tables)]];
    }),
  );
}

/** The loader does without a file that it meets half written, so these are written in place, the manifest last. */
export function writeStripPlans(vendor: string, plan: Map<string, string>): void {
  const folder = path.join(vendor, PLANS_FOLDER);
  try {
    if (plan.size > 0) fs.mkdirSync(folder, { recursive: true });
    for (const [file, text] of plan) if (!hasContent(file, text)) fs.writeFileSync(file, text);
    if (!isFolder(folder)) return;
    for (const name of fs.readdirSync(folder).filter((each) => /^[\da-f]{8}(-later)?\.json$/.test(each)))
      if (!plan.has(path.join(folder, name))) fs.rmSync(path.join(folder, name), { force: true });
    if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  } catch (error) {
    throw (
      explainFullDisk(error) ??
      new Problem(
        `Could not write vendor/${PLANS_FOLDER}/: ${(error as Error).message}`,
        "Check its permissions, then try again.",
      )
    );
  }
}
