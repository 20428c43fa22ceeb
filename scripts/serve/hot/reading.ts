// Reads a module for the graph.
import { cachedOnDisk } from "../../base/cache.ts";
import { isFile } from "../../base/files.ts";
import { isBare, isCode } from "../../base/paths.ts";
import { filesMatching } from "../../base/patterns.ts";
import type { Reference } from "../../js/references.ts";
import { isVendored } from "../../pages/import-map.ts";
import type { DevSite } from "../dev-site.ts";
import { canRun, referencesIn, toJavaScript } from "../modules.ts";
import type { Reading } from "./graph.ts";
import { anatomyOf } from "./parts.ts";

const anatomyIn = cachedOnDisk("anatomy", anatomyOf);

export const isImport = ({ kind }: Reference): boolean => kind === "static" || kind === "dynamic";

/** Nothing if `source` has a syntax error. An inline script has a `key` of its own, and `file` is its page. */
export function readingOf(site: DevSite, file: string, source: string, key = file): Reading | undefined {
  if (!canRun(key, source)) return;
  const code = toJavaScript(key, source);
  const references = referencesIn(key, code);
  const links = new Map<string, string[]>();
  for (const { specifier, isPattern, start } of references.filter(isImport)) {
    const url = site.packageUrl(specifier, file) ?? (isBare(specifier) ? undefined : specifier);
    const target = url && !isVendored(url) && site.fileOf(url, file);
    const files = target ? (isPattern ? filesMatching(target) : [target].filter(isFile)) : [];
    if (files.some(isCode)) links.set(isPattern ? `@${start}` : specifier, files.filter(isCode));
  }
  return { source, code, references, links, anatomy: anatomyIn(key, code) };
}

/** Whether two texts of a module ask the same of other files, so that copy-deps would find nothing new. */
export function haveSameReferences(one: Reading, other: Reading): boolean {
  const asked = ({ references }: Reading): string =>
    JSON.stringify(references.map(({ kind, specifier, names, type }) => [kind, specifier, names, type]));
  return asked(one) === asked(other);
}
