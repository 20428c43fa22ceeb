// Whether a module computes URLs from its own. All that is known of such a file is that it lies near the module.
import { applyEdits, escapeRegExp, type Span } from "../../base/text.ts";
import type { ModuleRecord, Reference } from "../../js/references.ts";

export interface OwnUrlUse {
  /** Where the module asks for its folder, as in `new URL(".", import.meta.url)`. */
  folders: Reference[];
  /** The `new URL` of each call that has a computed name, and the module's URL as its base. */
  calls: Span[];
}

const wordOf = (name: string): string => `(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`;

export function ownUrlUse(source: string, { references, ownUrls }: ModuleRecord): OwnUrlUse | undefined {
  const located = references.filter(({ kind }) => kind === "url");
  const folders = located.filter(({ specifier }) => /^(\.\/?)?$/.test(specifier));
  const places = [...ownUrls, ...folders.map(({ whole }) => whole)];
  if (places.length === 0) return;
  // The calls whose files are known are left out.
  const known = located.filter((each) => !folders.includes(each));
  const code = applyEdits(
    source,
    known.map(({ whole }) => ({ ...whole, text: " ".repeat(whole.end - whole.start) })),
  );

  const holder = `(?:${holdersOf(code, places).map(wordOf).join("|") || "(?!)"})`;
  const base = `(?:(?:this\\.)?${holder}|import\\.meta\\.url|new URL\\([^()]*import\\.meta\\.url)`;
  const calls = [
    ...code.matchAll(new RegExp(`\\bnew URL(?=\\((?:(?!new URL)[^;]){1,200}?,\\s*${base})`, "g")),
  ]
    .map(({ 0: text, index }) => ({ start: index, end: index + text.length }))
    .filter(({ start }) => !folders.some(({ whole }) => whole.start === start));
  const isJoined = new RegExp(
    `${holder}(?:\\.href)?\\s*\\+|\\$\\{${holder}(?:\\.href)?\\}|${holder}\\.replace\\(`,
  ).test(code);
  const namesData = ownUrls.length > 0 && located.length === 0 && /\.(wasm|data)["'`]/.test(code);
  const isBase = ownUrls.some(({ start }) => /\bURL\([^;]*,\s*$/.test(before(code, start)));
  return calls.length > 0 || isJoined || namesData || isBase ? { folders, calls } : undefined;
}

const before = (code: string, offset: number): string => code.slice(Math.max(0, offset - 200), offset);

/** The variables that the URL goes through, as in `here = import.meta.url; base = here.slice(…)`. */
function holdersOf(code: string, places: Span[]): string[] {
  const first = places.flatMap(
    ({ start }) => /([\w$]+)\s*=(?![=>])[^;=]*$/.exec(before(code, start))?.[1] ?? [],
  );
  const next = first.flatMap((holder) => [
    ...code.matchAll(
      new RegExp(`(?<![\\w$])([\\w$]+)\\s*=\\s*(?:new URL\\([^;=]*|\`\\$\\{)?${wordOf(holder)}`, "g"),
    ),
  ]);
  return [...new Set([...first, ...next.map(([, name]) => name!)])];
}
