// app.min.js: the app as one classic script, for a page that is not the project's.
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { Problem } from "../../base/problem.ts";
import { quote, virtualSpecifier } from "../../formats/convert/code.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { type Element, innerText, type Page } from "../../pages/page.ts";
import type { Scan } from "../../project/scan.ts";
import { entriesOf } from "../page/entries.ts";
import { oneScript } from "./one-script.ts";

/** The module whose exports a host page gets as `window.Bivy`. With none, that is the page's own entry. */
const EMBED = "src/embed.ts";

export interface BundledSheet {
  link: Element;
  css: string;
}

export async function embedScript(
  bundler: Bundler,
  scan: Scan,
  sheets: BundledSheet[],
): Promise<string | void> {
  const { root, web } = bundler.project;
  const entry = [web.folder, root].map((top) => path.join(top, EMBED)).find(isFile) ?? entriesOf(scan)[0]?.in;
  if (!entry) return;
  const lines = [
    `import { addScopedStyle } from ${virtualSpecifier("runtime", "scoped-style")};`,
    `export * from ${virtualSpecifier("page", entry)};`,
    `addScopedStyle(${quote(allStyles(scan.page, sheets))}, "app.min.js");`,
  ];
  try {
    return await oneScript(bundler, scan, lines, {
      format: "iife",
      globalName: "Bivy",
      define: { "import.meta.url": "document.baseURI" },
      banner: { js: '"use strict";' },
    });
  } catch (error) {
    const place = error instanceof Problem && /^Top-level await.*, at (.*)\.$/m.exec(error.message)?.[1];
    if (!place) throw error;
    bundler.warnings.add(
      `There is no app.min.js, as a classic script cannot hold the top-level await at ${place}.\nMove it into a function, or give that script an entry of its own: ${EMBED}`,
    );
  }
}

/** The linked sheets and the style elements, in the page's order. */
function allStyles(page: Page, sheets: BundledSheet[]): string {
  const blocks = page.elements.filter(({ name }) => name === "style");
  return [...sheets, ...blocks.map((link) => ({ link, css: innerText(page, link) }))]
    .sort((a, b) => a.link.start - b.link.start)
    .map(({ link, css }) => (link.attributes.media ? `@media ${link.attributes.media}{${css}}` : css))
    .join("");
}
