// Reloads a page that is of an older release, and never in a loop.
import { OUTDATED_EVENT, RELOADED } from "../../pages/release.ts";
import { withQuery } from "./fetch-current.ts";

/** Gets a page past a CDN that keeps it. The app never sees it in the address. */
const PAST_CACHES = /[?&]bivy-reload=\d+(?=#|$)/;

const isPastCaches = PAST_CACHES.test(location.href);
if (isPastCaches) history.replaceState(history.state, "", location.href.replace(PAST_CACHES, ""));

/** Why the page before this one reloaded, if it did. With storage blocked, a reload may have had any reason. */
function takeReasons(): string[] | "any" {
  try {
    const reasons = JSON.parse(sessionStorage.getItem(RELOADED) ?? "[]");
    sessionStorage.removeItem(RELOADED);
    return reasons;
  } catch {
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return visit?.type === "reload" || isPastCaches ? "any" : [];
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
  if (isPastCaches) return false;
  const why = [...(reasons === "any" ? [] : reasons), "start"];
  if (!hasReloadedFor("start")) return leave(why);
  return mayChangeAddress && leave(why, withQuery(location.href, `bivy-reload=${Date.now()}`));
}

let announced: { successor: string; isReloading: boolean } | undefined;

/** Once the app runs, it is asked first, once for each newer release. Whether the page is on its way out. */
export function reloadFor(successor: string): boolean {
  if (announced?.successor !== successor) {
    const mayReload =
      !hasReloadedFor(successor) && dispatchEvent(new Event(OUTDATED_EVENT, { cancelable: true }));
    announced = { successor, isReloading: mayReload && leave([successor]) };
  }
  return announced.isReloading;
}
