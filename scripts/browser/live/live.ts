// The page's end of `npm start`: swaps saves in or reloads, and shows errors.
import { describeError, hideError, isShowingError, showError } from "../overlay.ts";
import { hooks, type ReloadCause, stepOf, stopWatching } from "./hot-modules.ts";
import { keepSheetOrder, swapStyles } from "./hot-styles.ts";
import { showFindings } from "./notice.ts";

export interface HotUpdate {
  /** By path, the latest version of each module that a save has reached. */
  modules: Record<string, { step: number; url: string }>;
  /** By id, the save since which something holds an old version of a component. Only Preact gets past that. */
  stillHeld: Record<string, number>;
  /** The paths of each page's imported stylesheets, in their order. */
  sheetOrders: string[][];
}

export interface Update extends Partial<HotUpdate> {
  /** Changes whenever pages must reload. */
  version: string;
  /** Counts the saves that can be swapped in. */
  step: number;
  /** What is wrong with the project. */
  problem?: string;
  /** Why a module was not served. */
  refusal?: string;
  /** By path, the save that last changed each stylesheet. */
  styles: Record<string, number>;
  /** Type and template errors. */
  findings?: string[];
}

/** The modules of a save have "failed" to run, or the page reloads to get over an "error", or for a cause that only it can see. */
export type Report = "failed" | "error" | ReloadCause;

const start: Update = JSON.parse(document.querySelector<HTMLElement>("[data-bivy-live]")!.dataset.bivyLive!);
let latest: Update = { ...start, styles: {} };
/** The last save that this page has dealt with. */
let { step } = start;
/** Whether an error has left the page half started. */
let isStopped = false;
/** Whether there was an error since the last save, other than one in swapping it in. */
let hasThrown = false;
let isReporting = false;
let hasFailedToLoad = false;

if (start.problem) showError(start.problem);

function show(message: string): void {
  // A classic script's error does not keep the modules from starting.
  if (!isReporting && !document.currentScript) {
    hasThrown = true;
    isStopped ||= document.readyState !== "complete";
  }
  // The server's message is the more exact one.
  if (!isShowingError()) showError(message.replaceAll(`${location.origin}/`, "").replace(/\?save=\d+/g, ""));
}

addEventListener("error", (event) => event.error && show(describeError(event)));
addEventListener(
  "error",
  ({ target }) => {
    if (!(target instanceof HTMLScriptElement && target.type === "module")) return;
    hasFailedToLoad = true;
    show(
      latest.refusal ??
        `Could not load ${target.src || "a script"}, or a file that it imports.\nThe browser's console names it.`,
    );
  },
  { capture: true },
);
addEventListener("unhandledrejection", ({ reason }) => {
  if (!(reason instanceof Error)) return;
  // A DOMException has no stack, and only Chromium's stacks start with the message.
  const { stack = "", message } = reason;
  show(stack && stack.includes(message) ? stack : `${reason}\n${stack}`.trim());
});

/** Shows an error that the next save can correct with no reload. Only the browser knows where a syntax error is. */
function showRecoverable(error: unknown): void {
  isReporting = true;
  reportError(error);
  isReporting = false;
}

function report(what: Report, at = step, id = ""): Promise<unknown> {
  const query = new URLSearchParams({ what, id, version: start.version, step: `${at}` });
  return fetch(new URL(`../report?${query}`, import.meta.url)).catch(() => {});
}

async function applyUpdate(): Promise<void> {
  const { styles, modules = {}, sheetOrders = [], problem } = latest;
  if (problem) return;
  const sheets = Object.keys(styles).filter((path) => styles[path]! > step);
  const hasNewCode = Object.values(modules).some((module) => module.step > step);
  const needsRecovery = hasNewCode && hasThrown;
  step = latest.step;
  if (sheets.length > 0) swapStyles(sheets);
  if (hasNewCode && (isStopped || hooks.isStopped?.())) return reload("error");
  if (hasNewCode) {
    hasThrown = false;
    hideError();
  }

  const stale = Object.keys(modules).filter((path) => isStale(path) && !tried.has(modules[path]!.url));
  const versions = stale.map((path) => modules[path]!);
  for (const { url } of versions) tried.add(url);
  if (reloadIfCalledPlainly()) return;
  const orderSheets = keepSheetOrder(sheetOrders);
  const results = await Promise.allSettled(versions.map(({ url }) => import(url)));
  stopWatching();
  orderSheets();
  if (isLeaving) return;
  const failure = results.find((result) => result.status === "rejected");
  if (failure) {
    await report("failed", Math.min(...versions.map((version) => version.step)));
    return showRecoverable(failure.reason);
  }
  const isShown = versions.length > 0 && hooks.swap?.(showRecoverable);
  // What threw is no longer on the page, or never got there.
  if (needsRecovery && !isShown) await reload("error");
}

const tried = new Set<string>();
const isStale = (path: string): boolean => (stepOf(path) ?? Infinity) < (latest.modules?.[path]?.step ?? 0);

let isLeaving = false;

async function reload(why: Report, id?: string): Promise<void> {
  if (isLeaving) return;
  isLeaving = true;
  await report(why, step, id);
  location.reload();
}

function reloadIfCalledPlainly(): boolean {
  const held = Object.entries(latest.stillHeld ?? {});
  const [id] = held.find(([each, since]) => since > start.step && hooks.wasCalledPlainly?.(each)) ?? [];
  if (id) reload("plain call", id);
  return Boolean(id);
}

hooks.onPlainCall = () => queueMicrotask(reloadIfCalledPlainly);
hooks.reload = reload;

let queue = Promise.resolve();
const queueUpdate = (): unknown => (queue = queue.then(applyUpdate).catch(reportError));
// A module may have been on its way while it was saved.
hooks.onRun = (path) => isStale(path) && queueUpdate();

function onUpdate(update: Update): void {
  const hadProblem = latest.problem;
  latest = update;
  if (update.findings) showFindings(update.findings);
  if (update.problem) return showError(update.problem);
  if (update.version !== start.version || start.problem) return location.reload();
  if (hadProblem) hideError();
  if (update.refusal && hasFailedToLoad) showError(update.refusal);
  queueUpdate();
}

function listen(): EventSource {
  const events = new EventSource(new URL("../events", import.meta.url));
  events.onmessage = ({ data }) => onUpdate(JSON.parse(data));
  return events;
}

// Browsers allow six connections to a server, so tabs in the background give theirs up.
let events = listen();
document.addEventListener("visibilitychange", () => {
  events.close();
  if (!document.hidden) events = listen();
});
