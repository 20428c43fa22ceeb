// Reloads a page that is of an older release, and never in a loop.
import { OUTDATED_EVENT, RELOADED } from "../pages/release.ts";
import { withQuery } from "./fetch-current.ts";

/** Gets a page past a CDN that keeps it. The app never sees it in the address. */
const PAST_CACHES = /[?&]bivy-reload=\d+(?=#|$)/;

/** Why the page before this one reloaded, if it did. With storage blocked, any reload counts. */
function takeReason(): string {
  try {
    const reason = sessionStorage.getItem(RELOADED) ?? "";
    sessionStorage.removeItem(RELOADED);
    return reason;
  } catch {
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return visit?.type === "reload" ? "start" : "";
  }
}

const reason = takeReason();
const isPastCaches = PAST_CACHES.test(location.href);
if (isPastCaches) history.replaceState(history.state, "", location.href.replace(PAST_CACHES, ""));

function reload(why: string): true {
  try {
    sessionStorage.setItem(RELOADED, why);
  } catch {
    // Storage is blocked.
  }
  location.reload();
  return true;
}

/** Before the app has started, when nothing can be lost. Whether the page is on its way out. */
export function reloadAtStart(mayChangeAddress: boolean): boolean {
  if (isPastCaches) return false;
  if (!reason.startsWith("start")) return reload(`start ${reason}`);
  if (mayChangeAddress) location.replace(withQuery(location.href, `bivy-reload=${Date.now()}`));
  return mayChangeAddress;
}

let announced: { successor: string; isReloading: boolean } | undefined;

/** Once the app runs, it is asked first, once for each newer release. Whether the page is on its way out. */
export function reloadFor(successor: string): boolean {
  if (announced?.successor !== successor) {
    const mayReload =
      !reason.includes(successor) && dispatchEvent(new Event(OUTDATED_EVENT, { cancelable: true }));
    announced = { successor, isReloading: mayReload && reload(successor) };
  }
  return announced.isReloading;
}
