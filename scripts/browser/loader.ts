// Runs the project's own modules on a server that cannot: each is stripped, and imported from a blob.
// Packages are left to the browser, so `import "preact"` gives the same instance here as anywhere else.
import type { Edit } from "../base/text.ts";
import { type ImportMap, isVendored, lookUp } from "../pages/import-map.ts";
import { applyStripPlan, EMPTY_PLAN, type ImportSite, type StripPlan } from "../strip/plan.ts";
import { addImportMap, blobUrl, canAddImportMap, completer, fillingCode, shellFor } from "./cycles.ts";
import { explainMissing } from "./missing.ts";
import { fetchSource, isOfSite, isStyle, isTypeScript, LoadError, shorten } from "./sources.ts";
import { StripPlanCache } from "./strip-plan-cache.ts";
import { styleModule } from "./style-module.ts";

/** What a page tells its loader, and the loader tells its workers'. */
export interface Setting {
  map: ImportMap;
  /** The URL of the page that holds the map. */
  base: string;
  /** The URLs of the notes that copy-deps took. */
  tables: string[];
}

interface Module extends StripPlan {
  url: string;
  source: string;
  /** Where each static import leads. */
  targets: Map<ImportSite, string>;
  /** What to import in its place. */
  blob?: string;
  /** What a module that closes a cycle with it imports. */
  early?: string;
}

export class Loader {
  #setting: Setting;
  #plans: StripPlanCache;
  #sharesModules: () => boolean;
  #fetching = new Map<string, Promise<Module>>();
  #modules = new Map<string, Module>();
  #metas = new Map<string, object>();
  #linking: Promise<unknown> = Promise.resolve();

  constructor(setting: Setting, sharesModules = (): boolean => false) {
    this.#sharesModules = sharesModules;
    this.#setting = setting;
    this.#plans = new StripPlanCache(setting.base, setting.tables);
    Object.assign(globalThis, { __bivy: this });
  }

  resolve(specifier: string, parent: string): string {
    const { map, base } = this.#setting;
    const url = lookUp(map, specifier, parent, base);
    if (url) return url;
    if (/^(\.{0,2}\/|[a-z][a-z\d+.-]*:)/i.test(specifier)) return new URL(specifier, parent).href;
    throw new LoadError(
      `"${specifier}", imported by ${shorten(parent, base)}, is not in the import map.\nRun npm run copy-deps, then reload.`,
    );
  }

