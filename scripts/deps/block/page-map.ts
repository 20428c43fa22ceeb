// What one page's block says: where each specifier leads, and what to preload.
import path from "node:path";
import { integrityOf, shortHash } from "../../base/files.ts";
import { isJsx, relative } from "../../base/paths.ts";
import { throwAll } from "../../base/problem.ts";
import { sortedByKey } from "../../base/sorted.ts";
import type { Context } from "../../formats/context.ts";
import { type PackageImport, placeOf } from "../../formats/link/package-imports.ts";
import type { ImportMap, Specifiers } from "../../pages/import-map.ts";
import { jsxEntries } from "../../pages/jsx-entries.ts";
import { servedName, urlIn } from "../../pages/page.ts";
import type { Scan } from "../../project/scan.ts";
import { jsxOptionsOf } from "../../project/tsconfig.ts";
import { COPIES, type Entry, reachedFrom, type VendoredPackage } from "../graph/vendored-package.ts";
import { isTrimming } from "../trim.ts";
import { type Folder, staticClosure } from "../write/link.ts";
import { manifestName } from "../write/release-manifest.ts";
import { PLANS_FOLDER, tableName } from "../write/strip-plans.ts";
import type { BlockContent } from "./block.ts";

export function blockFor(
  context: Context,
  scan: Scan,
  entries: Map<PackageImport, Entry | undefined>,
  folders: Map<VendoredPackage, Folder>,
  loader: Folder,
): BlockContent {
  const { vendor, settings } = context.project;
  const urlOf = (file: string): string => urlIn(scan.page, file);
  const vendorUrl = (folder: Folder, name: string): string => urlOf(path.join(vendor, folder.name, name));
  const targetOf = ({ as, path: file }: PackageImport, entry?: Entry): string => {
    if (!entry) return as === "own" ? urlOf(file) : "data:text/javascript,export default {}";
    const folder = folders.get(entry.owner)!;
    return as === "folder"
      ? `${vendorUrl(folder, path.join(COPIES, relative(entry.owner.pkg.folder, file)))}/`
      : vendorUrl(folder, entry.output);
  };

  const map = { imports: {}, scopes: {}, integrity: {} } as Required<ImportMap>;
  const preloads = new Set<string>();
  const reached = new Set<VendoredPackage>();
  const seen = new Map<string, string>();
  const ours = [...entries].filter(([{ request }]) => !request || scan.requests.includes(request));
  // Where files use one specifier in two shapes, the module comes first and the others get a scope.
  for (const [wanted, entry] of ours.sort(
    ([a], [b]) => Number(b.as === "import") - Number(a.as === "import"),
  )) {
    const { specifier, request } = wanted;
    const url = targetOf(wanted, entry);
    const scope = request && urlOf(request.importer.file);
    if ((seen.get(`${scope} ${specifier}`) ?? url) !== url) {
      throwAll([
        `"${specifier}" is used both as a module and as a file by ${placeOf(context.packages, request)}.\nMove one use to another module.`,
      ]);
    }
    seen.set(`${scope} ${specifier}`, url);
    if (!Object.hasOwn(map.imports, specifier)) map.imports[specifier] = url;
    else if (scope && map.imports[specifier] !== url)
      map.scopes[scope] = { ...map.scopes[scope], [specifier]: url };
    if (!entry) continue;
    reached.add(entry.owner);
    for (const { owner, output } of request?.isEager ? staticClosure(entry) : [])
      preloads.add(vendorUrl(folders.get(owner)!, output));
  }

  // Of all pages, as a server's page may include several fragments, whose entries must agree.
  const withJsx = context.scans.flatMap(({ modules }) => [...modules.keys()].filter(isJsx)).sort();
  if (withJsx.some((file) => scan.modules.has(file)))
    Object.assign(map.imports, jsxEntries(withJsx.map((file) => [urlOf(file), jsxOptionsOf(file)!])));

  if (settings.integrity) {
    for (const folder of [...[...reachedFrom(reached)].map((each) => folders.get(each)!), loader])
      Object.assign(map.integrity, hashesOf(folder, vendorUrl));
  }
  const mapped = [map.imports, map.scopes].map((part) => sortedByKey(Object.entries(part)));
  const release = {
    manifest: urlOf(path.join(vendor, PLANS_FOLDER, manifestName(scan.page.name))),
    stamp: shortHash([loader.name, JSON.stringify(mapped)]),
  };
  const start = scan.needsLoader
    ? {
        boot: vendorUrl(loader, "boot.js"),
        table: urlOf(path.join(vendor, tableName(scan.page.name, loader.name))),
      }
    : { guard: vendorUrl(loader, "guard.js") };
  const isTrimmed = isTrimming(context) && reached.size > 0;
  const hasPathRoutes =
    settings.routes === "path" && !scan.page.isFragment && servedName(scan.page) === "index.html";
  return {
    routeBase: hasPathRoutes ? settings.base : undefined,
    isVersioned: scan.page.isFragment,
    isTrimmed,
    map,
    preloads: [...preloads].sort(),
    ...start,
    release,
  };
}

function hashesOf(folder: Folder, urlOf: (folder: Folder, name: string) => string): Specifiers {
  const modules = [...folder.files].filter(([name]) => /\.(js|json|css)$/.test(name));
  return Object.fromEntries(modules.map(([name, content]) => [urlOf(folder, name), integrityOf(content)]));
}
