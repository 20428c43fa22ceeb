// Turns fetched modules into blobs that import each other.
import { postOrder, withImporters } from "../../base/graph.ts";
import type { Edit } from "../../base/text.ts";
import { isVendored } from "../../pages/import-map.ts";
import { applyStripPlan, type ImportSite, type StripPlan } from "../../strip/plan.ts";
import {
  addImportMap,
  blobUrl,
  canAddImportMap,
  completer,
  fillingCode,
  pageNonce,
  shellFor,
} from "./cycles.ts";

export interface Module extends StripPlan {
  url: string;
  source: string;
  /** Where each static import leads. */
  targets: Map<ImportSite, string>;
  /** Those that are the loader's to run. */
  ownTargets: string[];
  /** What to import in its place. */
  blob?: string;
  /** What a module that closes a cycle with it imports. */
  early?: string;
}

const MANY_MODULES = 200;

type Modules = Map<string, Module>;

export const needsLoader = (url: string): boolean => /\.(m?ts|[jt]sx|css)$/.test(new URL(url).pathname);

/**
 * Gives the URL to import for `entry`. With `sharesModules`, plain JavaScript that needs no help is left to the
 * browser, and so is shared with the page's own scripts.
 */
export function link(modules: Modules, entry: string, sharesModules: boolean): string {
  const targetsOf = ({ blob, ownTargets }: Module): Module[] =>
    blob ? [] : ownTargets.map((url) => modules.get(url)!);
  const order = postOrder([modules.get(entry)!], targetsOf);
  const helped = sharesModules && withImporters(order, targetsOf, needsHelp);
  for (const module of order) if (helped && !helped.has(module)) module.blob = module.url;
  for (const module of order) module.blob ??= blobFor(modules, module);
  if (order.length > MANY_MODULES && globalThis.document) order.forEach(preload);
  return modules.get(entry)!.blob!;
}

/** A browser reads blobs level by level, which a deep graph makes slow. */
function preload({ blob }: Module): void {
  const tag = Object.assign(document.createElement("link"), {
    rel: "modulepreload",
    href: blob,
    nonce: pageNonce(),
  });
  tag.onload = tag.onerror = () => tag.remove();
  document.head.append(tag);
}

function needsHelp({ url, blob, sites, source, targets }: Module): boolean {
  if (blob) return blob !== url;
  const loadsLater = ([kind, , end]: ImportSite): boolean =>
    kind === "dynamic" && /^[^)]*\.(m?ts|[jt]sx|css)["'`]/.test(source.slice(end, end + 200));
  const namesPackageFile = [...targets].some(([[kind], target]) => kind === "asset" && isVendored(target));
  return url.includes("#") || needsLoader(url) || sites.some(loadsLater) || namesPackageFile;
}

function blobFor(modules: Modules, module: Module): string {
  const { url } = module;
  // An import that has no blob yet closes a cycle.
  const urlOf = (target: Module): string =>
    target.blob ??
    (target.early ??= canAddImportMap() ? `bivy:${target.url}` : shellFor(exportsOf(modules, target)));
  const edits = module.sites.map((site): Edit => {
    const [kind, start, end] = site;
    const target = module.targets.get(site);
    const own = target && kind !== "typed" && modules.get(target);
    const call = `__bivy.${kind === "meta" ? "meta" : "importer"}(${JSON.stringify(url)})`;
    return { start, end, text: target ? JSON.stringify(own ? urlOf(own) : target) : call };
  });
  const shell = module.early?.startsWith("blob:") ? module.early : undefined;
  const { opening = "", step } = shell ? fillingCode(shell, module) : {};
  if (step) for (const end of module.ends) edits.push({ start: end, end, text: step });

  const blob = blobUrl(`${opening}${applyStripPlan(module.source, module, edits)}\n//# sourceURL=${url}`);
  if (module.early && !shell) addImportMap({ [module.early]: blob });
  return shell ? completer(blob, shell, exportsOf(modules, module)) : blob;
}

/** With the names that come through `export *`. */
function exportsOf(modules: Modules, module: Module): string[] {
  const starred = ({ targets }: Module): Module[] =>
    [...targets].flatMap(([[kind], url]) => (kind === "star" && modules.get(url)) || []);
  const names = postOrder([module], starred).flatMap((each) =>
    each.exports.flatMap(([name]) => (name !== "default" || each === module ? name : [])),
  );
  return [...new Set(names)];
}
