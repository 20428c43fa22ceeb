// The generated block of a page: its import map, preloads and boot script.
import { sortedByKey } from "../../base/sorted-by-key.ts";
import { applyEdits, type Edit, type Span, unicodeEscape } from "../../base/text.ts";
import { fragmentText } from "../../pages/fragments.ts";
import { type ImportMap, isVendored, type Specifiers } from "../../pages/import-map.ts";
import { GENERATED_KEYS, restoreTags } from "../../pages/own-map.ts";
import { BLOCK_END, BLOCK_START, isGenerated, type Page, scriptsOf, TYPESCRIPT } from "../../pages/page.ts";
import { escapeHtml, openingTag } from "../../pages/tags.ts";
import type { Scan } from "../../project/scan.ts";
import { SOURCES } from "../../strip/plan.ts";
import { ownPreloads, type OwnPreloads } from "./own-preloads.ts";

export interface BlockContent {
  map: Required<ImportMap>;
  preloads: string[];
  /** The loader's URL, for a page that needs one. */
  boot?: string;
  /** The URL of the notes that the loader follows. */
  table?: string;
  /** Whether the packages have only the names that were imported when copy-deps ran. */
  isTrimmed?: boolean;
}

/** On a page with no loader, this is what tells of a name that was imported after the packages were trimmed. */
const MISSING_NAME_SCRIPT = [
  'for (const type of ["error", "unhandledrejection"]) addEventListener(type, function explain(event) {',
  "  const { message = event.message } = event.error ?? event.reason ?? {};",
  "  if (!/provide an export|binding name|import not found/i.test(message)) return;",
  '  if (!document.body) return addEventListener("DOMContentLoaded", () => explain(event));',
  '  const note = Object.assign(document.createElement("p"), { role: "alert" });',
  "  note.textContent = `${message}. If this is about a package, run npm run copy-deps, then reload.`;",
  "  document.body.prepend(note);",
  "});",
];

/** For a page that has yet to see copy-deps: all it does is say so. */
export const FIRST_BLOCK: string = blockLines(
  {
    map: { imports: {}, scopes: {}, integrity: {} },
    preloads: [],
    boot: "./vendor/bivy-loader@1-00000000/boot.js",
  },
  { imports: {}, scopes: {}, integrity: {} },
).join("\n    ");

/** The page's text with its block up to date. Hand-written import maps move into it; nothing else changes. */
export function withBlock(scan: Scan, content: BlockContent, fragmentNonce?: string): string {
  const { page, ownMap } = scan;
  if (page.isFragment) {
    const entries = content.boot ? page.text.replaceAll('type="module"', `type="${TYPESCRIPT}"`) : page.text;
    const lines = [...blockLines(content, ownMap, ownPreloads(scan)), entries];
    return fragmentText(page, lines.join("\n"), fragmentNonce);
  }
  const { text } = page;
  const strays = scriptsOf(page, "importmap").filter((map) => !isGenerated(page, map));
  const nonce = scriptsOf(page, "importmap").find(({ attributes }) => attributes.nonce)?.attributes.nonce;
  const place = page.block ?? newPlace(page, strays[0]);
  const newLine = text.includes("\r\n") ? "\r\n" : "\n";
  const margin = /(?:^|\n)([ \t]*)$/.exec(text.slice(0, place.start))?.[1];
  const isInserted = place.start === place.end && margin !== undefined;
  const step = isInserted && text.startsWith("</", place.start) ? "  " : "";
  const block =
    step + blockLines(content, ownMap, ownPreloads(scan), nonce).join(newLine + (margin ?? "") + step);
  const edits: Edit[] = [
    { ...place, text: isInserted ? block + newLine + margin : block },
    ...strays.filter((map) => map.start !== place.start).map((map) => ({ ...map, text: "" })),
  ];
  return applyEdits(text, edits);
}

/** A map must come before the first module, and belongs in the head. */
function newPlace({ elements, text }: Page, ownMap?: Span): Span {
  const loadsModule = elements.find(({ attributes }) =>
    /^module(preload)?$/i.test(attributes.type ?? attributes.rel ?? ""),
  );
  if (ownMap && !(loadsModule && loadsModule.start < ownMap.start)) return ownMap;
  const head = elements.find(({ name, inner, end }) => name === "head" && inner.end < end);
  const body = elements.find(
    ({ name }) => !["html", "head", "meta", "title", "base", "link", "style"].includes(name),
  );
  const start = outsideConditions(
    text,
    Math.min(loadsModule?.start ?? Infinity, head?.inner.end ?? body?.start ?? text.length),
  );
  return { start, end: start };
}

