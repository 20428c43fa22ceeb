// The modules that `npm start` adds to a page: its client, and preact/debug.
import path from "node:path";
import { HOME, isBare } from "../base/paths.ts";
import { DEV_PREFIX, type DevSite } from "./dev-site.ts";
import { toBrowserModule } from "./modules.ts";

/** What live.ts imports. */
export const CLIENT_PARTS: string[] = [
  "overlay.ts",
  "live/notice.ts",
  "live/hot-modules.ts",
  "live/platform-watch.ts",
  "live/hot-styles.ts",
];

/** What loads with the first module that renders. */
export const PREACT_PARTS: string[] = ["live/hot-components.ts", "live/hot-instances.ts"];

const CLIENT = ["live/live.ts", ...PREACT_PARTS, ...CLIENT_PARTS];

/** Whether a page should get preact/debug. One whose islands wait must not load Preact for it. */
export function wantsDebug(site: DevSite, pageName: string): boolean {
  const startsWithPreact = site.build?.blocks[pageName]?.preloads.some((url) => url.includes("/preact@"));
  return Boolean(startsWithPreact && site.vendoredUrl("preact"));
}

export function ownModule(site: DevSite, name: string): string | undefined {
  const urlOf = (specifier: string): string | undefined =>
    isBare(specifier) ? (site.vendoredUrl(specifier) ?? DEV_PREFIX + specifier) : undefined;
  if (CLIENT.includes(name)) return toBrowserModule(path.join(HOME, "scripts/browser", name), urlOf);
  // preact/debug comes straight from node_modules, so that vendor/ is the same with and without this server.
  const file = /^preact\/(debug|devtools|hooks)$/.test(name) && site.sourceOf(name);
  if (!file) return;
  const vendored = site.vendoredUrl(name);
  return vendored ? `import ${JSON.stringify(vendored)};` : toBrowserModule(file, urlOf);
}
