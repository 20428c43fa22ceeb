// The page, and what the browser loads for it unasked, may come from a cache and so from an earlier release.
import type { Release } from "./release.ts";
import { reloadAtStart } from "./reload.ts";

/** Whether a server renders the page, around a fragment. */
export const isOfServer = (): boolean => document.querySelector('meta[name="bivy-fragment"]') !== null;

/**
 * Replaces stale stylesheets, and reloads for anything else. "mixed" is a page that stays stale, however it is asked for.
 * `stamps` are by the URL of their manifest.
 */
export async function reloadIfStale(
  release: Release,
  stamps: Map<string, string>,
  runsNativeModules: boolean,
): Promise<"whole" | "reloading" | "mixed"> {
  const hasChanged = !isOfServer() && hasChangedOnServer();
  const files = [...(await release.native)].map((url) =>
    staysStale(release, url, runsNativeModules).catch(() => true),
  );
  const isBlockStale = Object.entries(await release.manifests).some(
    ([url, { stamp }]) => stamp !== stamps.get(url),
  );
  const isStale = (await Promise.all([isBlockStale, hasChanged, ...files])).includes(true);
  if (isStale && reloadAtStart(isBlockStale && !isOfServer())) return "reloading";
  return isBlockStale ? "mixed" : "whole";
}

/** Asks only if the browser did not. */
async function hasChangedOnServer(): Promise<boolean> {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (visit?.transferSize !== 0) return false;
  const response = await fetch(visit.name, { method: "HEAD", cache: "no-store" }).catch(() => undefined);
  const modified = response?.ok && response.headers.get("last-modified");
  return modified ? Date.parse(modified) !== Date.parse(document.lastModified) : false;
}

async function staysStale(release: Release, file: string, runsNativeModules: boolean): Promise<boolean> {
  const urlOf = (tag: Element): string => (tag as HTMLLinkElement).href ?? (tag as HTMLScriptElement).src;
  const tags = document.querySelectorAll('link[rel~="stylesheet" i], script[src]');
  // A tag may add a query of its own.
  const tag = [...tags].find((each) => urlOf(each).split("?")[0] === file);
  const url = tag ? urlOf(tag) : file;
  const current = await release.currentUrl(url, "force-cache");
  if (current === url) return false;
  if (tag instanceof HTMLLinkElement) return replaceSheet(tag, current).then(() => false);
  // The loader imports JSON from its current URL.
  return runsNativeModules || !file.endsWith(".json");
}

/** The old sheet stays until the new one is there, so that the page is never bare. */
function replaceSheet(link: HTMLLinkElement, href: string): Promise<void> {
  return new Promise((done) => {
    const fresh = Object.assign(link.cloneNode() as HTMLLinkElement, { href, onerror: () => done() });
    fresh.onload = () => done(link.remove());
    link.after(fresh);
  });
}
