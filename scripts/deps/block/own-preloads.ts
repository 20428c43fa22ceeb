// The project's own files that a page needs to start. Its block asks for them all at once.
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isAbsoluteUrl, isCode } from "../../base/paths.ts";
import { urlIn } from "../../pages/page.ts";
import { entryScripts } from "../../pages/page-scripts.ts";
import type { Scan } from "../../project/scan.ts";

export interface OwnPreloads {
  /** What the loader reads: modules and imported stylesheets. */
  sources: string[];
  json: string[];
}

export function ownPreloads({ page, modules, eager }: Scan): OwnPreloads {
  const urls = { sources: new Set<string>(), json: new Set<string>() };
  // Where a server completes a script's address, those of its imports are not known either.
  const isPlain = (src: string): boolean =>
    isAbsoluteUrl(src) || isFile(fileOfUrl(src, page.referrer, page.web) ?? "");
  if (entryScripts(page).every(({ attributes: { src } }) => src === undefined || isPlain(src))) {
    const urlOf = (file: string): string => urlIn(page, file);
    for (const key of eager) {
      const module = modules.get(key);
      if (module?.file === key) urls.sources.add(urlOf(key));
      for (const [{ type }, file] of module?.targets ?? []) {
        if (type === "json") urls.json.add(urlOf(file));
        else if (!type && !isCode(file)) urls.sources.add(urlOf(file));
      }
    }
  }
  return { sources: [...urls.sources].sort(), json: [...urls.json].sort() };
}
