// Turns fetched modules into blobs that import each other.
import { postOrder, withImporters } from "../../base/graph.ts";
import type { Edit } from "../../base/text.ts";
import { isVendored } from "../../pages/import-map.ts";
import { applyStripPlan, type ImportSite, type StripPlan } from "../../strip/plan.ts";
import {
  addImportMap,
  blobUrl,
  canAddImportMap,
  pageNonce,
  proxyFacade,
  proxyModuleFor,
  proxyUpdateCode,
} from "./cycles.ts";

export interface LoadedModule extends StripPlan {
  url: string;
  source: string;
  /** Where each static import leads. */
  targets: Map<ImportSite, string>;
  /** Those that are the loader's to run. */
  ownTargets: string[];
  /** What to import in its place. */
  blob?: string;
  /** What a module that closes a cycle with it imports. */
  cycleUrl?: string;
}

const MANY_MODULES = 200;

type Modules = Map<string, LoadedModule>;

export const needsLoader = (url: string): boolean => /\.(m?ts|[jt]sx|css)$/.test(new URL(url).pathname);

/**
 * Gives the URL to import for `entry`. With `sharesModules`, plain JavaScript that needs no rewriting is left to the
 * browser, and so is shared with the page's own scripts.
 */
export function link(modules: Modules, entry: string, sharesModules: boolean): string {
  const targetsOf = ({ blob, ownTargets }: LoadedModule): LoadedModule[] =>
    blob ? [] : ownTargets.map((url) => modules.get(url)!);
  const order = postOrder([modules.get(entry)!], targetsOf);
  const rewritten = sharesModules && withImporters(order, targetsOf, needsRewriting);
  for (const module of order) if (rewritten && !rewritten.has(module)) module.blob = module.url;
  for (const module of order) module.blob ??= blobFor(modules, module);
  if (order.length > MANY_MODULES && globalThis.document) order.forEach(preload);
  return modules.get(entry)!.blob!;
}

/** A browser reads blobs level by level, which a deep graph makes slow. */
function preload({ blob }: LoadedModule): void {
  const tag = Object.assign(document.createElement("link"), {
    rel: "modulepreload",
    href: blob,
    nonce: pageNonce(),
  });
  tag.onload = tag.onerror = () => tag.remove();
  document.head.append(tag);
}

function needsRewriting({ url, blob, sites, source, targets }: LoadedModule): boolean {
  if (blob) return blob !== url;
  const loadsLater = ([kind, , end]: ImportSite): boolean =>
    kind === "dynamic" && /^[^)]*\.(m?ts|[jt]sx|css)["'`]/.test(source.slice(end, end + 200));
  const namesPackageFile = [...targets].some(([[kind], target]) => kind === "asset" && isVendored(target));
  return url.includes("#") || needsLoader(url) || sites.some(loadsLater) || namesPackageFile;
}

function blobFor(modules: Modules, module: LoadedModule): string {
  const { url } = module;
  // An import that has no blob yet closes a cycle.
  const urlOf = (target: LoadedModule): string =>
    target.blob ??
    (target.cycleUrl ??= canAddImportMap()
      ? `bivy:${target.url}`
      : proxyModuleFor(exportsOf(modules, target)));
  const edits = module.sites.map((site): Edit => {
    const [kind, start, end] = site;
    const target = module.targets.get(site);
    const own = target && kind !== "typed" && modules.get(target);
    const call = `__bivy.${kind === "meta" ? "meta" : "importer"}(${JSON.stringify(url)})`;
    return { start, end, text: target ? JSON.stringify(own ? urlOf(own) : target) : call };
  });
  const proxy = module.cycleUrl?.startsWith("blob:") ? module.cycleUrl : undefined;
  const { opening = "", step } = proxy ? proxyUpdateCode(proxy, module) : {};
  if (step) for (const end of module.ends) edits.push({ start: end, end, text: step });

  const blob = blobUrl(`${opening}${applyStripPlan(module.source, module, edits)}\n//# sourceURL=${url}`);
  if (module.cycleUrl && !proxy) addImportMap({ [module.cycleUrl]: blob });
  return proxy ? proxyFacade(blob, proxy, exportsOf(modules, module)) : blob;
}

/** With the names that come through `export *`. */
function exportsOf(modules: Modules, module: LoadedModule): string[] {
  const starred = ({ targets }: LoadedModule): LoadedModule[] =>
    [...targets].flatMap(([[kind], url]) => (kind === "star" && modules.get(url)) || []);
  const names = postOrder([module], starred).flatMap((each) =>
    each.exports.flatMap(([name]) => (name !== "default" || each === module ? name : [])),
  );
  return [...new Set(names)];
}
