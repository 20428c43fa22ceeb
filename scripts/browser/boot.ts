// Starts a page's TypeScript on a server that hands out .ts files as they are.
import type { ImportMap } from "../pages/import-map.ts";
import { normalized, SOURCES } from "../strip/plan.ts";
import { withLateListeners } from "./late-listeners.ts";
import { Loader, type Setting } from "./loader.ts";
import { describeError, showError } from "./overlay.ts";
import { isOfSite, LoadError } from "./sources.ts";

const all = (selector: string): HTMLScriptElement[] => [
  ...document.querySelectorAll<HTMLScriptElement>(selector),
];

const TYPED = 'script[type="text/typescript" i]';
const NATIVE = `script[type="module" i]:not([${SOURCES}])`;

/** Around a fragment, the module scripts are the site's own business. */
const isOfServer = (): boolean => document.querySelector('meta[name="bivy-fragment"]') !== null;

/** A server's page may include more than one fragment, and have a map of its own. */
function settingOfPage(): Setting {
  const maps = all('script[type="importmap" i]').map(({ text }): ImportMap =>
    JSON.parse(text.trim() || "{}"),
  );
  const merged = (part: "imports" | "scopes") => Object.assign({}, ...maps.map((map) => map[part]).reverse());
  const tables = all(`[${SOURCES}]`).map(
    (tag) => new URL(tag.getAttribute(SOURCES)!.match(/\S+/)![0], document.baseURI).href,
  );
  return { map: { imports: merged("imports"), scopes: merged("scopes") }, base: document.baseURI, tables };
}

// Plain modules must be left to the browser if scripts that it runs by itself may import them too.
const loaderFor = (setting: Setting): Loader =>
  new Loader(setting, () => !isOfServer() && all(NATIVE).length > 0);
const early = settingOfPage();
let loader = loaderFor(early);

function report(error: unknown): void {
  const show = (event: ErrorEvent): void =>
    showError(error instanceof LoadError ? error.message : loader.unmask(describeError(event)));
  // Only the browser knows where a syntax error is, and tells it through this event.
  addEventListener("error", show);
  reportError(error);
  removeEventListener("error", show);
}

/** The URL to import for a script element, unless the browser runs it by itself. */
async function prepare(script: HTMLScriptElement, index: number): Promise<string | undefined> {
  const isModule = script.type.toLowerCase() === "module";
  const url = script.src || new URL(`#script-${index + 1}`, location.href).href;
  if (!isOfSite(url)) return;
  if (!script.src) loader.define(url, normalized(script.text));
  const prepared = await loader.prepare(url);
  return !isModule || loader.isBeyondBrowser(url) ? prepared : undefined;
}

async function start(): Promise<void> {
  // The rest of the page may have brought another fragment.
  if (all(`[${SOURCES}]`).length > early.tables.length) loader = loaderFor(settingOfPage());
  const scripts = all(isOfServer() ? TYPED : `${TYPED}, ${NATIVE}`);
  const prepared = scripts.map((script, index) => prepare(script, index).catch(report));
  const urls = await Promise.all(prepared);
  await withLateListeners(async () => {
    for (const url of urls) if (url) await loader.run(url).catch(report);
  });
}

// A module that is loaded later can be broken too.
addEventListener("unhandledrejection", ({ reason }) => {
  if (reason instanceof LoadError) showError(reason.message);
  else if (reason instanceof SyntaxError && /provide an export|binding name/i.test(reason.message))
    showError(loader.unmask(describeError(new ErrorEvent("error", { error: reason }))));
});

if (document.readyState === "loading") addEventListener("DOMContentLoaded", start);
else void start();
