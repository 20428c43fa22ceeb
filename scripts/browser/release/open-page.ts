// What a page loads late may have changed, or gone, with a release that came while it was open.
import { isVendored } from "../../pages/import-map.ts";
import { isFetchFailure } from "../loader/missing.ts";
import { OutdatedError, type Release } from "./release.ts";
import { reloadFor } from "./reload.ts";

/** After a failure: reloads if there is a newer release, and throws if the page stays all the same. */
export async function leaveIfOutdated(release: Release): Promise<void> {
  const newerRelease = await release.newerRelease();
  if (!newerRelease) return;
  // The app need not show a failure on its way out. But the user may yet refuse to leave.
  if (reloadFor(newerRelease)) await new Promise((stayed) => setTimeout(stayed, 5000));
  throw new OutdatedError();
}

/** Packages and plain modules import past the loader, so what they get is known only afterwards. */
export function watchNativeImports(current: () => Release): void {
  const onFailure = (): void => void leaveIfOutdated(current()).catch(() => {});
  async function check({ name, initiatorType, responseStatus }: PerformanceResourceTiming): Promise<void> {
    if (isVendored(name)) return responseStatus >= 400 ? onFailure() : undefined;
    if (initiatorType === "fetch" || !/\.m?js(\?|$)/.test(name)) return;
    if ((await current().native).has(name.split("?")[0]!)) return;
    if ((await current().currentUrl(name, "force-cache")) !== name) reloadFor("a stale module");
  }
  addEventListener("unhandledrejection", ({ reason }) => isFetchFailure(reason) && onFailure());
  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) check(entry as PerformanceResourceTiming).catch(onFailure);
  }).observe({ type: "resource" });
}
