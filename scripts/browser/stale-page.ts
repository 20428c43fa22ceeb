// The page, and what the browser loads for it unasked, may come from a cache and so from an earlier release.
import { type Release, urlInRelease } from "./release.ts";

export interface Staleness {
  /** The page's block is not the release's. */
  block: boolean;
  /** The page's own text has changed, or a file that has run already. */
  content: boolean;
}

/** Replaces stale stylesheets, and tells what only a reload can replace. `stamps` are by the URL of their manifest. */
export async function checkPage(
  release: Release,
  stamps: Map<string, string>,
  { isStatic, sharesModules }: { isStatic: boolean; sharesModules: boolean },
): Promise<Staleness> {
  const hasChanged = isStatic && hasChangedOnServer();
  const manifests = Object.entries(await release.manifests);
  const native = manifests.flatMap(([url, manifest]) =>
    manifest.native.map((name) => urlInRelease(name, url)),
  );
  const stale = await Promise.all([
    hasChanged,
    ...native.map((url) => staysStale(release, url, sharesModules)),
  ]);
  return {
    block: manifests.some(([url, { stamp }]) => stamp !== stamps.get(url)),
    content: stale.includes(true),
  };
}

/** Asks only if the browser did not. */
async function hasChangedOnServer(): Promise<boolean> {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (visit?.transferSize !== 0) return false;
  const response = await fetch(visit.name, { method: "HEAD", cache: "no-store" }).catch(() => undefined);
  const modified = response?.ok && response.headers.get("last-modified");
  return modified ? Date.parse(modified) !== Date.parse(document.lastModified) : false;
}

async function staysStale(release: Release, file: string, sharesModules: boolean): Promise<boolean> {
  const urlOf = (tag: Element): string => (tag as HTMLLinkElement).href ?? (tag as HTMLScriptElement).src;
  const tags = document.querySelectorAll('link[rel~="stylesheet" i], script[src]');
  // A tag may add a query of its own.
  const tag = [...tags].find((each) => urlOf(each).split("?")[0] === file);
  const url = tag ? urlOf(tag) : file;
  const current = await release.currentUrl(url, "force-cache");
  if (current === url) return false;
  if (tag instanceof HTMLLinkElement) return replaceSheet(tag, current).then(() => false);
  // The loader imports JSON from its current URL.
  return sharesModules || !file.endsWith(".json");
}

/** The old sheet stays until the new one is there, so that the page is never bare. */
function replaceSheet(link: HTMLLinkElement, href: string): Promise<void> {
  return new Promise((done) => {
    const fresh = Object.assign(link.cloneNode() as HTMLLinkElement, { href, onerror: () => done() });
    fresh.onload = () => done(link.remove());
    link.after(fresh);
  });
}
