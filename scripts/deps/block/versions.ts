// A server's page is never cached, but its files may be, for a year. So a fragment names each by its content.
import fs from "node:fs";
import { applyEdits } from "../../base/text.ts";
import type { ImportMap, Specifiers } from "../../pages/import-map.ts";
import { urlIn } from "../../pages/page.ts";
import { openingTag } from "../../pages/tags.ts";
import type { Scan } from "../../project/scan.ts";
import { contentKey } from "../../strip/plan.ts";
import { importedFiles, linkedFiles } from "./own-files.ts";

/** From the plain URL to the one with a version. */
export type Versions = Map<string, string>;

/** Modules have one only where there is no loader to check them. */
export function versionsOf(scan: Scan): Versions {
  const { page, needsLoader } = scan;
  const files = [...linkedFiles(page), ...(needsLoader ? [] : importedFiles(scan))];
  return new Map(
    files.map((file) => {
      const url = urlIn(page, file);
      return [url, `${url}?v=${contentKey(fs.readFileSync(file, "utf8"))}`];
    }),
  );
}

/** A fragment's tags for its listed files. */
export function versionedTags({ page }: Scan, versions: Versions): string {
  const edits = page.elements.flatMap(({ name, attributes, start, inner }) => {
    const key = name === "link" ? "href" : "src";
    const url = versions.get(attributes[key]!);
    return url ? { start, end: inner.start, text: openingTag(name, { ...attributes, [key]: url }) } : [];
  });
  return applyEdits(page.text, edits);
}

/** A map that also sends each import of an own module to its version. */
export function versionedMap({ imports = {}, scopes, ...rest }: ImportMap, versions: Versions): ImportMap {
  const versioned = (url: string): string => versions.get(url) ?? url;
  const retargeted = (entries: Specifiers): Specifiers =>
    Object.fromEntries(Object.entries(entries).map(([specifier, url]) => [specifier, versioned(url)]));
  const modules = [...versions].filter(([url]) => !url.endsWith(".css"));
  const scoped = Object.entries(scopes ?? {}).map(([scope, entries]) => [
    versioned(scope),
    retargeted(entries),
  ]);
  return {
    imports: { ...retargeted(imports), ...Object.fromEntries(modules) },
    ...(scopes && { scopes: Object.fromEntries(scoped) }),
    ...rest,
  };
}
