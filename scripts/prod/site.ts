// The files of a build, gathered in memory.
import path from "node:path";
import { type Content, type Files, integrityOf, shortHash } from "../base/files.ts";
import { encodePath, relative } from "../base/paths.ts";
import type { Context } from "../formats/context.ts";
import { quote, urlExpression } from "../formats/convert/code.ts";
import type { Output } from "../formats/convert/conversion.ts";
import { assetsNeededBy } from "../formats/convert/located-files.ts";
import type { Package } from "../formats/resolve/packages.ts";
import { hashSource, type Policy } from "../pages/csp.ts";
import { FRAGMENT_ASSETS } from "../pages/fragments.ts";
import { type Page, urlIn } from "../pages/page.ts";
import type { Scan } from "../project/scan.ts";
import { importNamespacesDirectly } from "./namespace-members.ts";
import { placeServiceWorker } from "./service-workers.ts";

/** The folder of the hashed files. A project may have files of its own there too. */
export const ASSETS = "assets";

export class BuiltSite {
  readonly context: Context;
  /** The pages of dist/, or else the fragments. */
  readonly scans: Scan[];
  readonly files: Files = new Map();
  /** The files whose names hold a hash of their content, and which a host may so cache for good. */
  readonly hashed: Set<string> = new Set();
  /** The Content-Security-Policy of each page. */
  readonly policies: Policy[] = [];
  /** The packages whose licences must come along. */
  readonly packages: Set<Package> = new Set();
  /** The hashes of scripts that modules run from their text. */
  readonly inlineScripts: Set<string> = new Set();
  /** The bundled modules, as opposed to scripts that are shipped as they are. */
  readonly chunks: Set<string> = new Set();
  /** The scripts that each page needs to start. */
  readonly startScripts: Map<string, string[]> = new Map();

  /** The project's files that must be shipped under their own paths. */
  readonly keptInPlace: Set<string> = new Set();
  /** The files that were copied together, by their place among the assets. */
  readonly copies: Map<string, string[]> = new Map();
  #merged: Map<string, string[]>;

  /** `merged` has, for a file, all that must share its folder. */
  constructor(context: Context, scans: Scan[], merged: Map<string, string[]> = new Map()) {
    this.context = context;
    this.scans = scans;
    this.#merged = merged;
  }

  /** Adds a generated file to the assets, and gives its path. */
  emit(name: string, content: Content): string {
    const { name: stem, ext } = path.parse(name);
    const hashed = `${ASSETS}/${stem.replace(/^[_.]+/, "")}-${shortHash([content])}${ext === ".mjs" ? ".js" : ext}`;
    this.#addHashed(hashed, content);
    return hashed;
  }

  /** Adds a file to the assets, and gives its path. With siblings, they share a folder and keep their names. */
  copy(file: string, siblings: string[] = []): string {
    const { inputs } = this.context;
    const asked = [...new Set([file, ...siblings])].sort();
    const merged = asked.map((each) => this.#merged.get(each)).find(Boolean);
    const group = merged ?? asked;
    for (const each of group) this.credit(each);
    if (!merged && siblings.length === 0) {
      const name = this.emit(file, inputs.bytes(file));
      this.copies.set(name, group);
      return name;
    }

    const placeOf = (each: string): string => this.context.packages.nameOf(each).replaceAll("../", "");
    const folder = `${ASSETS}/${shortHash(group.flatMap((each) => [placeOf(each), inputs.bytes(each)]))}`;
    this.copies.set(folder, group);
    const nameOf = (each: string): string => `${folder}/${placeOf(each)}`;
    for (const each of group) this.#addHashed(nameOf(each), inputs.bytes(each));
    return nameOf(file);
  }

  /** Adds the files of a folder to the assets, and gives its path. */
  copyFolder(folder: string, files: string[]): string {
    const first = this.copy(files[0]!, files);
    return first.slice(0, -relative(folder, files[0]!).length - 1);
  }

  addChunk(name: string, text: string): void {
    this.#addHashed(name, text);
    this.chunks.add(name);
  }

  #addHashed(name: string, content: Content): void {
    this.files.set(name, content);
    this.hashed.add(name);
  }

  credit(file: string): void {
    const owner = this.context.packages.ownerOf(file);
    if (owner) this.packages.add(owner);
  }

  /** The hooks that the hosted and the single build share. */
  get listeners(): Pick<Output, "onFile" | "onInlineScript" | "minify" | "editsFor" | "placeServiceWorker"> {
    return {
      onFile: (file) => this.credit(file),
      onInlineScript: (text) => this.inlineScripts.add(hashSource(text)),
      minify: true,
      placeServiceWorker: (tools, file) => placeServiceWorker(this, ASSETS, tools, file),
      editsFor: (tools, file, record) => importNamespacesDirectly(tools, this.scans, file, record),
    };
  }

  /** For bundles that go into the assets. */
  get output(): Output {
    const fromAssets = (name: string): string => `./${encodePath(name.slice(ASSETS.length + 1))}`;
    return {
      ...this.listeners,
      folder: this.context.project.root,
      copy: (file, siblings) => fromAssets(this.copy(file, siblings)),
      emit: (name, content) => fromAssets(this.emit(name, content)),
      scriptSource: async ({ file }) => {
        const url = fromAssets(this.copy(file, await assetsNeededBy(this.context, file)));
        return `{ url: () => ${urlExpression(url)}, integrity: ${quote(integrityOf(this.context.inputs.bytes(file)))} }`;
      },
    };
  }
}

/** The URL by which a page reaches a file of the site. */
export function urlFrom(page: Page, name: string): string {
  return urlIn(
    page,
    path.resolve(page.web.folder, page.isFragment ? name.replace(ASSETS, FRAGMENT_ASSETS) : name),
  );
}
