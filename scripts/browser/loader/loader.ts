// Runs the project's own modules on a server that cannot: each is stripped, and imported from a blob.
// Packages are left to the browser, so `import "preact"` gives the same instance here as anywhere else.
import { postOrder } from "../../base/graph.ts";
import { type ImportMap, isUrlLike, isVendored, lookUp } from "../../pages/import-map.ts";
import { jsxOptionsAt } from "../../pages/jsx-entries.ts";
import { EMPTY_PLAN, type ImportSite } from "../../strip/plan.ts";
import type { Fetched } from "../release/fetch-current.ts";
import type { Release } from "../release/release.ts";
import { styleModule } from "../style-module.ts";
import { blobUrl } from "./cycles.ts";
import { link, type LoadedModule, needsLoader } from "./link.ts";
import { explainMissing } from "./missing.ts";
import { isSiteUrl, isStyle, isTypeScript, LoadError, shorten, sourceIn } from "./sources.ts";
import { StripPlanCache } from "./strip-plan-cache.ts";

/** What a page tells its loader, and the loader tells its workers'. */
export interface LoaderConfig {
  map: ImportMap;
  /** The URL of the page that holds the map. */
  base: string;
  /** The URLs of the strip plans that copy-deps made. */
  tables: string[];
}

/** What only a page's loader has. */
interface PageHooks {
  /** Whether scripts that the browser runs by itself may import the same plain modules. */
  sharesModules?(): boolean;
  /** Hears of a lazy module or a worker that failed. It may throw a better error. */
  onFailure?(): Promise<void>;
}

export class Loader {
  #config: LoaderConfig;
  #release: Release;
  #hooks: PageHooks;
  #plans: StripPlanCache;
  #prefetched = new Map<string, Promise<Fetched | undefined>>();
  #fetching = new Map<string, Promise<LoadedModule>>();
  #modules = new Map<string, LoadedModule>();
  #metas = new Map<string, object>();

  constructor(config: LoaderConfig, release: Release, hooks: PageHooks = {}) {
    this.#config = config;
    this.#release = release;
    this.#hooks = hooks;
    this.#plans = new StripPlanCache(release, config.base, config.tables);
    Object.assign(globalThis, { __bivy: this });
  }

  /** Fetches a source before its importer has been read. */
  prefetch(url: string): void {
    if (this.#prefetched.has(url)) return;
    const fetching = this.#release.fetch(url);
    fetching.catch(() => {});
    this.#prefetched.set(url, fetching);
  }

  resolve(specifier: string, parent: string): string {
    const { map, base } = this.#config;
    const url = lookUp(map, specifier, parent, base);
    if (url) return url;
    if (isUrlLike(specifier)) return new URL(specifier, parent).href;
    throw new LoadError(
      `"${specifier}", imported by ${shorten(parent, base)}, is not in the import map.\nRun npm run copy-deps, then reload.`,
    );
  }

  /** What a module's `import` function becomes. */
  importer(parent: string): (specifier: string, options?: ImportCallOptions) => Promise<unknown> {
    return async (specifier, options) => {
      try {
        const url = this.resolve(`${specifier}`, parent);
        if (options?.with?.type) return await import(await this.#release.currentUrl(url), options);
        if (this.#isOwn(url)) void this.#plans.openLater();
        return await this.run(await this.prepare(url, parent));
      } catch (error) {
        await this.#hooks.onFailure?.();
        throw error;
      }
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
    worker.addEventListener("error", () => this.#hooks.onFailure?.().catch(() => {}));
    worker.postMessage({ config: this.#config, manifests: this.#release.loaded, entry: entry.href });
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
    return link(this.#modules, url, this.#hooks.sharesModules?.() ?? false);
  }

  /** Whether a browser by itself fails to even start a prepared module. */
  importsLoaderOnlyFile(url: string): boolean {
    return postOrder([url], (each) => this.#modules.get(each)!.ownTargets).some(needsLoader);
  }

  /** Puts files' names in place of their blobs' URLs. */
  replaceBlobUrls(text: string): string {
    const nameOf = (blob: string): string =>
      [...this.#modules.values()].find((module) => module.blob === blob)?.url ?? blob;
    const folder = new URL(".", this.#config.base).href;
    return text.replace(/blob:\w+:\/\/[^/]+\/[\w-]+/g, nameOf).replaceAll(folder, "");
  }

  #isOwn(url: string): boolean {
    return this.#fetching.has(url) || (isSiteUrl(url) && !isVendored(url));
  }

  /** Each step awaits, so the call stack does not grow with a chain of imports. */
  async #fetchGraph(url: string, importer: string | undefined, seen: Set<string>): Promise<void> {
    if (seen.has(url) || this.#modules.get(url)?.blob) return;
    seen.add(url);
    if (!this.#fetching.has(url)) {
      const reading = (this.#prefetched.get(url) ?? this.#release.fetch(url)).then((fetched) =>
        this.#read(url, sourceIn(fetched, url, this.#config.base, importer)),
      );
      this.#prefetched.delete(url);
      this.#fetching.set(url, reading);
      reading.catch(() => this.#fetching.delete(url));
    }
    const { ownTargets } = await this.#fetching.get(url)!;
    await Promise.all(ownTargets.map((target) => this.#fetchGraph(target, url, seen)));
  }

  async #read(url: string, text: string, isTyped = isTypeScript(url)): Promise<LoadedModule> {
    const source = isStyle(url) ? styleModule(text, JSON.stringify(url)) : text;
    const jsx = jsxOptionsAt(this.#config.map, url, this.#config.base);
    const plan = isStyle(url) ? EMPTY_PLAN : await this.#plans.planFor(url, source, isTyped, jsx);
    const targets = new Map<ImportSite, string>();
    const ownTargets: string[] = [];
    for (const site of plan.sites) {
      const [kind, , , specifier] = site;
      if (specifier === undefined) continue;
      if (kind === "asset") {
        const shipped = lookUp(this.#config.map, specifier, url, this.#config.base);
        targets.set(site, shipped && isVendored(shipped) ? shipped : specifier);
        continue;
      }
      const target = this.resolve(specifier, url);
      targets.set(site, kind === "typed" ? await this.#release.currentUrl(target) : target);
      if (kind !== "typed" && this.#isOwn(target)) ownTargets.push(target);
    }
    const module = { ...plan, url, source, targets, ownTargets };
    this.#modules.set(url, module);
    return module;
  }
}
