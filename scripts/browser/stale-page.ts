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

async function staysStale(release: Release, url: string, sharesModules: boolean): Promise<boolean> {
  const current = await release.currentUrl(url, "force-cache");
  // The loader imports JSON from its current URL.
  if (current === url || (url.endsWith(".json") && !sharesModules)) return false;
  const links = [...document.querySelectorAll<HTMLLinkElement>('link[rel~="stylesheet" i]')];
  const replaced = links.filter(({ href }) => href === url).map((link) => replaceSheet(link, current));
  return (await Promise.all(replaced)).length === 0;
}

/** The old sheet stays until the new one is there, so that the page is never bare. */
function replaceSheet(link: HTMLLinkElement, href: string): Promise<void> {
  return new Promise((done) => {
    const fresh = Object.assign(link.cloneNode() as HTMLLinkElement, { href, onerror: () => done() });
    fresh.onload = () => done(link.remove());
    link.after(fresh);
  });
}
