// The import map that a person wrote into a page.
import { isFile } from "../base/files.ts";
import { encodePath, fileOfUrl, relative } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { lineAt } from "../base/text.ts";
import { type ImportMap, isVendored, lookUp, type Specifiers } from "./import-map.ts";
import { withRepairedCommas } from "./merge-conflicts.ts";
import { type Element, innerText, isGenerated, type Page, parsePage, scriptsOf, SERVER_TAG } from "./page.ts";

/** Lists the generated keys that do not lead into vendor/, and so could pass for hand-written. */
export const GENERATED_KEYS = "data-generated";

// A server's tags are hidden while the map is handled as JSON.
const ANY_TAG = new RegExp(`${SERVER_TAG.source}|\\{\\{[^{}]*\\}\\}`, "g");
const hideTags = (text: string): string =>
  text.replace(ANY_TAG, (tag) => `bivy-tag-${Buffer.from(tag).toString("hex")}-`);
export const restoreTags = (text: string): string =>
  text.replace(/bivy-tag-([\da-f]+)-/g, (_, hex) => Buffer.from(hex, "hex").toString());

/** The entries of a page's import maps that a person wrote, inside the generated block or outside it. */
export function handWrittenMap(page: Page): Required<ImportMap> {
  const own: Required<ImportMap> = { imports: {}, scopes: {}, integrity: {} };
  const scripts = scriptsOf(page, "importmap");
  const between = scripts.length > 1 ? page.text.slice(scripts[0]!.end, scripts.at(-1)!.start) : "";
  if (between.match(SERVER_TAG)?.some((tag) => /\b(els?(e|if)|end|endif|if)\b/.test(tag))) {
    throw new Problem(
      `The import map at ${page.name}:${lineAt(page.text, scripts.at(-1)!.start)} is in another branch of the template than the first.`,
      "Keep one map, outside any condition. Its values may hold the server's tags.",
    );
  }

  const maps = [page, page.theirSide ?? []]
    .flat()
    .flatMap((side) => scriptsOf(side, "importmap").map((script) => ({ side, script })));
  // After a merge, either side's list may name keys that both maps now have.
  const generated = maps.flatMap(({ side, script }) =>
    generatedKeysIn(side.text.slice(script.start, script.end)),
  );
  const keep = (entries: Specifiers = {}): Specifiers =>
    Object.fromEntries(
      Object.entries(entries).filter(
        ([key, url]) => ![key, `${url}`].some(isVendored) && !generated.includes(key),
      ),
    );
  for (const { side, script } of maps) {
    const map = parseMap(side, script);
    const add = (to: Specifiers, entries?: Specifiers): Specifiers => {
      const clash =
        side !== page &&
        Object.keys(keep(entries)).find((key) => (to[key] ?? entries![key]) !== entries![key]);
      if (!clash) return Object.assign(to, keep(entries));
      throw new Problem(
        `The two sides of the merge in ${page.name} map "${clash}" to ${to[clash]} and to ${entries![clash]}.`,
        "Give it the same value on both sides. copy-deps settles the rest of the block.",
      );
    };
    add(own.imports, map.imports);
    add(own.integrity, map.integrity);
    for (const [scope, entries] of Object.entries(map.scopes ?? {}))
      if (Object.keys(keep(entries)).length > 0) add((own.scopes[scope] ??= {}), entries);
  }
  return own;
}

/** Whoever keeps both sides of a conflict also keeps the opening tag twice. */
function generatedKeysIn(html: string): string[] {
  const tags = (html.match(/<script\b[^>]*>/gi) ?? []).map((tag) => parsePage(tag).elements[0]);
  return tags.flatMap((tag) => tag?.attributes[GENERATED_KEYS]?.split(" ") ?? []);
}

function parseMap(page: Page, script: Element): ImportMap {
  const json = hideTags(innerText(page, script)).trim() || "{}";
  try {
    return { ...JSON.parse(isGenerated(page, script) ? withRepairedCommas(json) : json) };
  } catch (error) {
    throw new Problem(
      `The import map at ${page.name}:${lineAt(page.text, script.start)} is not valid JSON: ${(error as Error).message}`,
      "Correct it. Its entries are merged with the generated ones, as some browsers allow only one map.",
    );
  }
}

export const mapsAnything = ({ imports, scopes }: ImportMap): boolean =>
  Object.keys({ ...imports, ...scopes }).length > 0;

/** The file, or else the URL, to which a hand-written import map sends a specifier. */
export function mappedTarget(
  { ownMap, page }: { ownMap: ImportMap; page: Page },
  specifier: string,
  importer: string,
): string | undefined {
  if (!mapsAnything(ownMap)) return;
  const site = "https://site.invalid/";
  const urlOf = (file: string): string => site + encodePath(relative(page.web.folder, file));
  const base = urlOf(page.referrer);
  const url = lookUp(ownMap, specifier, importer === page.file ? base : urlOf(importer), base);
  if (!url?.startsWith(site)) return url;
  const file = fileOfUrl(url.slice(site.length - 1), page.file, page.web)!;
  return isFile(file) ? file : url.slice(site.length - 1);
}