  /** What a module's `import` function becomes. */
  importer(parent: string): (specifier: string, options?: ImportCallOptions) => Promise<unknown> {
    return async (specifier, options) => {
      const url = this.resolve(`${specifier}`, parent);
      if (options?.with?.type) return import(url, options);
      if (this.#isOwn(url)) void this.#plans.openLater();
      return this.run(await this.prepare(url, parent));
    };
  }

  /** Imports what `prepare` gave. */
  run(url: string): Promise<unknown> {
    return import(url).catch(async (error) => {
      const targets = [...this.#modules.values()].flatMap((module) => [...module.targets.values()]);
      throw await explainMissing(error, [url, ...targets]);
    });
  }

  /** What a module's `import.meta` becomes. */
  meta(url: string): object {
    if (!this.#metas.has(url))
      this.#metas.set(url, { url, resolve: (specifier: string) => this.resolve(specifier, url) });
    return this.#metas.get(url)!;
  }

  /** For src/lib/worker.ts. Import maps do not reach workers, so each gets a loader of its own. */
  startWorker(entry: URL, options: WorkerOptions): Worker {
    const { href, origin } = new URL("./worker.js", import.meta.url);
    // A worker's first script must be of the page's origin.
    const script = origin === location.origin ? href : blobUrl(`import "${href}";`);
    const worker = new Worker(script, { ...options, type: "module" });
    worker.postMessage({ setting: this.#setting, entry: entry.href });
    return worker;
  }

  /** Takes in a script that stands inside the page. */
  define(url: string, source: string): void {
    this.#fetching.set(url, this.#read(url, source, true));
  }

  /** Fetches a module with all that it imports, and gives the URL to import. */
  async prepare(url: string, importer?: string): Promise<string> {
    if (!this.#isOwn(url)) return url;
    await this.#fetchGraph(url, importer, new Set());
    // One graph at a time, so that a module met while it is being linked always means a cycle.
    const linked = this.#linking.then(() => this.#link(url, []));
    this.#linking = linked.catch(() => {});
    return linked;
  }

  /** Whether a browser by itself fails to even start a prepared module. */
  isBeyondBrowser(url: string): boolean {
    return this.#closure(url).some((module) => isTypeScript(module.url) || isStyle(module.url));
  }

  /** Puts files' names in place of their blobs' URLs. */
  unmask(text: string): string {
    const nameOf = (blob: string): string =>
      [...this.#modules.values()].find((module) => module.blob === blob)?.url ?? blob;
    const folder = new URL(".", this.#setting.base).href;
    return text.replace(/blob:\w+:\/\/[^/]+\/[\w-]+/g, nameOf).replaceAll(folder, "");
  }

  #isOwn(url: string): boolean {
    return this.#fetching.has(url) || (isOfSite(url) && !isVendored(url));
  }

  async #fetchGraph(url: string, importer: string | undefined, seen: Set<string>): Promise<void> {
    if (seen.has(url) || this.#modules.get(url)?.blob) return;
    seen.add(url);
    if (!this.#fetching.has(url)) {
      const reading = fetchSource(url, this.#setting.base, importer).then((source) =>
        this.#read(url, source),
      );
      this.#fetching.set(url, reading);
      reading.catch(() => this.#fetching.delete(url));
    }
    const module = await this.#fetching.get(url)!;
    await Promise.all(this.#ownTargets(module).map((target) => this.#fetchGraph(target, url, seen)));
  }

  async #read(url: string, text: string, isTyped = isTypeScript(url)): Promise<Module> {
    const source = isStyle(url) ? styleModule(text, JSON.stringify(url)) : text;
    const plan = isStyle(url) ? EMPTY_PLAN : await this.#plans.planFor(url, source, isTyped);
    const targets = new Map<ImportSite, string>();
    for (const site of plan.sites) {
      const [, , , specifier] = site;
      if (specifier !== undefined) targets.set(site, this.resolve(specifier, url));
    }
    const module = { ...plan, url, source, targets };
    this.#modules.set(url, module);
    return module;
  }

  #ownTargets({ targets }: Module): string[] {
    return [...targets].flatMap(([[kind], url]) => (kind !== "typed" && this.#isOwn(url) ? url : []));
  }

  #closure(url: string): Module[] {
    const reached = new Set([this.#modules.get(url)!]);
    for (const module of reached)
      for (const target of this.#ownTargets(module)) reached.add(this.#modules.get(target)!);
    return [...reached];
  }

  /** Plain JavaScript that needs no help is left to the browser, and so is shared with the page's own scripts. */
  #isNative(url: string): boolean {
    const needsHelp = (module: Module): boolean =>
      module.url.includes("#") ||
      isTypeScript(module.url) ||
      isStyle(module.url) ||
      module.sites.some(
        ([kind, , end]) =>
          kind === "dynamic" && /^[^)]*\.(m?ts|css)["'`]/.test(module.source.slice(end, end + 200)),
      );
    return this.#sharesModules() && !isTypeScript(url) && !this.#closure(url).some(needsHelp);
  }

  async #link(url: string, importers: Module[]): Promise<string> {
    const module = this.#modules.get(url)!;
    if (module.blob) return module.blob;
    if (importers.includes(module))
      return (module.early ??= canAddImportMap() ? `bivy:${url}` : shellFor(this.#exportsOf(module)));
    if (this.#isNative(url)) return (module.blob = url);

    const edits: Edit[] = [];
    for (const site of module.sites) {
      const [kind, start, end] = site;
      let target = module.targets.get(site);
      if (target && kind !== "typed" && this.#isOwn(target))
        target = await this.#link(target, [...importers, module]);
      const call = `__bivy.${kind === "meta" ? "meta" : "importer"}(${JSON.stringify(url)})`;
      edits.push({ start, end, text: target ? JSON.stringify(target) : call });
    }
    const shell = module.early?.startsWith("blob:") ? module.early : undefined;
    const { opening = "", step } = shell ? fillingCode(shell, module) : {};
    if (step) edits.push(...module.ends.map((end) => ({ start: end, end, text: step })));

    const blob = blobUrl(`${opening}${applyStripPlan(module.source, module, edits)}\n//# sourceURL=${url}`);
    if (module.early && !shell) addImportMap({ [module.early]: blob });
    return (module.blob = shell ? completer(blob, shell, this.#exportsOf(module)) : blob);
  }

  #exportsOf(module: Module, seen = new Set([module])): string[] {
    const starred = [...module.targets].flatMap(
      ([[kind], url]) => (kind === "star" && this.#modules.get(url)) || [],
    );
    const inherited = starred.flatMap((each) =>
      seen.has(each) ? [] : this.#exportsOf(each, seen.add(each)),
    );
    return [
      ...new Set([
        ...module.exports.map(([name]) => name),
        ...inherited.filter((name) => name !== "default"),
      ]),
    ];
  }
}
