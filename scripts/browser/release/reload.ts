// Reloads a page that is of an older release, and never in a loop.
import { OUTDATED_EVENT, RELOADED } from "../../pages/release.ts";
import { withQuery } from "./fetch-current.ts";

/** Makes a CDN fetch the page again. The app never sees it in the address. */
const CACHE_BUSTER = /[?&]bivy-reload=\d+(?=#|$)/;

const hasCacheBuster = CACHE_BUSTER.test(location.href);
if (hasCacheBuster) history.replaceState(history.state, "", location.href.replace(CACHE_BUSTER, ""));

/** Why the page before this one reloaded, if it did. With storage blocked, a reload may have had any reason. */
function takeReasons(): string[] | "any" {
  try {
    const reasons = JSON.parse(sessionStorage.getItem(RELOADED) ?? "[]");
    sessionStorage.removeItem(RELOADED);
    return reasons;
  } catch {
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return visit?.type === "reload" || hasCacheBuster ? "any" : [];
  }
}

const reasons = takeReasons();
const hasReloadedFor = (reason: string): boolean => reasons === "any" || reasons.includes(reason);

function leave(why: string[], address?: string): true {
  try {
    sessionStorage.setItem(RELOADED, JSON.stringify(why));
  } catch {
    // Storage is blocked.
  }
  if (address) location.replace(address);
  else location.reload();
  return true;
}

/** Before the app has started, when nothing can be lost. Whether the page is on its way out. */
export function reloadAtStart(mayChangeAddress: boolean): boolean {
  if (hasCacheBuster) return false;
  const why = [...(reasons === "any" ? [] : reasons), "start"];
  if (!hasReloadedFor("start")) return leave(why);
  return mayChangeAddress && leave(why, withQuery(location.href, `bivy-reload=${Date.now()}`));
}

let announced: { newerRelease: string; isReloading: boolean } | undefined;

/** Once the app runs, it is asked first, once for each newer release. Whether the page is on its way out. */
export function reloadFor(newerRelease: string): boolean {
  if (announced?.newerRelease !== newerRelease) {
    const mayReload =
      !hasReloadedFor(newerRelease) && dispatchEvent(new Event(OUTDATED_EVENT, { cancelable: true }));
    announced = { newerRelease, isReloading: mayReload && leave([newerRelease]) };
  }
  return announced.isReloading;
}
