// What the project's own stylesheets name, and what in them only a compiler understands.
import { memoizeByFile } from "../base/memoize.ts";

export interface Sheet {
  urls: { url: string; offset: number; isImport: boolean }[];
  /** The first rule that belongs to Tailwind or to CSS modules. */
  foreign?: { rule: string; offset: number };
}

const URL_OR_IMPORT =
  /(@import\s*)(?:url\(\s*)?["']?([^"'()\s;]+)|\burl\(\s*(?:["']([^"'\n]+)|([^"'()\s]+))/g;
const FOREIGN =
  /@(?:tailwind|apply)\b|(?<=@import\s*["'])tailwindcss\b|:(?:global|local)\(|(?<=[{;]\s*)composes(?=\s*:)/;

export const readSheet: (file: string, css: string) => Sheet = memoizeByFile((_, css) => {
  const bare = css.replace(/\/\*[^]*?\*\//g, (comment) => " ".repeat(comment.length));
  const urls = [...bare.matchAll(URL_OR_IMPORT)].map((match) => ({
    url: (match[2] ?? match[3] ?? match[4])!,
    offset: match.index,
    isImport: Boolean(match[1]),
  }));
  const foreign = /tailwind|@apply|:global|:local|composes/.test(bare) ? FOREIGN.exec(bare) : null;
  return { urls, foreign: foreign ? { rule: foreign[0], offset: foreign.index } : undefined };
});
