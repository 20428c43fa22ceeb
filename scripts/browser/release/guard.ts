// For a page in plain JavaScript, which has no loader: reloads it if the browser has mixed two releases.
import { MANIFEST, STAMP } from "../../pages/release.ts";
import { watchNativeImports } from "./open-page.ts";
import { fetchManifests, Release } from "./release.ts";
import { reloadIfStale } from "./stale-page.ts";

const stamps = new Map(
  [...document.querySelectorAll(`[${MANIFEST}]`)].map((tag) => [
    new URL(tag.getAttribute(MANIFEST)!, document.baseURI).href,
    tag.getAttribute(STAMP)!,
  ]),
);
const release = new Release(fetchManifests([...stamps.keys()]));
watchNativeImports(() => release);

// The block's message about a missing name waits for this.
Object.assign(globalThis, { __bivyPage: reloadIfStale(release, stamps, true) });
