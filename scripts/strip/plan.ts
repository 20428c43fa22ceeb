// A strip plan says how one source becomes JavaScript. Making it needs a parser; applying it, as here, does not.
import type { JsxOptions } from "../base/jsx.ts";
import { applyEdits, type Edit } from "../base/text.ts";

/**
 * "typed" is an import that has `with { type }`, "star" is `export * from`, and "meta" is `import.meta`.
 * "asset" is a path in `new URL(…, import.meta.url)` that may start with a package's name.
 */
export type ImportSiteKind = "import" | "typed" | "star" | "dynamic" | "meta" | "asset";

/** A place where a module reaches out: a specifier with its quotes, or a keyword. */
export type ImportSite = [kind: ImportSiteKind, start: number, end: number, specifier?: string];

/** Every position is one in the source. Visitors download these, hence the tuples. */
export interface StripPlan {
  /** The lengths of the runs to keep and to blank, in turn. */
  runs: number[];
  /** What to write over the blanked text. */
  edits: [start: number, end: number, text: string][];
  sites: ImportSite[];
  exports: [name: string, local?: string][];
  /** Where top-level statements end. */
  ends: number[];
  /** The imports that JSX needs. They go before the source, so their sites have negative positions. */
  head?: string;
}

export const EMPTY_PLAN: StripPlan = { runs: [], edits: [], sites: [], exports: [], ends: [] };

/** Spaces in place of a text, with its line breaks kept. */
export const blanked = (text: string): string => text.replace(/./g, " ");

/** The JavaScript of a source, with `more` edits made. */
export function applyStripPlan(
  source: string,
  { runs, edits, head = "" }: Pick<StripPlan, "runs" | "edits" | "head">,
  more: Edit[] = [],
): string {
  let at = 0;
  const parts = runs.map((length, index) => {
    const run = source.slice(at, (at += length));
    return index % 2 ? blanked(run) : run;
  });
  const shifted = (start: number, end: number, text: string): Edit => ({
    start: start + head.length,
    end: end + head.length,
    text,
  });
  return applyEdits(head + parts.join("") + source.slice(at), [
    ...edits.map((edit) => shifted(...edit)),
    ...more.map(({ start, end, text }) => shifted(start, end, text)),
  ]);
}

/** A source as it is on every system. JavaScript reads all line ends alike, also inside templates. */
export const normalized = (source: string): string => source.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");

/** Names a normalized source. It is no cryptographic hash, as pages on plain HTTP have none. */
export function keyOf(text: string, isTyped: boolean, jsx?: JsxOptions): string {
  const source = jsx ? [jsx.runtime, jsx.importSource, jsx.factory, jsx.fragment, text].join(" ") : text;
  let [low, high] = [source.length, Number(isTyped)];
  for (let at = 0; at < source.length; at++) {
    low = Math.imul(low ^ source.charCodeAt(at), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ (high >>> 13), 0x85ebca6b) + low;
  }
  return `${(low >>> 0).toString(36)}-${(high >>> 0).toString(36)}`;
}

/** Names a file's text, whatever its line ends. */
export const contentKey = (text: string): string => keyOf(normalized(text), false);

/** The plans of a page's sources, by key. */
export type StripPlanTable = Record<string, StripPlan>;

/** The attribute that lists what a page fetches to start: its manifest, its table of plans, then its sources. */
export const SOURCES = "data-bivy-sources";

/** Beside the table that a page starts with lies one for all that it may load later. */
export const laterTable = (table: string): string => table.replace(/\.json$/, "-later.json");
