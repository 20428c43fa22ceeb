// The build for a server's site: hashed files under the web root, and fragments that point at them.
import fs from "node:fs";
import path from "node:path";
import type { Plugin } from "esbuild";
import type { Files } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { applyEdits } from "../base/text.ts";
import { removeObsolete } from "../base/writes/moves.ts";
import { writeOutput } from "../base/writes/transaction.ts";
import { createBundler } from "../formats/link/bundle.ts";
import type { PackageImport } from "../formats/link/package-imports.ts";
import { originsIn } from "../pages/csp-needs.ts";
import { addDjangoPlaceholders, hideFromDjango } from "../pages/django-placeholders.ts";
import { FRAGMENT_ASSETS, fragmentText } from "../pages/fragments.ts";
import { type Page, parsePage } from "../pages/page.ts";
import { mapCheckScript, START_SCRIPT, withDeferredScripts } from "../pages/site-maps.ts";
import { policyOf } from "./page/csp.ts";
import { importMapOptions } from "./page/mapped-urls.ts";
import { pageScripts } from "./page/scripts.ts";
import { pageStyles } from "./page/styles.ts";
import { ASSETS, type BuiltSite } from "./site.ts";
import { sizesOf } from "./sizes.ts";

/** Lists the files of the last builds. Nothing else is ever removed. */
const RECORD = "bivy.json";
/** A page that is open may still ask for the lazy modules of the build that it came from. */
const BUILDS_KEPT = 3;

const hidingFromDjango: Plugin = {
  name: "hide-from-django",
  setup: (build) =>
    build.onEnd(({ outputFiles = [] }) => {
      for (const file of build.initialOptions.minify ? outputFiles : [])
        if (file.path.endsWith(".js")) file.contents = Buffer.from(hideFromDjango(file.text));
    }),
};

/** Gives each fragment's text, by its file. */
export async function buildFragments(site: BuiltSite, wanted: PackageImport[]): Promise<Map<string, string>> {
  const { context } = site;
  const { web, settings } = context.project;
  const built = await Promise.all(
    site.scans.map(async (scan) => {
      const linking = importMapOptions(scan);
      const bundler = createBundler(context, site.output, {
        ...linking,
        plugins: (each) => [...(linking.plugins?.(each) ?? []), hidingFromDjango],
      });
      const [scripts, styles] = await Promise.all([
        pageScripts(site, bundler, scan, wanted),
        pageStyles(site, scan.page),
      ]);
      const tags = applyEdits(scan.page.text, [...scripts.edits, ...styles]);
      const html = [...scripts.head, tags, ...(scripts.needsMap ? [mapCheckScript(true)] : [])].join("\n");
      return { ...scripts, page: scan.page, html };
    }),
  );
  const pages = built.map(({ html }): Page => parsePage(html + START_SCRIPT));
  const sources = [web.url, ...built.flatMap(({ externals }) => externals)].flatMap(originsIn);
  site.policies.push(policyOf(site, pages, { code: built.flatMap(({ code }) => code), sources }).policy);
  return new Map(
    built.map(({ page, html }) => [page.file, fragmentText(page, withDeferredScripts(html), settings.nonce)]),
  );
}

const inFolder = (name: string): string => name.replace(`${ASSETS}/`, "");
const filesOf = ({ files }: BuiltSite): Files =>
  new Map([...files].map(([name, content]) => [inFolder(name), content]));

export async function reportOfFragments(site: BuiltSite): Promise<string> {
  const { root, web } = site.context.project;
  const startScripts = new Map(
    [...site.startScripts].map(([name, scripts]) => [name, scripts.map(inFolder)]),
  );
  const folder = `${relative(root, path.join(web.folder, FRAGMENT_ASSETS))}/`;
  const sizes = await sizesOf({ files: filesOf(site), startScripts }, folder);
  return `${sizes}\n\nThe fragments now start these files. To go back to the sources, run copy-deps.`;
}

/** The site works at every moment: the new files arrive, then each fragment is swapped, then old files go. */
export function writeFragments(site: BuiltSite, fragments: Map<string, string>): Promise<void> {
  const { root, web, mode = "production" } = site.context.project;
  const folder = path.join(web.folder, FRAGMENT_ASSETS);
  const files = addDjangoPlaceholders(filesOf(site));
  const current = [...files.keys()].sort();
  const record = (builds: string[][], mode: string): Files =>
    new Map([[path.join(folder, RECORD), JSON.stringify({ builds, mode })]]);
  const assets = [...files].map(([name, content]) => [path.join(folder, name), content] as const);
  return writeOutput(root, (transaction) => {
    const recorded = readRecord(folder);
    // Another mode's builds hold its values, and so none of them is kept.
    const isSameMode = recorded.mode === mode;
    const modeOfAll = isSameMode ? mode : "";
    const earlier = recorded.builds.filter((names) => `${names}` !== `${current}`);
    // Until the fragments are swapped, this build counts as the oldest, and so pushes out none that was served.
    transaction.apply({
      write: new Map([...record([...earlier, current], modeOfAll), ...assets, ...fragments]),
    });

    const kept = [current, ...earlier].slice(0, isSameMode ? BUILDS_KEPT : 1);
    const needed = new Set(kept.flat());
    const isTidy = removeObsolete(
      folder,
      earlier.flat().filter((name) => !needed.has(name)),
    );
    transaction.apply({ write: isTidy ? record(kept, mode) : record([current, ...earlier], modeOfAll) });
  });
}

function readRecord(folder: string): { builds: string[][]; mode?: string } {
  try {
    const { builds, mode = "production" } = JSON.parse(fs.readFileSync(path.join(folder, RECORD), "utf8"));
    return { builds: [...builds], mode };
  } catch {
    return { builds: [] };
  }
}
