import { type ImportMap, isVendored, type Specifiers } from "./import-map.ts";
import { innerText, lineAt, type Page, scriptsOf } from "./page.ts";
import { Problem } from "./problem.ts";
import type { Project } from "./project.ts";

/** The entries of a page's import maps that a person wrote, inside the generated block or outside it. */
export function handWrittenMap(page: Page, { manifest, settings }: Project): Required<ImportMap> {
  const isDerived = (key: string): boolean =>
    Object.hasOwn(settings.alias, key) || (key[0] === "#" && !!manifest.imports);
  const keep = (entries: Specifiers = {}): Specifiers =>
    Object.fromEntries(
      Object.entries(entries).filter(([key, url]) => ![key, `${url}`].some(isVendored) && !isDerived(key)),
    );

  const own: Required<ImportMap> = { imports: {}, scopes: {}, integrity: {} };
  for (const map of importMapsOf(page)) {
    Object.assign(own.imports, keep(map.imports));
    Object.assign(own.integrity, keep(map.integrity));
    for (const [scope, entries] of Object.entries(map.scopes ?? {})) {
      if (Object.keys(keep(entries)).length > 0)
        own.scopes[scope] = { ...own.scopes[scope], ...keep(entries) };
    }
  }
  return own;
}

export function importMapsOf(page: Page): ImportMap[] {
  return scriptsOf(page, "importmap").map((script) => {
    try {
      return { ...JSON.parse(innerText(page, script).trim() || "{}") };
    } catch (error) {
      throw new Problem(
        `The import map at ${page.name}:${lineAt(page.text, script.start)} is not valid JSON: ${(error as Error).message}`,
        "Correct it. Its entries are merged with the generated ones, as some browsers allow only one map.",
      );
    }
  });
}
