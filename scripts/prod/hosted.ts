// The usual build: pages, and hashed files beside them.
import { applyEdits } from "../base/text.ts";
import { assetsNeededBy } from "../formats/convert/located-files.ts";
import { createBundler } from "../formats/link/bundle.ts";
import type { PackageImport } from "../formats/link/package-imports.ts";
import { originsIn } from "../pages/csp-needs.ts";
import { parsePage, servedName } from "../pages/page.ts";
import { pathRouteTags } from "../pages/path-routes.ts";
import { openingTag } from "../pages/tags.ts";
import type { Scan } from "../project/scan.ts";
import { copyListedFiles, copyNamedFiles } from "./copy-in-place.ts";
import { addHostRules } from "./host-rules.ts";
import { withPolicy } from "./page/csp.ts";
import { importMapOptions } from "./page/mapped-urls.ts";
import { prerender } from "./page/prerender.ts";
import { replaceBlock } from "./page/replace-block.ts";
import { pageScripts } from "./page/scripts.ts";
import { pageStyles } from "./page/styles.ts";
import { relinkTags } from "./page/tags.ts";
import { type BuiltSite, urlFrom } from "./site.ts";

export async function buildHosted(site: BuiltSite, wanted: PackageImport[]): Promise<void> {
  const { scans } = site;
  const pages = await Promise.all(scans.map((scan) => buildPage(site, scan, wanted)));
  // Only now are all hashes of inline scripts known, whatever order the pages were built in.
  for (const [index, { page }] of scans.entries())
    site.files.set(servedName(page), Buffer.from(pages[index]!(), page.encoding));

  copyListedFiles(site);
  site.files.set(".nojekyll", "");
  addHostRules(site);
}

async function buildPage(site: BuiltSite, scan: Scan, wanted: PackageImport[]): Promise<() => string> {
  const { context } = site;
  const { settings } = context.project;
  const { page } = scan;
  const bundler = createBundler(context, site.output, importMapOptions(scan));
  const [scripts, styles, tags, prerendered] = await Promise.all([
    pageScripts(site, bundler, scan, wanted),
    pageStyles(site, page),
    relinkTags(page, async (file) => urlFrom(page, site.copy(file, await assetsNeededBy(context, file)))),
    prerender(bundler, scan),
  ]);

  // The data behind the first view is needed again to bring it to life.
  const preloads = prerendered.reads.map((href) =>
    openingTag("link", { rel: "preload", as: "fetch", href, crossorigin: "" }),
  );
  const isKept = ({ start }: { start: number }): boolean =>
    prerendered.edits.every((filled) => start < filled.start || start >= filled.end);
  const others = [
    ...replaceBlock(scan, [...scripts.head, ...preloads]),
    ...scripts.edits,
    ...styles,
    ...tags,
  ].filter(isKept);
  const html = applyEdits(page.text, [...others, ...prerendered.edits]);

  copyNamedFiles(site, scan, html);
  const routing =
    settings.routes === "path" && servedName(page) === "index.html" ? pathRouteTags(settings.base) : [];
  return () => {
    const needs = { code: scripts.code, sources: scripts.externals.flatMap(originsIn) };
    return withPolicy(site, parsePage(html, page.name), needs, routing);
  };
}
