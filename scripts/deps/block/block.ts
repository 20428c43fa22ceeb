// The generated block of a page: its import map, preloads and boot script.
import { withDirectCommands } from "../../base/command-names.ts";
import { sortedByKey } from "../../base/sorted.ts";
import { applyEdits, type Edit, type Span, unicodeEscape } from "../../base/text.ts";
import { fragmentText } from "../../pages/fragments.ts";
import { type ImportMap, isVendored, type Specifiers } from "../../pages/import-map.ts";
import { GENERATED_KEYS, restoreTags } from "../../pages/own-map.ts";
import {
  BLOCK_END,
  BLOCK_START,
  isGenerated,
  type Page,
  scriptsOf,
  TYPESCRIPT,
  urlIn,
} from "../../pages/page.ts";
import { isGeneratedBase, PATH_ROUTES } from "../../pages/path-routes.ts";
import { MANIFEST, STAMP } from "../../pages/release.ts";
import { mapCheckScript } from "../../pages/site-maps.ts";
import { atTopOfHead, escapeHtml, openingTag } from "../../pages/tags.ts";
import type { Scan } from "../../project/scan.ts";
import { SOURCES } from "../../strip/plan.ts";
import { bootScript, MISSING_NAME_SCRIPT, PREFETCH_SCRIPT } from "./inline-scripts.ts";
import { NO_FILES, startFiles, type StartFiles } from "./own-files.ts";
import { versionedMap, versionedTags, type Versions, versionsOf } from "./versions.ts";

export interface BlockContent {
  map: Required<ImportMap>;
  preloads: string[];
  /** The loader's URL, for a page that needs one. */
  boot?: string;
  /** The URL of the strip plans that the loader follows. */
  table?: string;
  /** The URL of the script that checks the release of a page with no loader. */
  guard?: string;
  /** The URL of the release's manifest, and the stamp that it repeats. */
  release?: { manifest: string; stamp: string };
  /** Whether the packages have only the names that were imported when copy-deps ran. */
  isTrimmed?: boolean;
  /** The URL path of an app with path routes. */
  routeBase?: string;
  /** Whether a fragment's URLs carry versions. */
  isVersioned?: boolean;
}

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
    const versions: Versions = content.isVersioned ? versionsOf(scan) : new Map();
    const tags = versionedTags(scan, versions);
    const entries = content.boot ? tags.replaceAll('type="module"', `type="${TYPESCRIPT}"`) : tags;
    const block = blockLines(content, ownMap, startUrls(scan, versions), { versions });
    // The loader and `npm start` both resolve specifiers by themselves.
    const needsMap = !content.boot && Boolean(content.isVersioned);
    const lines = [...block.map((line) => withDirectCommands(line)), mapCheckScript(needsMap), entries];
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
    step + blockLines(content, ownMap, startUrls(scan), { nonce }).join(newLine + (margin ?? "") + step);
  const edits: Edit[] = [
    ...baseEdits(page, content.routeBase, place),
    { ...place, text: isInserted ? block + newLine + margin : block },
    ...strays.filter((map) => map.start !== place.start).map((map) => ({ ...map, text: "" })),
  ];
  return applyEdits(text, edits);
}

/** For `npm start`, which has its routes at "/", and URLs of its own for each version of a file. */
export const withLiveBlock = (scan: Scan, content: BlockContent): string =>
  withBlock(scan, { ...content, routeBase: undefined, isVersioned: false });

/** A `<base>` must come before every URL, and so stands apart from the block. A page's own is left alone. */
function baseEdits(page: Page, href: string | undefined, block: Span): Edit[] {
  const old = page.elements.find(({ name }) => name === "base");
  if (old && (!isGeneratedBase(old) || old.attributes.href === href)) return [];
  const text = href ? openingTag("base", { href, [GENERATED_KEYS]: "" }) : "";
  if (old)
    return [{ start: href ? old.start : page.text.slice(0, old.start).trimEnd().length, end: old.end, text }];
  if (!href) return [];
  const top = atTopOfHead(page, [text]);
  const start = Math.min(top.start, block.start);
  return [{ start, end: start, text: page.text.includes("\r\n") ? `\r${top.text}` : top.text }];
}

function startUrls(scan: Scan, versions?: Versions): StartFiles {
  const { sources, modules, json } = startFiles(scan);
  const urlsOf = (files: string[]): string[] =>
    files
      .map((file) => urlIn(scan.page, file))
      .sort()
      .map((url) => versions?.get(url) ?? url);
  return { sources: urlsOf(sources), modules: urlsOf(modules), json: urlsOf(json) };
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
  { map, preloads, boot, table, guard, release, isTrimmed, routeBase }: BlockContent,
  own: Required<ImportMap>,
  { sources, modules, json: data }: StartFiles = NO_FILES,
  { nonce, versions }: { nonce?: string; versions?: Versions } = {},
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
  const json = JSON.stringify(versions ? versionedMap(merged, versions) : merged, null, 2).replace(
    /[<\u0080-\uffff]/g,
    unicodeEscape,
  );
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
    ...(routeBase ? [PATH_ROUTES] : []),
    tag("script", { type: "importmap", [GENERATED_KEYS]: unmarked.join(" ") || undefined }),
    ...nested(json.split("\n").map(restoreTags)),
    "</script>",
    ...(release && table
      ? prefetchLines(tag("script", { type: "module", async: "", [STAMP]: release.stamp }), [
          release.manifest,
          table,
          ...sources,
        ])
      : []),
    ...[...(boot ? [boot] : []), ...preloads, ...modules].map((href) =>
      tag("link", { rel: "modulepreload", href, integrity: map.integrity[href] }),
    ),
    ...data.map((href) => tag("link", { rel: "modulepreload", as: "json", href })),
    ...(boot ? [tag("script", {}), ...nested(bootScript(boot)), "</script>"] : []),
    ...(release && guard && modules.length > 0
      ? [
          `${tag("script", { type: "module", src: guard, integrity: map.integrity[guard], [MANIFEST]: release.manifest, [STAMP]: release.stamp })}</script>`,
        ]
      : []),
    ...(isTrimmed && !boot ? [tag("script", {}), ...nested(MISSING_NAME_SCRIPT), "</script>"] : []),
    BLOCK_END,
  ];
}

function sorted(entries: Specifiers): Specifiers {
  return Object.fromEntries(sortedByKey(Object.entries(entries)));
}

/** The list is an attribute with a line for each URL. */
function prefetchLines(opening: string, urls: string[]): string[] {
  const list = urls.map(escapeHtml);
  return [
    `${opening.slice(0, -1)} ${SOURCES}="`,
    ...nested(list),
    '">',
    ...nested(PREFETCH_SCRIPT),
    "</script>",
  ];
}

function nested(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
