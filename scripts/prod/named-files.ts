// The project's files that a page or its code names by URL, as in fetch("data/a.json"), and so must keep their paths.
import path from "node:path";
import { isFile } from "../base/files.ts";
import { fileOfUrl, isInside, needsStripping, relative, type WebRoot } from "../base/paths.ts";
import { filesMatching } from "../base/patterns.ts";
import { applyEdits } from "../base/text.ts";
import type { ModuleRecord } from "../js/record.ts";

const QUOTED = /(?<=["'`])(?:[^"'`<>\n\\$]|\$\{[^{}]*\}){1,200}(?=["'`])/g;
/** A string that `+` adds to. */
const CONTINUED = /(?<=["'])[^"'\n]*(?=["'] ?\+)/g;
const IN_URL = /(?<=url\(\s*)[^"'()\s]+/g;

export interface NamedFile {
  /** The path as it stands in the text. */
  written: string;
  file: string;
  /** Whether part of the path is computed. */
  isPattern: boolean;
}

/** A file that only a comment names is not to be shipped. */
export function withoutComments({ code, comments }: ModuleRecord): string {
  return applyEdits(
    code,
    comments.map(({ start, end }) => ({ start, end, text: " " })),
  );
}

/** What `text` names, with its URLs read from `referrer`. */
export function filesNamedIn(text: string, referrer: string, web: WebRoot): NamedFile[] {
  const root = web.folder;
  const paths = [...new Set([...(text.match(QUOTED) ?? []), ...(text.match(IN_URL) ?? [])])];
  const continued = text.match(CONTINUED) ?? [];
  return paths
    .filter((written) => /[./]/.test(written))
    .flatMap((written) =>
      patternsFor(
        written,
        paths,
        continued.some((start) => start.endsWith(written)),
      ).flatMap((pattern) => {
        const place = fileOfUrl(pattern, referrer, web);
        const isPattern = pattern.includes("*");
        const files = !place || !isInside(root, place) ? [] : isPattern ? filesMatching(place) : [place];
        return files
          .filter((file) => isShippable(file, root))
          .map((file) => ({ written, file, isPattern: pattern !== written }));
      }),
    );
}

/** `images/${name}.png` gives "images/*.png", and "images/" + name gives "images/*". */
function patternsFor(written: string, others: string[], isContinued: boolean): string[] {
  const isOpen = !/[?#]/.test(written) && (written.endsWith("/") || (isContinued && written.includes("/")));
  const pattern = written.replace(/\$\{[^}]*\}/g, "*") + (isOpen ? "*" : "");
  // In `${FOLDER}/a.json`, the folder is likely another string of the same text.
  if (/^\*\/[^*]*\w/.test(pattern))
    return others.filter((other) => /^[\w./-]*\w$/.test(other)).map((folder) => folder + pattern.slice(1));
  // With no folder before the computed part, a pattern would cover the whole project.
  const hasFolder = /^[^*]*\w\//.test(pattern) && !/^\W*(node_modules|vendor)\//.test(pattern);
  return pattern.includes("*") && !hasFolder ? [] : [pattern];
}

export function isShippable(file: string, root: string): boolean {
  const isPrivate = /(^|\/)\.|^(dist\/|package(-lock)?\.json$|tsconfig\.json$)|^[^.]*$/.test(
    relative(root, file),
  );
  return isInside(root, path.resolve(file)) && !isPrivate && !needsStripping(file) && isFile(file);
}
