// Django's collectstatic stops at a source map or a url() that leads nowhere, as many in published packages do.
// Such a file gets an empty stand-in, so that the one that names it keeps its bytes and its hash.
import path from "node:path";
import { bufferOf, type Files } from "../base/files.ts";
import { applyEdits } from "../base/text.ts";
import { ModuleRecord } from "../js/record.ts";
import { lowerTaggedTemplates } from "../js/tagged-templates.ts";

const OF_MAP = /(?<=^\/[/*]#[ \t]sourceMappingURL=)[^\s*]+/gm;
const IN_SHEET = /(?<=(?:url\(["']?|@import\s*["'])\s*)[^"'()\s]+/gi;
const RELATIVE_FILE = /^(?!\/)[\w@./-]*\w(?=$|[?#])/;
const MAP_COMMENT = /^\/\/# sourceMappingURL=/gm;
const IMPORT_PATH = /from (?=["']\.\.?\/)/g;
const EMPTY_MAP = '{"version":3,"sources":[],"mappings":""}';

export function addDjangoPlaceholders(files: Files): Files {
  const all = new Map(files);
  for (const [name, content] of files) {
    if (!/\.(js|css)$/.test(name)) continue;
    const text = bufferOf(content).toString();
    const urls = [...(text.match(OF_MAP) ?? []), ...((name.endsWith(".css") && text.match(IN_SHEET)) || [])];
    for (const url of urls.flatMap((each) => RELATIVE_FILE.exec(each) ?? [])) {
      const target = path.posix.join(name.replaceAll("\\", "/"), "..", url);
      const clashes = (other: string): boolean =>
        `${other}/`.startsWith(`${target}/`) || target.startsWith(`${other}/`);
      if (all.has(target) || target.startsWith("..") || [...all.keys()].some(clashes)) continue;
      all.set(target, target.endsWith(".map") ? EMPTY_MAP : "");
    }
  }
  return all;
}

/**
 * Django finds references by pattern, also inside literals. In minified code these two can stand nowhere else: a map's
 * comment before a template's end, and `from "./` with its space. An escape hides each, and keeps the literal's value.
 */
export function escapeForDjango(minified: string): string {
  return minified
    .replace(MAP_COMMENT, (line, at: number) => (minified.includes("`", at) ? `\\${line}` : line))
    .replace(IMPORT_PATH, "from\\x20");
}

/** The same for other people's code, in which a tag may read its template as it is written. That takes a parse. */
export function hideFromDjango(minified: string): string {
  if (escapeForDjango(minified) === minified) return minified;
  const either = new RegExp(`${MAP_COMMENT.source}|${IMPORT_PATH.source}`, "m");
  return escapeForDjango(applyEdits(minified, lowerTaggedTemplates(new ModuleRecord(minified), either)));
}
