// The page's end of `npm start`: reloads, swaps stylesheets and shows errors.
import { describeError, isShowingError, showError } from "./overlay.ts";

export interface Update {
  /** Changes whenever pages must reload. */
  version: string;
  /** What is wrong with the project. */
  problem?: string;
  /** The paths of stylesheets that changed. */
  styles?: string[];
}

const { version, problem } = document.querySelector<HTMLElement>("script[data-bivy-live]")!.dataset;
if (problem) showError(problem);

function show(message: string): void {
  // The server's word on a fault is the more exact one.
  if (!isShowingError()) showError(message.replaceAll(`${location.origin}/`, ""));
}

addEventListener("error", (event) => event.error && show(describeError(event)));
addEventListener(
  "error",
  ({ target }) => {
    if (target instanceof HTMLScriptElement && target.type === "module")
      show(
        `Could not load ${target.src || "a script"}, or a file that it imports.\nThe browser's console names it.`,
      );
  },
  { capture: true },
);
addEventListener(
  "unhandledrejection",
  ({ reason }) =>
    reason instanceof Error &&
    show(reason.stack?.includes(reason.message) ? reason.stack : `${reason}\n${reason.stack}`),
);

/** The old sheet stays until the new one has loaded, so nothing flashes. */
function swapStyles(paths: string[]): void {
  const sheets = [
    ...document.querySelectorAll<HTMLLinkElement>('link[rel~="stylesheet"][href], style[data-href]'),
  ];
  const urlOf = (sheet: HTMLLinkElement): URL => new URL(sheet.dataset.href ?? sheet.href);
  const own = sheets.filter((sheet) => urlOf(sheet).origin === location.origin && !sheet.dataset.stale);
  const named = own.filter((sheet) => paths.includes(decodeURIComponent(urlOf(sheet).pathname)));
  // A sheet that the page does not name may be imported by any that it does.
  for (const old of named.length >= paths.length ? named : own) {
    const href = `${urlOf(old).pathname}?${Date.now()}`;
    const fresh = old.rel
      ? (old.cloneNode() as HTMLLinkElement)
      : Object.assign(document.createElement("link"), { rel: "stylesheet" });
    const link = Object.assign(fresh, { href });
    link.onload = link.onerror = () => old.remove();
    old.dataset.stale = "true";
    old.after(link);
    // A sheet that is switched off is not fetched, and so never loads.
    if (old.disabled) old.remove();
  }
}

function listen(): EventSource {
  const events = new EventSource(new URL("events", import.meta.url));
  events.onmessage = ({ data }) => {
    const update: Update = JSON.parse(data);
    if (update.problem) showError(update.problem);
    else if (update.version !== version) location.reload();
    else if (update.styles) swapStyles(update.styles);
  };
  return events;
}

// Browsers allow six connections to a server, so tabs in the background give theirs up.
let events = listen();
document.addEventListener("visibilitychange", () => {
  events.close();
  if (!document.hidden) events = listen();
});
