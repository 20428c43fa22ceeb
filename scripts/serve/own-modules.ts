// The modules that `npm start` adds to a page: its client, and preact/debug.
import path from "node:path";
import type { Outcome } from "../deps/copy-deps.ts";
import { encodePath, HOME } from "../project/paths.ts";
import { toBrowserModule } from "./modules.ts";

/** Where they are served. */
export const OWN = "/@bivy/";

const CLIENT = ["live.ts", "overlay.ts"];

/** Whether a page should get preact/debug. One whose islands wait must not load Preact for it. */
export function wantsDebug(outcome: Outcome | undefined, pageName: string): boolean {
  const startsWithPreact = outcome?.blocks[pageName]?.preloads.some((url) => url.includes("/preact@"));
  return Boolean(startsWithPreact && vendoredUrl(outcome!, "preact"));
}

export function ownModule(name: string, outcome?: Outcome): string | undefined {
  if (CLIENT.includes(name))
    return toBrowserModule(path.join(HOME, "scripts/browser", name), () => undefined);
  // preact/debug comes straight from node_modules, so that vendor/ is the same with and without this server.
  const file = outcome && /^preact\/(debug|devtools|hooks)$/.test(name) && sourceOf(outcome, name);
  if (!file) return;
  const vendored = vendoredUrl(outcome, name);
  return vendored
    ? `import ${JSON.stringify(vendored)};`
    : toBrowserModule(file, (specifier) => vendoredUrl(outcome, specifier) ?? OWN + specifier);
}

function sourceOf({ context }: Outcome, specifier: string): string | undefined {
  return context.resolver.fileOf(specifier, context.manifestFile);
}

function vendoredUrl(outcome: Outcome, specifier: string): string | undefined {
  const name = outcome.vendored[sourceOf(outcome, specifier) ?? ""];
  return name && `/vendor/${encodePath(name)}`;
}
