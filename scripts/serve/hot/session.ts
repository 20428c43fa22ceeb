// Serves the modules of a Preact app such that a save can be swapped into open pages.
import fs from "node:fs";
import { isFile } from "../../base/files.ts";
import { applyEdits } from "../../base/text.ts";
import type { DevSite } from "../dev-site.ts";
import { specifierEdits, type UrlOf } from "../modules.ts";
import { ModuleGraph, type Reading } from "./graph.ts";
import { hotEdits } from "./instrument.ts";
import { haveSameReferences, isImport, readingOf } from "./reading.ts";
import { type Obstacle, swap } from "./swap.ts";

/** A browser runs each URL once, so a module that must run again gets the number of the save in its query. */
const SAVE = "save";

/** It lasts until pages must reload. */
export class HotSession {
  readonly #site: DevSite;
  readonly #graph = new ModuleGraph();
  /** The keys of inline scripts, each with its page. */
  readonly #inline = new Map<string, string>();
  #failedAt = Infinity;

  constructor(site: DevSite) {
    this.#site = site;
  }

  has(file: string): boolean {
    return this.#graph.modules.has(file);
  }

  /** The URL of a module's latest version. */
  urlOf(file: string): string {
    const step = this.#graph.modules.get(file)?.step;
    return this.#site.urlOf(file) + (step ? `?${SAVE}=${step}` : "");
  }

  /** The modules that have had to run again, by their path. */
  versions(): Record<string, { step: number; url: string }> {
    const swapped = [...this.#graph.modules.values()].filter(({ step }) => step > 0);
    return Object.fromEntries(
      swapped.map(({ file, step }) => [this.#site.urlOf(file), { step, url: this.urlOf(file) }]),
    );
  }

  /** The code for a module that was asked for with the query `search`. Nothing if it has a syntax error. */
  codeOf(file: string, search: string): string | undefined {
    const reading = this.has(file) ? undefined : this.#read(file);
    const module = reading ? this.#graph.set(file, reading) : this.#graph.modules.get(file);
    if (!module) return;

    const id = this.#site.urlOf(file);
    if (module.step > 0 && id + search !== this.urlOf(file)) {
      // Script tags, import maps and older modules know no other URL, and must still reach the one instance.
      const from = `from ${JSON.stringify(this.urlOf(file))};`;
      const hasDefault = module.anatomy.exports.some(([name]) => name === "default");
      return `export * ${from}${hasDefault ? `export { default } ${from}` : ""}`;
    }
    const urlOf: UrlOf = (specifier, reference) => {
      const [swapped] = this.#graph.linked(module, specifier).filter(({ step }) => step > 0);
      if (swapped && isImport(reference)) return this.urlOf(swapped.file);
      return this.#site.packageUrl(specifier, file);
    };
    return applyEdits(module.code, [
      ...specifierEdits(module.references, urlOf),
      ...hotEdits(module, id, id + search),
    ]);
  }

  /** An inline script cannot run again, but what it uses decides whether a save can be swapped in. */
  noteInline(page: string, key: string, source: string): void {
    const reading = readingOf(this.#site, page, source, key);
    if (!reading) return;
    this.#inline.set(key, page);
    this.#graph.set(key, reading);
  }

  /** A page could not run the modules of a save. A browser never tries their URLs again, so they need new ones. */
  noteFailure(step: number): void {
    this.#failedAt = Math.min(this.#failedAt, step);
  }

  /** Whether a file's new text is sound, and has the imports that it had. */
  isPlainEdit(file: string): boolean {
    const reading = this.has(file) && this.#read(file);
    return Boolean(reading && haveSameReferences(reading, this.#graph.modules.get(file)!));
  }

  /** Takes in the files as they are now, as save number `step`. */
  save(files: string[], step: number): Obstacle | undefined {
    const { modules } = this.#graph;
    const failed = [...modules].filter(([, module]) => module.step >= this.#failedAt);
    const saved = new Map<string, Reading>(failed.map(([file, module]) => [file, module]));
    this.#failedAt = Infinity;
    for (const file of files) {
      const reading = this.#read(file);
      if (!reading) return { file, reason: "is gone or cannot be read" };
      if (reading.source !== modules.get(file)!.source) saved.set(file, reading);
    }

    const obstacle = swap(this.#graph, saved, step);
    const reached = [...this.#inline].find(([key]) => modules.get(key)!.step === step);
    return reached ? { file: reached[1], reason: "has an inline script that the change reaches" } : obstacle;
  }

  #read(file: string): Reading | undefined {
    return isFile(file) ? readingOf(this.#site, file, fs.readFileSync(file, "utf8")) : undefined;
  }
}
