// Works out a whole migration. It writes nothing.
import { lineEndOf } from "../advice/code-style.ts";
import type { Finding } from "../advice/finding.ts";
import { parseCdnUrl } from "../advice/imports/cdn-url.ts";
import { isText } from "../advice/pages/urls.ts";
import { isAbsoluteUrl, isCode, isInside, relative } from "../base/paths.ts";
import { readModule } from "../js/record.ts";
import { isGenerated } from "../pages/page.ts";
import type { Scan } from "../project/module.ts";
import { type AppManifest, packagesIn } from "../starter/edit/manifest.ts";
import { NEW_SETTINGS } from "../starter/template.ts";
import { CdnPackages } from "./cdn/packages.ts";
import { Draft } from "./draft.ts";
import { aliasedTypes, findPages, findVitePages, retagScripts } from "./pages.ts";
import { rewrite } from "./rewrite.ts";
import { ViteConfig } from "./vite/config.ts";
import { Env } from "./vite/env.ts";
import { correctUrls, movePublicFiles } from "./vite/public-folder.ts";
import { carryOver } from "./vite/settings.ts";
import { noteIdleTools, removeVite, replaceScripts, updateTypeScript } from "./vite/tools.ts";
import { dropVitesTypes, updateTsconfig } from "./vite/tsconfig.ts";

export interface MigrationPlan {
  draft: Draft;
  scans: Scan[];
  /** What is left for a person. */
  left: Finding[];
  /** The packages that take the place of URLs, each with its version. */
  fromCdns: Record<string, string>;
}

export interface PlanOptions {
  /** The version of TypeScript that Bivy works with. */
  typescript: string;
  /** A folder in which the packages of `fromCdns` are installed. */
  packages?: string;
}

const SCRIPTS = { start: "serve", "copy-deps": "copy-deps", "build:prod": "build", preview: "preview" };

export function planMigration(
  root: string,
  manifest: AppManifest,
  { typescript, packages: installedIn }: PlanOptions,
): MigrationPlan {
  const draft = new Draft(root, manifest);
  const packages = packagesIn(manifest);
  const isNew = !packages.bivy;
  const config = new ViteConfig(draft);
  const isVite = Boolean(config.source ?? packages.vite);
  const options = carryOver(draft, config);
  if (isVite) movePublicFiles(draft, options.publicDir);
  if (isNew) (isVite ? findVitePages : findPages)(draft);

  const [env, cdn] = [new Env(draft, options), new CdnPackages(draft, installedIn)];
  const { scans, left } = rewrite(
    { draft, env, cdn, sheetImports: new Map() },
    (module) => [...env.definedNames(module), ...aliasedTypes(draft, module)],
    isVite,
  );
  const fromCdns = cdn.finish();
  env.finish(scans);
  if (isNew || isVite) retagScripts(draft, scans);

  if (isVite) {
    correctUrls(draft, scans, options.publicDir, options.base !== "/");
    const types = updateTypeScript(draft, typescript);
    const hasTypecheck = types === "newer" || types === "current";
    updateTsconfig(draft, options.jsxImportSource, types === "newer");
    dropVitesTypes(draft);
    replaceScripts(draft, options.port);
    removeVite(draft, config, scans);
    if (hasTypecheck && isNew) (draft.manifest.scripts ??= {}).typecheck ??= "bivy typecheck";
    if (options.base.startsWith("/") && hasRouter(scans)) draft.set("routes", "path");
    noteIdleTools(draft, scans);
  }
  if (isNew) {
    draft.set("trim", NEW_SETTINGS.trim);
    for (const [name, command] of Object.entries(SCRIPTS))
      (draft.manifest.scripts ??= {})[name] ??= `bivy ${command}`;
    // A site with no build is often deployed from git, and then vendor/ must be there.
    const vendor = `/${relative(root, draft.project.vendor)}/`;
    const hasOwnVendor = [
      ...draft.names,
      ...[...draft.moves.values()].map((file) => relative(root, file)),
    ].some((name) => `/${name}`.startsWith(vendor));
    ignore(draft, ["node_modules/", "/dist/", ...(isVite ? [hasOwnVendor ? `${vendor}*@*/` : vendor] : [])]);
  }

  const settled = ["public-folder", ...(options.jsxImportSource ? ["jsx-factory"] : [])].filter(() => isVite);
  const unsettled = left.filter(({ rule }) => rule !== "cdn" && !settled.includes(rule));
  return {
    draft,
    scans,
    left: [...unsettled, ...draft.notes, ...stillElsewhere(draft)],
    fromCdns,
  };
}

/** Vite answers every unknown path with the page, which only an app with a router counts on. */
const hasRouter = (scans: Scan[]): boolean =>
  scans.some(
    ({ requests, modules }) =>
      requests.some(({ specifier }) => /router|wouter|preact-iso/.test(specifier)) ||
      [...modules.values()].some(
        ({ code, record }) => code.includes("pushState") && record.allMembers.includes("pushState"),
      ),
  );

function ignore(draft: Draft, patterns: string[]): void {
  const file = draft.at(".gitignore");
  const text = draft.has(file) ? draft.read(file) : "";
  const plain = (line: string): string => line.trim().replace(/^(\*\*)?\/|\/\*?$/g, "");
  const missing = patterns.filter(
    (pattern) => !text.split("\n").some((line) => plain(line) === plain(pattern)),
  );
  const hidesCopy = /^\*\.tgz\s*$/m.test(text);
  const lines = [...missing, ...(hidesCopy ? ["!/scripts/bivy-*.tgz"] : [])].map(
    (line) => line + lineEndOf(text),
  );
  if (lines.length > 0) draft.write(file, text.replace(/[^\n]$/, `$&${lineEndOf(text)}`) + lines.join(""));
}

/** A CDN's URL that is no import, as in a service worker's list, and scripts of sites whose packages cannot be told. */
function* stillElsewhere(draft: Draft): Generator<Finding> {
  const { pages, project } = draft;
  const files = [...draft.names]
    .map(draft.at)
    .filter(
      (file) =>
        (isCode(file) || file.endsWith(".css")) && isInside(project.web.folder, file) && draft.has(file),
    );
  const found = (file: string, code: string, offset: number, url: string): Finding => ({
    rule: "cdn",
    source: { file: draft.moves.get(file) ?? file, code },
    offset,
    what: (at) => `${at} still names ${url}.`,
    remedy:
      'To serve it yourself, install its package and import it, or take a file\'s address from import.meta.resolve("pkg/file").',
  });
  for (const file of [...pages.flatMap((page) => (page.isFragment ? [] : page.file)), ...files]) {
    const code = draft.read(file);
    for (const { 0: url, index } of code.matchAll(/(?<=["'`(])(?:https?:)?\/\/[^\s"'`)]+/g))
      if (
        parseCdnUrl(url) &&
        isText(isCode(file) ? { file, code, record: readModule(file, code) } : { file, code }, index)
      )
        yield found(file, code, index, url);
  }
  for (const page of pages)
    for (const script of page.elements.filter((each) => each.name === "script" && !isGenerated(page, each))) {
      const { src = "" } = script.attributes;
      if (isAbsoluteUrl(src) && !parseCdnUrl(src)) yield found(page.file, page.text, script.start, src);
    }
}
