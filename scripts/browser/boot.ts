// Starts a page's TypeScript on a server that hands out .ts files as they are.
import { type ImportMap, isVendored } from "../pages/import-map.ts";
import { STAMP } from "../pages/release.ts";
import { normalized, SOURCES } from "../strip/plan.ts";
import { withLateListeners } from "./late-listeners.ts";
import { Loader } from "./loader.ts";
import { isFetchFailure } from "./missing.ts";
import { describeError, showError } from "./overlay.ts";
import { fetchManifests, OutdatedError, Release } from "./release.ts";
import { reloadAtStart, reloadFor } from "./reload.ts";
import { isOfSite, LoadError } from "./sources.ts";
import { checkPage } from "./stale-page.ts";

const all = (selector: string): HTMLScriptElement[] => [
  ...document.querySelectorAll<HTMLScriptElement>(selector),
];

const TYPED = 'script[type="text/typescript" i]';
const NATIVE = `script[type="module" i]:not([${SOURCES}])`;
const UPDATING = "This site is being updated. Reload it in a moment.";

/** Around a fragment, the module scripts are the site's own business. */
const isOfServer = (): boolean => document.querySelector('meta[name="bivy-fragment"]') !== null;
const sharesModules = (): boolean => !isOfServer() && all(NATIVE).length > 0;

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
  const loader = new Loader({ map, base, tables }, release, { sharesModules, onFailure });
  for (const url of blocks.flatMap(({ sources }) => sources)) loader.prefetch(url);
  return { release, loader, stamps };
}

let { release, loader, stamps } = readPage();
/** Whether the page is still of another release than its files, though it was reloaded. */
let isMixed = false;

/** What an open page loads late may have gone with its release. */
async function onFailure(): Promise<void> {
  const successor = await release.successor();
  if (!successor) return;
  // The app need not show a failure on its way out. But the user may yet refuse to leave.
  if (reloadFor(successor)) await new Promise((stayed) => setTimeout(stayed, 5000));
  throw new OutdatedError();
}

function report(error: unknown): void {
  const show = (event: ErrorEvent): void => {
    if (isMixed) showError(UPDATING);
    else showError(error instanceof LoadError ? error.message : loader.unmask(describeError(event)));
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
  if (!isOfSite(url)) return;
  if (!script.src) loader.define(url, normalized(script.text));
  const prepared = await loader.prepare(url);
  return !isModule || loader.isBeyondBrowser(url) ? prepared : undefined;
}

async function start(): Promise<void> {
  // The rest of the page may have brought another fragment.
  if (all(`[${SOURCES}]`).length > stamps.size) ({ release, loader, stamps } = readPage());
  const stale = await checkPage(release, stamps, {
    isStatic: !isOfServer(),
    sharesModules: sharesModules(),
  }).catch(() => ({ block: false, content: true }));
  if ((stale.block || stale.content) && reloadAtStart(stale.block && !isOfServer())) return;
  isMixed = stale.block;

  const scripts = all(isOfServer() ? TYPED : `${TYPED}, ${NATIVE}`);
  const errors: unknown[] = [];
  const urls = await Promise.all(
    scripts.map((script, index) => prepare(script, index).catch((error) => void errors.push(error))),
  );
  if (errors.some((error) => error instanceof OutdatedError)) {
    if (reloadAtStart(false)) return;
    isMixed = true;
  }
  errors.forEach(report);
  await withLateListeners(async () => {
    for (const url of urls) if (url) await loader.run(url).catch(report);
  });
}

// A module that is loaded later can be broken too.
addEventListener("unhandledrejection", ({ reason }) => {
  if (reason instanceof LoadError) showError(isMixed ? UPDATING : reason.message);
  else if (isFetchFailure(reason)) onFailure().catch(() => {});
  else if (reason instanceof SyntaxError && /provide an export|binding name/i.test(reason.message))
    showError(isMixed ? UPDATING : loader.unmask(describeError(new ErrorEvent("error", { error: reason }))));
});

// Packages and plain modules import past the loader.
new PerformanceObserver((list) => {
  const failed = ({ name, responseStatus }: PerformanceResourceTiming): boolean =>
    responseStatus >= 400 && isVendored(name);
  if ((list.getEntries() as PerformanceResourceTiming[]).some(failed)) onFailure().catch(() => {});
}).observe({ type: "resource" });

if (document.readyState === "loading") addEventListener("DOMContentLoaded", start);
else void start();
