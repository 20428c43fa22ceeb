import path from "node:path";
import { isFile, isFolder, listFiles } from "../base/files.ts";
import { isCode, isInside, needsStripping, relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { filesOfOtherModes } from "../formats/resolve/own-imports.ts";
import { isGeneratedRules } from "../hosts/generated.ts";
import { readPage } from "../pages/page.ts";
import { entryScripts } from "../pages/page-scripts.ts";
import { hasFragments } from "../project/project.ts";
import type { Scan } from "../project/scan.ts";
import { filesNamedIn, withoutComments } from "./named-files.ts";
import type { BuiltSite } from "./site.ts";

const NAMES_OTHERS = /\.(css|html?|svg|m?js|json|webmanifest)$/;
/** A larger file is data, and not a list of other files. */
const LARGEST_SEARCHED = 1e6;

/** Ships, under their own names, the files that a page's text and scripts name. */
export function copyNamedFiles(site: BuiltSite, { page, modules, classicScripts }: Scan, html: string): void {
  const own = [...modules.values()].map(({ record }) => withoutComments(record));
  for (const text of [html, ...own, ...classicScripts.map(({ code }) => code)]) {
    for (const { file } of filesNamedIn(text, page.referrer, page.web))
      if (!modules.has(file)) copyInPlace(site, file, page.referrer);
  }
}

export function copyListedFiles(site: BuiltSite): void {
  const { root, web, vendor, settings } = site.context.project;
  // All of a web root is public, also what nothing names, such as robots.txt.
  const isServedWhole = web.folder !== root && !hasFragments({ settings });
  const ofOtherModes = isServedWhole ? filesOfOtherModes(site.context.project) : new Set();
  for (const file of isServedWhole ? listFiles(web.folder) : []) {
    const isSource =
      needsStripping(file) || ofOtherModes.has(file) || site.scans.some(({ modules }) => modules.has(file));
    if (!isSource && !isInside(vendor, file) && !isGeneratedRules(file)) copyInPlace(site, file, file);
  }
  for (const file of site.keptInPlace) copyInPlace(site, file, file);
  for (const name of settings.copy) {
    const place = path.join(root, name);
    if (!isFile(place) && !isFolder(place))
      throw new Problem(
        `Cannot find "${name}", named by the "copy" setting in package.json.`,
        "Correct the path.",
      );
    for (const file of isFile(place) ? [place] : listFiles(place)) copyInPlace(site, file, file);
  }
}

/** Ships a file with whatever it names in turn, from its own place or from that of the page that uses it. */
function copyInPlace(site: BuiltSite, file: string, user: string): void {
  const { inputs, project, scans, warnings } = site.context;
  const name = relative(isInside(project.web.folder, file) ? project.web.folder : project.root, file);
  if (site.files.has(name) || scans.some(({ page }) => page.file === file)) return;
  const bytes = inputs.bytes(file);
  site.files.set(name, bytes);
  if (!NAMES_OTHERS.test(name) || bytes.length > LARGEST_SEARCHED) return;

  const isPage = /\.html?$/.test(name);
  if (isPage && entryScripts(readPage(file, name)).length > 0) {
    warnings.add(
      `${name} has module scripts, but is copied as it is and not built.\nAdd it to the "pages" setting in package.json.`,
    );
  }
  const referrers = isCode(name) || name.endsWith(".json") ? [file, user] : [file];
  for (const referrer of referrers) {
    for (const named of filesNamedIn(bytes.toString(), referrer, project.web))
      copyInPlace(site, named.file, isPage ? file : user);
  }
}
