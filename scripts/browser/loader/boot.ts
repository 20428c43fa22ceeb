// Starts a page's TypeScript on a server that hands out .ts files as they are.
import type { ImportMap } from "../../pages/import-map.ts";
import { STAMP } from "../../pages/release.ts";
import { normalized, SOURCES } from "../../strip/plan.ts";
import { describeError, isServerRendered, showError } from "../overlay.ts";
import { leaveIfOutdated, watchNativeImports } from "../release/open-page.ts";
import { fetchManifests, OutdatedError, Release } from "../release/release.ts";
import { reloadAtStart } from "../release/reload.ts";
import { reloadIfStale } from "../release/stale-page.ts";
import { withLateListeners } from "./late-listeners.ts";
import { Loader } from "./loader.ts";
import { isSiteUrl, LoadError } from "./sources.ts";

const all = (selector: string): HTMLScriptElement[] => [
  ...document.querySelectorAll<HTMLScriptElement>(selector),
];

const TYPED = 'script[type="text/typescript" i]';
const NATIVE = `script[type="module" i]:not([${STAMP}])`;
const UPDATING = "This site is being updated. Reload it in a moment.";

/** Around a fragment, the module scripts are the site's own business. */
const sharesModules = (): boolean => !isServerRendered() && all(NATIVE).length > 0;

/** A server's page may include more than one fragment, and have a map of its own. */
function readPage(): { release: Release; loader: Loader; stamps: Map<string, string> } {
  const maps = all('script[type="importmap" i]').map(({ text }): ImportMap =>
    JSON.parse(text.trim() || "{}"),
  );
  const merged = (part: "imports" | "scopes") => Object.assign({}, ...maps.map((map) => map[part]).reverse());
  const map = { imports: merged("imports"), scopes: merged("scopes") };
  const base = document.baseURI;
  const blocks = all(`[${SOURCES}]`).map((tag) => {
    const urls = tag.getAttribute(SOURCES)!.match(/\S+/g)!;
    const [manifest, table, ...sources] = urls.map((url) => new URL(url, base).href);
    return { manifest: manifest!, table: table!, sources, stamp: tag.getAttribute(STAMP)! };
  });
  const stamps = new Map(blocks.map(({ manifest, stamp }) => [manifest, stamp]));
  const release = new Release(fetchManifests([...stamps.keys()]));
  const tables = blocks.map(({ table }) => table);
  const loader = new Loader({ map, base, tables }, release, {
    sharesModules,
    onFailure: () => leaveIfOutdated(release),
  });
  for (const url of blocks.flatMap(({ sources }) => sources)) loader.prefetch(url);
  return { release, loader, stamps };
}

let { release, loader, stamps } = readPage();
/** Whether the page is still of another release than its files, though it was reloaded. */
let hasMixedReleases = false;

function report(error: unknown): void {
  const show = (event: ErrorEvent): void => {
    if (hasMixedReleases) showError(UPDATING);
    else showError(error instanceof LoadError ? error.message : loader.replaceBlobUrls(describeError(event)));
  };
  // Only the browser knows where a syntax error is, and tells it through this event.
  addEventListener("error", show);
  reportError(error);
  removeEventListener("error", show);
}

/** The URL to import for a script element, unless the browser runs it by itself. */
async function prepare(script: HTMLScriptElement, index: number): Promise<string | undefined> {
  const isModule = script.type.toLowerCase() === "module";
  const url = script.src || new URL(`#script-${index + 1}`, document.baseURI).href;
  if (!isSiteUrl(url)) return;
  if (!script.src) loader.define(url, normalized(script.text));
  const prepared = await loader.prepare(url);
  return !isModule || loader.importsLoaderOnlyFile(url) ? prepared : undefined;
}

async function start(): Promise<void> {
  // The rest of the page may have brought another fragment.
  if (all(`[${SOURCES}]`).length > stamps.size) ({ release, loader, stamps } = readPage());
  const state = await reloadIfStale(release, stamps, sharesModules());
  if (state === "reloading") return;
  hasMixedReleases = state === "mixed";

  const scripts = all(isServerRendered() ? TYPED : `${TYPED}, ${NATIVE}`);
  const errors: unknown[] = [];
  const urls = await Promise.all(
    scripts.map((script, index) => prepare(script, index).catch((error) => void errors.push(error))),
  );
  if (errors.some((error) => error instanceof OutdatedError)) {
    if (reloadAtStart(false)) return;
    hasMixedReleases = true;
  }
  errors.forEach(report);
  await withLateListeners(async () => {
    for (const url of urls) if (url) await loader.run(url).catch(report);
  });
}

// A module that is loaded later can be broken too.
addEventListener("unhandledrejection", ({ reason }) => {
  if (reason instanceof LoadError) showError(hasMixedReleases ? UPDATING : reason.message);
  else if (reason instanceof SyntaxError && /provide an export|binding name/i.test(reason.message))
    showError(
      hasMixedReleases
        ? UPDATING
        : loader.replaceBlobUrls(describeError(new ErrorEvent("error", { error: reason }))),
    );
});

watchNativeImports(() => release);
if (document.readyState === "loading") addEventListener("DOMContentLoaded", start);
else void start();
