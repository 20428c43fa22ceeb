// A page's tags that name a CDN become imports. Those run later than tags do, so what came after them must wait too.
import path from "node:path";
import { lineEndOf } from "../../advice/code-style.ts";
import { parseCdnUrl } from "../../advice/imports/cdn-url.ts";
import { withItsLine } from "../../advice/imports/statements.ts";
import { sourceOf } from "../../advice/pages/addresses.ts";
import { isAbsoluteUrl } from "../../base/paths.ts";
import type { Edit, Span } from "../../base/text.ts";
import { isAssigned } from "../../js/nodes.ts";
import { ModuleRecord } from "../../js/record.ts";
import type { ImportMap, Specifiers } from "../../pages/import-map.ts";
import {
  type Element,
  innerText,
  isClassic,
  isGenerated,
  isStylesheet,
  type Page,
  scriptsOf,
  typeOf,
  urlIn,
} from "../../pages/page.ts";
import { openingTag } from "../../pages/tags.ts";
import type { Draft } from "../draft.ts";
import { parseJsonc, withValue } from "../jsonc.ts";
import type { CdnPackages } from "./packages.ts";

const urlOf = ({ attributes }: Element): string => attributes.src ?? attributes.href ?? "";
const removal = ({ text }: Page, span: Span): Edit => ({ ...withItsLine(text, span), text: "" });
const importing = ({ start, end }: Span, specifier: string): Edit => ({
  start,
  end,
  text: `<script type="module">import ${JSON.stringify(specifier).replaceAll("<", "\\u003c")};</script>`,
});

export function withoutCdn(draft: Draft, cdn: CdnPackages, page: Page): Edit[] {
  const edits = scriptsOf(page, "importmap").flatMap((script) => inImportMap(draft, cdn, page, script));
  let [firstScript, firstSheet] = [Infinity, Infinity];
  for (const element of page.elements.filter((each) => !isGenerated(page, each))) {
    const { name, attributes, start } = element;
    const url = parseCdnUrl(urlOf(element));
    if (!url || !canMove(page, element)) {
      if (isClassic(element) && start > firstScript) edits.push(...deferred(draft, page, element));
    } else if (isStylesheet(element)) {
      edits.push(importing(element, cdn.fileFor(url, ".css")));
      firstSheet = Math.min(firstSheet, start);
    } else if (name === "link" || "nomodule" in attributes || url.name === "es-module-shims") {
      // A preload, or a stand-in for what every supported browser has.
      edits.push(removal(page, element));
    } else if (typeOf(element) === "module") {
      edits.push(importing(element, cdn.specifierFor(url)));
    } else {
      const specifier = cdn.fileFor(url, ".js");
      // So that it sets its globals, whatever else it could do.
      draft.set("format", { [specifier]: "classic" });
      edits.push(importing(element, specifier));
      firstScript = Math.min(firstScript, start);
    }
  }
  return [...edits, ...belowPackageSheets(draft, page, firstSheet)];
}

/** An import has no place for a condition, a handler or a script's own options. */
function canMove(page: Page, element: Element): boolean {
  const { name, attributes } = element;
  if (name === "link" && /preload|prefetch/.test(attributes.rel ?? "")) return true;
  const isPlain = Object.keys(attributes).every(
    (key) =>
      /^(src|href|rel|type|async|defer|nomodule|integrity|crossorigin|referrerpolicy|charset)$/.test(key) ||
      /^(all|screen)$/.test(attributes[key]!),
  );
  // Scripts of a type of their own are for a compiler in the page, which must find them before any import has run.
  const hasCompiler = scriptsOf(page, "text/babel", "module-shim", "importmap-shim").length > 0;
  return (
    isPlain &&
    (isStylesheet(element) || (!hasCompiler && (isClassic(element) || typeOf(element) === "module")))
  );
}

