// The page, and what the browser loads for it unasked, may come from a cache and so from an earlier release.
import { isStyle } from "../loader/sources.ts";
import { remember, stored } from "../loader/store.ts";
import { isServerRendered } from "../overlay.ts";
import { withQuery } from "./fetch-current.ts";
import type { Release } from "./release.ts";
import { reloadAtStart } from "./reload.ts";
import { replaceSheet } from "./stale-sheets.ts";

const WEEK = 7 * 86_400_000;

/**
 * Replaces stale stylesheets, and reloads for anything else. "mixed" is a page that stays stale, however it is asked for.
 * `stamps` are by the URL of their manifest.
 */
export async function reloadIfStale(
  release: Release,
  stamps: Map<string, string>,
  runsNativeModules: boolean,
): Promise<"whole" | "reloading" | "mixed"> {
  const hasChanged = !isServerRendered() && hasChangedOnServer();
  const hasFile = hasStaleFile(release, runsNativeModules).catch(() => true);
  const isBlockStale = Object.entries(await release.manifests).some(
    ([url, { stamp }]) => stamp !== stamps.get(url),
  );
  const isStale = (await Promise.all([isBlockStale, hasChanged, hasFile])).includes(true);
  if (isStale && reloadAtStart(isBlockStale && !isServerRendered())) return "reloading";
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

/** Whether any of the files that the browser loaded by itself is stale, and cannot be replaced. */
async function hasStaleFile(release: Release, runsNativeModules: boolean): Promise<boolean> {
  const tags = document.querySelectorAll<HTMLLinkElement & HTMLScriptElement>(
    "link[rel~=stylesheet], script[src]",
  );
  const named = [...tags].map(({ href, src }) => href ?? src);
  // A tag may add a query of its own.
  const urls = [...(await release.native)].map(
    (file) => named.find((url) => url.split("?")[0] === file) ?? file,
  );
  const currents = await Promise.all(urls.map((url) => release.currentUrl(url, "force-cache")));
  let isStale = false;
  // One at a time, as a sheet comes before those that it imports.
  for (const [index, url] of urls.entries()) {
    const current = currents[index]!;
    if (isStyle(url)) isStale = (await isIrreplaceableSheet(release, url, current)) || isStale;
    // The loader imports JSON from its current URL.
    else isStale ||= current !== url && (runsNativeModules || !url.endsWith(".json"));
  }
  return isStale;
}

/** A sheet that was stale once may still be so in the browser's memory, where no script can look. */
async function isIrreplaceableSheet(release: Release, url: string, current: string): Promise<boolean> {
  if (current !== url) {
    await remember(url, { staleAt: Date.now() });
    return !(await replaceSheet(url, current));
  }
  const { staleAt = 0 } = (await stored)?.get(url) ?? {};
  if (Date.now() - staleAt < WEEK) await replaceSheet(url, withQuery(url, `v=${await release.keyOf(url)}`));
  return false;
}
