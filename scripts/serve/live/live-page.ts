import { applyEdits, type Edit } from "../../base/text.ts";
import { type BlockContent, withLiveBlock } from "../../deps/block/block.ts";
import { readModule } from "../../js/record.ts";
import { hashSource } from "../../pages/csp.ts";
import { isVendored } from "../../pages/import-map.ts";
import {
  innerText,
  isGenerated,
  type Page,
  scriptsOf,
  typeOf,
  TYPESCRIPT,
  withText,
} from "../../pages/page.ts";
import { entryScripts, inlineKey } from "../../pages/page-scripts.ts";
import { atTopOfHead, openingTag } from "../../pages/tags.ts";
import type { Scan } from "../../project/scan.ts";
import { toBrowserModule } from "../modules.ts";

interface Additions {
  /** Tags for the top of the head. */
  first: string[];
  /** Tags that load modules, and so must follow the import map. */
  modules: string[];
  /** Is told of each inline script. */
  onInline(key: string, source: string): void;
}

/** The page with another import map in its block. A policy that allows the old map by its hash allows the new one. */
export function withPackages(page: Page, scan: Scan, content: BlockContent): Page {
  const hashOfMap = (each: Page): string[] =>
    scriptsOf(each, "importmap").map((map) => hashSource(innerText(each, map)));
  const changed = withText(page, withLiveBlock({ ...scan, page }, content));
  const [[before], [after]] = [hashOfMap(page), hashOfMap(changed)];
  return before && changed.text.includes(before)
    ? withText(page, changed.text.replaceAll(before, after!))
    : changed;
}

/** The page with the in-browser loader taken out, and its TypeScript started as native modules. */
export function livePage(page: Page, { first, modules, onInline }: Additions): string {
  const loaderTags = page.elements.filter((element) => {
    const { name, attributes } = element;
    const { type, href = "" } = attributes;
    const isOfPackage = isVendored(href) && !href.includes("bivy-loader@");
    return isGenerated(page, element) && (name === "script" ? type !== "importmap" : !isOfPackage);
  });
  const entries = entryScripts(page).map((script): Edit => {
    const name = typeOf(script) === TYPESCRIPT ? "inline.ts" : "inline.js";
    const code = toBrowserModule(name, () => undefined, {
      record: readModule(name, innerText(page, script)),
    });
    if (script.attributes.src === undefined) onInline(inlineKey(page, script), innerText(page, script));
    return {
      start: script.start,
      end: script.inner.end,
      text: openingTag("script", { ...script.attributes, type: "module" }) + code,
    };
  });
  const { end } = page.block ?? { end: undefined };
  const top = atTopOfHead(page, end === undefined ? [...first, ...modules] : first);
  const afterMap =
    end === undefined ? [] : [{ start: end, end, text: modules.map((tag) => `\n    ${tag}`).join("") }];
  return applyEdits(page.text, [
    top,
    ...afterMap,
    ...loaderTags.map((element) => ({ ...element, text: "" })),
    ...entries,
  ]);
}
