// Serves the modules of a Preact app such that a save can be swapped into open pages.
import fs from "node:fs";
import { isFile } from "../../base/files.ts";
import { isBare, isCode } from "../../base/paths.ts";
import { filesMatching } from "../../base/patterns.ts";
import type { HotUpdate } from "../../browser/live/live.ts";
import { readModule } from "../../js/record.ts";
import { isImport } from "../../js/references.ts";
import { isVendored } from "../../pages/import-map.ts";
import type { DevSite } from "../dev-site.ts";
import { canRun, toBrowserModule, type UrlOf } from "../modules.ts";
import { HotModule, ModuleGraph } from "./graph.ts";
import { hotEdits, type Version } from "./instrument.ts";
import { planUpdate, type ReloadReason, type UpdatePlan } from "./plan.ts";

/** A browser runs each URL once, so a module that must run again gets the number of the save in its query. */
const SAVE = "save";

/** It lasts until pages must reload. */
export class HotSession {
  readonly #site: DevSite;
  readonly #onRead: (file: string) => void;
  #graph = new ModuleGraph();
  /** Only of modules that have had to run again. */
  readonly #versions = new Map<string, Version>();
  /** The keys of inline scripts, each with its page. */
  readonly #inline = new Map<string, string>();
  readonly #stillHeld: HotUpdate["stillHeld"] = {};
  #sheetOrders: string[][] = [];
  #unused = new Set<string>();
  #failedAt = Infinity;

  /** `onRead` hears of each file that is taken in, which may be before a page asks for it. */
  constructor(site: DevSite, onRead: (file: string) => void) {
    this.#site = site;
    this.#onRead = onRead;
  }

  has(file: string): boolean {
    return this.#graph.modules.has(file);
  }

  /** The URL of a module's latest version. */
  urlOf(file: string): string {
    const step = this.#versions.get(file)?.step;
    return this.#site.urlOf(file) + (step ? `?${SAVE}=${step}` : "");
  }

