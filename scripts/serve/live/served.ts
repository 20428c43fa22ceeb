// What open pages have been given, to tell what has changed since.
import { isJsx } from "../../base/paths.ts";
import { stampOf } from "../../base/stamps.ts";
import { applyEdits } from "../../base/text.ts";
import type { Development } from "../../deps/development.ts";
import { handWrittenMap } from "../../pages/own-map.ts";
import { type Page, readPage } from "../../pages/page.ts";
import { jsxOptionsOf } from "../../project/tsconfig.ts";

export class Served {
  /** The files that a page has asked for, as they were then. */
  readonly #stamps = new Map<string, string>();
  readonly #pages = new Map<string, { name: string; written: string }>();
  /** Where each package file and each specifier has led since pages last reloaded. */
  readonly #packageUrls = new Map<string, string>();

  /** Notes that a page depends on a file, or on its absence. */
  note(file: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file));
  }

  notePage(page: Page): void {
    this.note(page.file);
    if (!this.#pages.has(page.file))
      this.#pages.set(page.file, { name: page.name, written: writtenPart(page) });
  }

  /** Pages that reload ask again for what they still need. */
  forgetFiles(): void {
    this.#stamps.clear();
    this.#pages.clear();
  }

  hasChanged(file: string): boolean {
    return this.#stamps.has(file) && this.#stamps.get(file) !== stampOf(file);
  }

  touched(): string[] {
    return [...this.#stamps.keys()].filter((file) => this.hasChanged(file));
  }

  /** Counts these files as dealt with, and gives those that a page can tell from what it has. */
  take(touched: string[]): string[] {
    for (const file of touched) this.#stamps.set(file, stampOf(file));
    return touched.filter((file) => {
      const page = this.#pages.get(file);
      return !page || page.written !== (page.written = writtenPartOf(file, page.name));
    });
  }

  /**
   * Whether an open page would load a package a second time, or could not find it. A further package is no such case,
   * since modules get its URL from this server, unless its name is computed and so is left to the import map.
   */
  takeMovedPackages({ vendored, blocks, context }: Development): boolean {
    const urls = new Map(Object.entries(vendored));
    for (const [name, { map }] of Object.entries(blocks))
      for (const [specifier, url] of Object.entries(map.imports)) urls.set(`${name} ${specifier}`, url);
    // Other options for JSX make other code of the same source.
    for (const key of context.scans.flatMap(({ modules }) => [...modules.keys()]).filter(isJsx))
      urls.set(`JSX ${key}`, JSON.stringify(jsxOptionsOf(key)));

    const known = this.#packageUrls;
    const needsMap = context.scans.some(({ requests }) => requests.some(({ isPattern }) => isPattern));
    const hasMoved = [...urls].some(([key, url]) => (known.has(key) ? known.get(key) !== url : needsMap));
    if (hasMoved) known.clear();
    for (const [key, url] of urls) known.set(key, url);
    return hasMoved;
  }
}

/** A page without what copy-deps writes into it. */
function writtenPart(page: Page): string {
  try {
    const edits = page.block ? [{ ...page.block, text: JSON.stringify(handWrittenMap(page)) }] : [];
    return applyEdits(page.text, edits);
  } catch {
    return page.text; // copy-deps says what is wrong with its map.
  }
}

function writtenPartOf(file: string, name: string): string {
  try {
    return writtenPart(readPage(file, name));
  } catch {
    return ""; // It is gone or broken.
  }
}