/** Deferred scripts and modules run in the order of the page. */
function deferred(draft: Draft, page: Page, script: Element): Edit[] {
  const { attributes, start, end, inner } = script;
  const at = start + "<script".length;
  if ("src" in attributes)
    return "defer" in attributes || "async" in attributes ? [] : [{ start: at, end: at, text: " defer" }];
  const code = innerText(page, script);
  const record = new ModuleRecord(code);
  const runsAsModule =
    !record.error &&
    !record.isScriptOnly &&
    record.syntax.topLevel.size === 0 &&
    record.syntax.nodesOf("ThisExpression").length === 0 &&
    ![...record.syntax.globals.values()].flat().some(isAssigned);
  if (runsAsModule)
    return [{ start, end: inner.start, text: openingTag("script", { ...attributes, type: "module" }) }];

  // Its globals and sloppy mode are kept only by a classic script, and only one with a src can be deferred.
  const stem = page.file.slice(0, -path.extname(page.file).length);
  let file = `${stem}.inline.js`;
  for (let count = 2; draft.has(file); count++) file = `${stem}.inline-${count}.js`;
  draft.write(file, `${code.replace(/^\s*\n/, "").trimEnd()}${lineEndOf(page.text)}`);
  return [
    {
      start,
      end,
      text: `${openingTag("script", { ...attributes, defer: "", src: urlIn(page, file) })}</script>`,
    },
  ];
}

/** An imported sheet lands at the end of the head. The page's own styles from `offset` on move below that, and still win. */
export function belowPackageSheets(draft: Draft, page: Page, offset: number): Edit[] {
  const body = page.elements.find(({ name }) => name === "body");
  const later = page.elements.filter(
    (each) =>
      each.start >= offset &&
      each.start < (body?.start ?? Infinity) &&
      !isGenerated(page, each) &&
      (each.name === "style" || (isStylesheet(each) && !(parseCdnUrl(urlOf(each)) && canMove(page, each)))),
  );
  if (later.length === 0) return [];
  if (!body) {
    draft.note(
      "sheet-order",
      sourceOf(page),
      later[0]!.start,
      "now comes before a package's stylesheet, whose rules win.",
      "Move it into a <body>.",
    );
    return [];
  }
  const indent = /^\s*\n([ \t]*)/.exec(page.text.slice(body.inner.start))?.[1] ?? "";
  const text = later
    .map(({ start, end }) => lineEndOf(page.text) + indent + page.text.slice(start, end))
    .join("");
  return [
    ...later.map((each) => removal(page, each)),
    { start: body.inner.start, end: body.inner.start, text },
  ];
}

function inImportMap(draft: Draft, cdn: CdnPackages, page: Page, script: Element): Edit[] {
  let text = innerText(page, script);
  const { imports = {}, scopes = {}, integrity = {} } = (parseJsonc(text) ?? {}) as ImportMap;
  const drop = (...keys: string[]): void => void (text = withValue(text, keys, undefined));
  for (const [key, target] of Object.entries(imports)) {
    const url = parseCdnUrl(`${target}`);
    if (!url || isAbsoluteUrl(key) || /^\.{0,2}\//.test(key)) continue;
    const [from, to] = [key, cdn.specifierFor(url)].map((each) => each.replace(/\/$/, "")) as [
      string,
      string,
    ];
    if (from !== to) draft.set("alias", { [from]: to });
    drop("imports", key);
  }
  // What a CDN's own modules import is npm's to install.
  const isCdns = (entries: Specifiers): boolean =>
    Object.values(entries).every((each) => parseCdnUrl(`${each}`));
  for (const [scope, entries] of Object.entries(scopes))
    if (isAbsoluteUrl(scope) && isCdns(entries)) drop("scopes", scope);
  for (const url of Object.keys(integrity)) if (parseCdnUrl(url)) drop("integrity", url);

  if (text === innerText(page, script)) return [];
  const isEmpty = Object.values(parseJsonc(text)!).every((each) => Object.keys(each as object).length === 0);
  return [isEmpty && !isGenerated(page, script) ? removal(page, script) : { ...script.inner, text }];
}
