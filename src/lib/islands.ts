// Components in a page that a server renders. This file is all that such a page loads until one wakes,
// with replay.ts, so neither imports Preact. See docs/islands.md.
import { hold, replay, type HeldEvent } from "./islands/replay.ts";
import type { Loaded } from "./islands/mount.ts";

interface Island {
  host: Element;
  /** What the user did before the island was ready. Unset once it is awake, has failed or is gone. */
  held?: HeldEvent[];
  isWaking?: boolean;
  /** Ends its watch for visibility, or unmounts it. */
  stop?: () => void;
}

/** These cost nothing until an event reaches one, and are not looked at before. */
const PASSIVE = '[data-island][data-wake="interaction"]:not([data-island-state="awake"])';
const ACTIVE = `[data-island]:not(${PASSIVE})`;
/** These come before a click or typing, and start the download early. */
const HINTS = ["pointerdown", "focusin", "keydown"];
/** These are held back until the island is ready for them. */
const ACTIONS = ["click", "input", "change", "submit"];

/**
 * Wakes each `[data-island]` under `root`, now or added later, when its `data-wake` says.
 * Returns a function that unmounts them all and stops.
 *
 *     startIslands({ menu: () => import("./menu.ts") });
 */
export function startIslands(
  loaders: Record<string, () => Promise<Loaded>>,
  root: Document | ShadowRoot | Element = document,
): () => void {
  const islands = new Map<Element, Island>();

  async function wake(island: Island): Promise<void> {
    if (island.isWaking || !island.held) return;
    const { host, held } = island;
    island.isWaking = true;
    island.stop?.();
    try {
      const name = host.getAttribute("data-island")!;
      if (!Object.hasOwn(loaders, name)) throw new Error("It has no loader. Add one to startIslands({ … }).");
      const [loaded, { mount }] = await Promise.all([
        loaders[name]!(),
        import("./islands/mount.ts"),
        parsed(),
      ]);
      if (!island.held) return;
      island.stop = mount(host, loaded, (error) => fail(host, error));
      host.setAttribute("data-island-state", "awake");
    } catch (error) {
      fail(host, error);
    }
    // Even after a failure, so that links and forms do what they would without scripts.
    island.held = undefined;
    await replay(held);
  }

  function add(host: Element): void {
    if (islands.has(host)) return;
    const island: Island = { host, held: [] };
    islands.set(host, island);
    // One that comes back to the page has lost its markup, and cannot wait.
    const when = host.getAttribute("data-island-state") === "awake" ? "load" : host.getAttribute("data-wake");
    if (when === "idle") (window.requestIdleCallback ?? setTimeout)(() => wake(island));
    else if (when === "visible") island.stop = whenVisible(host, () => wake(island));
    else if (when === "load" || when === null) wake(island);
    else if (when !== "interaction") {
      island.held = undefined;
      fail(host, new Error(`data-wake is "${when}". Use "load", "idle", "visible" or "interaction".`));
    }
  }

  function remove(island: Island): void {
    islands.delete(island.host);
    island.held = undefined;
    island.stop?.();
  }

  function notice(event: Event): void {
    const path = event.composedPath().filter((node): node is Element => "matches" in node);
    for (const node of path) if (node !== root && node.matches(PASSIVE) && root.contains(node)) add(node);
    const island = path.map((node) => islands.get(node)).find((island) => island?.held);
    if (!island) return;
    if (ACTIONS.includes(event.type)) hold(event, island.held!);
    wake(island);
  }

  const observer = new MutationObserver((changes) => {
    for (const island of islands.values()) if (!root.contains(island.host)) remove(island);
    // A morph may reuse an element for another island, or for none.
    for (const { type, target, oldValue } of changes) {
      const host = target as Element;
      if (type !== "attributes" || host.getAttribute("data-island") === oldValue) continue;
      if (islands.has(host)) remove(islands.get(host)!);
      if (host.matches(ACTIVE) && root.contains(host)) add(host);
    }
    for (const node of changes.flatMap(({ addedNodes }) => [...addedNodes])) {
      if (!(node instanceof Element) || !root.contains(node)) continue;
      if (node.matches(ACTIVE)) add(node);
      node.querySelectorAll(ACTIVE).forEach(add);
    }
  });
  observer.observe(root, {
    childList: true,
    subtree: true,
    attributeFilter: ["data-island"],
    attributeOldValue: true,
  });
  for (const type of [...HINTS, ...ACTIONS]) root.addEventListener(type, notice, true);
  root.querySelectorAll(ACTIVE).forEach(add);

  return () => {
    observer.disconnect();
    for (const type of [...HINTS, ...ACTIONS]) root.removeEventListener(type, notice, true);
    islands.forEach(remove);
  };
}

function whenVisible(host: Element, wake: () => void): () => void {
  const observer = new IntersectionObserver(
    (entries) => entries.some((entry) => entry.isIntersecting) && wake(),
  );
  // With `display: contents`, only the children have boxes.
  for (const element of [host, ...host.children]) observer.observe(element);
  return () => observer.disconnect();
}

/** A script may run while the server is still sending an island's markup. */
async function parsed(): Promise<void> {
  if (document.readyState !== "loading") return;
  await new Promise((resolve) => document.addEventListener("readystatechange", resolve, { once: true }));
}

function fail(host: Element, cause: unknown): void {
  host.setAttribute("data-island-state", "failed");
  const reason = cause instanceof Error ? cause.message : cause;
  reportError(new Error(`The island "${host.getAttribute("data-island")}" failed. ${reason}`, { cause }));
}
