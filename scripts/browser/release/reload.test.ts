import assert from "node:assert/strict";
import { it } from "node:test";

let pages = 0;

/** Opens pages in one tab until `act` no longer leaves one, and lists how each was left. */
async function departures(act, { isStorageBlocked, objects }) {
  const [left, items] = [[], new Map()];
  const storage = {
    getItem: (key) => items.get(key),
    setItem: (...item) => items.set(...item),
    removeItem: (key) => items.delete(key),
  };
  Object.defineProperty(globalThis, "sessionStorage", {
    value: isStorageBlocked ? null : storage,
    configurable: true,
  });
  Object.assign(globalThis, {
    location: {
      href: "https://site.test/?a#b",
      reload: () => left.push("reload"),
      replace: (href) => ((location.href = href), left.push("new address")),
    },
    history: { replaceState: (_, __, href) => (location.href = href) },
    dispatchEvent: () => !objects,
  });
  performance.getEntriesByType = () => [{ type: left.at(-1) === "reload" ? "reload" : "navigate" }];
  while (left.length < 9 && act(await import(`./reload.ts?${pages++}.ts`)));
  assert.equal(location.href, "https://site.test/?a#b");
  return left;
}

const alwaysStale = (mayChangeAddress) => (page) => page.reloadAtStart(mayChangeAddress);
for (const [what, act, tab, expected] of [
  ["a stale file", alwaysStale(false), {}, ["reload"]],
  ["a stale page", alwaysStale(true), {}, ["reload", "new address"]],
  ["a stale page, with no storage", alwaysStale(true), { isStorageBlocked: true }, ["reload", "new address"]],
  ["a newer release", (page) => page.reloadFor("next"), {}, ["reload"]],
  [
    "a newer release, with no storage",
    (page) => page.reloadFor("next"),
    { isStorageBlocked: true },
    ["reload"],
  ],
  ["a newer release, if the app objects", (page) => page.reloadFor("next"), { objects: true }, []],
  [
    "both",
    (page) => page.reloadAtStart(true) || page.reloadFor("next"),
    {},
    ["reload", "new address", "reload", "reload", "new address"],
  ],
])
  it(`stops reloading for ${what}`, async () => assert.deepEqual(await departures(act, tab), expected));