  get update(): HotUpdate {
    const modules = [...this.#versions].map(([file, { step }]) => [
      this.#site.urlOf(file),
      { step, url: this.urlOf(file) },
    ]);
    return {
      modules: Object.fromEntries(modules),
      stillHeld: this.#stillHeld,
      sheetOrders: this.#sheetOrders,
    };
  }

  /** The code for a module that was asked for with the query `search`. Nothing if it has a syntax error. */
  codeOf(file: string, search: string, origin: string): string | undefined {
    if (!this.has(file)) this.#add(this.#graph, this.#read(file));
    const module = this.#graph.modules.get(file);
    if (!module) return;

    const id = this.#site.urlOf(file);
    const version = this.#versions.get(file);
    if (version && id + search !== this.urlOf(file)) {
      // Script tags, import maps and older modules know no other URL, and must still reach the one instance.
      const from = `from ${JSON.stringify(this.urlOf(file))};`;
      return `export * ${from}${module.topLevel.exports.has("default") ? `export { default } ${from}` : ""}`;
    }
    const urlOf: UrlOf = (specifier, reference) => {
      const [target] = this.#graph.linked(module, specifier);
      if (target && this.#versions.has(target.file) && isImport(reference)) return this.urlOf(target.file);
      return this.#site.packageUrl(specifier, file);
    };
    const edits = hotEdits(this.#graph, module, id, version ?? { step: 0, history: new Map() });
    return toBrowserModule(file, urlOf, { record: module.record, edits, sourceUrl: origin + id });
  }

  /** An inline script cannot run again, but what it uses decides whether a save can be swapped in. */
  noteInline(page: string, key: string, source: string): void {
    this.#inline.set(key, page);
    this.#add(this.#graph, this.#parse(key, source, page));
  }

  /** A page could not run the modules of a save. A browser never tries their URLs again, so they need new ones. */
  noteFailure(step: number): void {
    this.#failedAt = Math.min(this.#failedAt, step);
  }

  /** Whether a file's new text is sound, and asks the same of other files, so that copy-deps would find nothing new. */
  isPlainEdit(file: string): boolean {
    const asked = ({ record }: HotModule): string =>
      JSON.stringify([
        record.hasJsx,
        record.references.map(({ kind, specifier, names, type }) => [kind, specifier, names, type]),
      ]);
    const module = this.has(file) && this.#read(file);
    return Boolean(module && asked(module) === asked(this.#graph.modules.get(file)!));
  }

  /** Takes in the files as they are now, as save number `step`. After a reason to reload, the session must be replaced. */
  save(touched: string[], step: number): ReloadReason | undefined {
    const [before, after] = [this.#graph, new ModuleGraph(this.#graph.modules.values())];
    const failed = new Set(
      [...this.#versions].flatMap(([file, version]) => (version.step >= this.#failedAt ? file : [])),
    );
    this.#failedAt = Infinity;
    const texts = new Map(touched.map((file) => [file, this.#read(file)]));
    const files = touched.filter(
      (file) => texts.get(file) && texts.get(file)!.record.code !== before.modules.get(file)!.record.code,
    );
    for (const file of files) this.#add(after, texts.get(file));

    const plan = planUpdate({ before, after, files, failed, unused: this.#unused });
    if ("reason" in plan) {
      const page = this.#inline.get(plan.file);
      return page ? { file: page, reason: "has an inline script that the change reaches" } : plan;
    }
    const gone = touched.find((file) => !texts.get(file) && !plan.unused.has(file));
    if (gone) return { file: gone, reason: "is gone or cannot be read" };
    const inline = [...plan.modules].find((file) => this.#inline.has(file));
    if (inline)
      return { file: this.#inline.get(inline)!, reason: "has an inline script that the change reaches" };
    this.#graph = after;
    this.#apply(plan, failed, step);
  }

  #apply(plan: UpdatePlan, failed: Set<string>, step: number): void {
    for (const file of [...plan.modules, ...failed]) {
      const { history = new Map(), isWatched } = this.#versions.get(file) ?? {};
      // A page that has missed a save runs its statements with this one.
      this.#versions.set(file, { step, history, isWatched: isWatched || plan.watched.has(file) });
    }
    for (const [{ file, key }, what] of plan.statements) {
      const { history } = this.#versions.get(file)!;
      const [, refreshedAt = 0, resetAt = 0] = history.get(key) ?? [];
      history.set(key, [step, what === "recreate" ? refreshedAt : step, what === "reset" ? step : resetAt]);
    }
    for (const { file, key } of plan.stillHeld) this.#stillHeld[`${this.#site.urlOf(file)} ${key}`] = step;
    const orders = plan.sheetOrders.map((sheets) => sheets.map((file) => this.#site.urlOf(file)));
    this.#sheetOrders = [...orders, ...this.#sheetOrders];
    this.#unused = plan.unused;
  }

  /** Adds a module with all that it imports as it loads. */
  #add(graph: ModuleGraph, first?: HotModule): void {
    const waiting = first ? [first] : [];
    if (first) graph.add(first);
    for (const importer of waiting) {
      for (const file of importer.record.specifiers.flatMap(
        (specifier) => importer.links.get(specifier) ?? [],
      )) {
        const module = isCode(file) && !graph.modules.has(file) && this.#read(file);
        if (!module) continue;
        graph.add(module);
        waiting.push(module);
      }
    }
  }

  #read(file: string): HotModule | undefined {
    if (!isFile(file)) return;
    this.#onRead(file);
    return this.#parse(file, fs.readFileSync(file, "utf8"), file);
  }

  /** For an inline script, `importer` is its page. */
  #parse(file: string, text: string, importer: string): HotModule | undefined {
    const record = readModule(file, text);
    if (!canRun(file, record)) return;
    const links = new Map<string, string[]>();
    for (const reference of record.references.filter(isImport)) {
      const { specifier, isPattern, start } = reference;
      const url = this.#site.packageUrl(specifier, importer) ?? (isBare(specifier) ? undefined : specifier);
      const target = url && !isVendored(url) && this.#site.fileOf(url, importer);
      const files = (target ? (isPattern ? filesMatching(target) : [target].filter(isFile)) : []).filter(
        (each) => isCode(each) || (each.endsWith(".css") && !reference.type && reference.kind === "static"),
      );
      if (files.length > 0) links.set(isPattern ? `@${start}` : specifier, files);
    }
    return new HotModule(file, record, links);
  }
}