/** Moves a place to before any `{% if %}` or `{% for %}` that is open there. */
function outsideConditions(text: string, place: number): number {
  const open: number[] = [];
  for (const { 1: isEnd, index } of text.slice(0, place).matchAll(/\{%-?\s*(end)?(?:if|for|unless)\b/g)) {
    if (isEnd) open.pop();
    else open.push(index);
  }
  return open[0] ?? place;
}

function blockLines(
  { map, preloads, boot, table, isTrimmed }: BlockContent,
  own: Required<ImportMap>,
  { sources, json: data }: OwnPreloads = { sources: [], json: [] },
  nonce?: string,
): string[] {
  const scopes = [...new Set(Object.keys({ ...map.scopes, ...own.scopes }))].sort();
  const merged = {
    imports: sorted({ ...map.imports, ...own.imports }),
    ...(scopes.length > 0 && {
      scopes: Object.fromEntries(
        scopes.map((key) => [key, sorted({ ...map.scopes[key], ...own.scopes[key] })]),
      ),
    }),
    ...(Object.keys({ ...map.integrity, ...own.integrity }).length > 0 && {
      integrity: sorted({ ...map.integrity, ...own.integrity }),
    }),
  };
  // Plain ASCII is right in any encoding, and with no "<" it cannot close its own element.
  const json = JSON.stringify(merged, null, 2).replace(/[<\u0080-\uffff]/g, unicodeEscape);
  const nested = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
  const unmarked = Object.keys(merged.imports).filter(
    (key) => Object.hasOwn(map.imports, key) && !isVendored(map.imports[key]!),
  );
  // A nonce is a server's tag, and so is written as it was found.
  const tag = (name: string, attributes: Record<string, string | undefined>): string =>
    openingTag(name, attributes).replace(/^<\w+/, (opening) =>
      nonce ? `${opening} nonce="${nonce}"` : opening,
    );
  return [
    BLOCK_START,
    tag("script", { type: "importmap", [GENERATED_KEYS]: unmarked.join(" ") || undefined }),
    ...nested(json.split("\n").map(restoreTags)),
    "</script>",
    ...(table ? askingLines(tag("script", { type: "module", async: "" }), [table, ...sources]) : []),
    ...(boot ? [boot, ...preloads] : [...preloads, ...sources]).map((href) =>
      tag("link", { rel: "modulepreload", href, integrity: map.integrity[href] }),
    ),
    ...data.map((href) => tag("link", { rel: "modulepreload", as: "json", href })),
    ...(boot ? [tag("script", {}), ...nested(bootScript(boot)), "</script>"] : []),
    ...(isTrimmed && !boot ? [tag("script", {}), ...nested(MISSING_NAME_SCRIPT), "</script>"] : []),
    BLOCK_END,
  ];
}

function sorted(entries: Specifiers): Specifiers {
  return Object.fromEntries(sortedByKey(Object.entries(entries)));
}

/**
 * Asks for all sources at once. A preload link would be content with a stale copy, and a classic script would wait for
 * stylesheets. The list is an attribute, so that the script's hash in a policy stays the same.
 */
function askingLines(opening: string, urls: string[]): string[] {
  return [
    `${opening.slice(0, -1)} ${SOURCES}="`,
    ...urls.map((url) => `  ${escapeHtml(url)}`),
    '">',
    `  const urls = [...document.querySelectorAll("[${SOURCES}]")].flatMap((tag) => tag.dataset.bivySources.match(/\\S+/g));`,
    '  const ask = (url) => [new URL(url, document.baseURI).href, fetch(url, { cache: "no-cache" }).catch(() => {})];',
    "  if (!self.__bivy) self.__bivyAsked = urls.map(ask);",
    "</script>",
  ];
}

/** Inline, because it must speak up when no other script can be loaded. */
function bootScript(url: string): string[] {
  return [
    `import(${JSON.stringify(url)}).catch(function explain() {`,
    '  if (document.readyState === "loading") return addEventListener("DOMContentLoaded", explain);',
    '  const note = Object.assign(document.createElement("p"), { role: "alert" });',
    '  note.style.cssText = "margin: 2rem; font: 1.1rem system-ui";',
    '  note.textContent = location.protocol === "file:"',
    '    ? "Browsers do not run modules from disk. Run npm start, or put this folder on any static server."',
    `    : "Cannot load " + new URL(${JSON.stringify(url)}, document.baseURI) + ". Run npm run copy-deps, and check that it is served.";`,
    "  document.body.prepend(note);",
    "});",
  ];
}
