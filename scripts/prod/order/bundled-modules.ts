// What the inputs of a bundle do as they load.
import type { Metafile } from "esbuild";
import { isCode } from "../../base/paths.ts";
import { lineAt } from "../../base/text.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { ModuleRecord } from "../../js/record.ts";
import { isSideEffectImport } from "../../js/references.ts";
import type { Scan } from "../../project/scan.ts";
import { inlineKeyOf } from "../page/entries.ts";
import {
  cyclesIn,
  graphOf,
  type ImportGraph,
  inRunOrder,
  PAGE_SCRIPT,
  reversed,
  splitInput,
} from "./import-graph.ts";

export class BundledModules {
  /** The static imports. */
  readonly graph: ImportGraph;
  /** The page's own, and those that `import()` leads to. */
  readonly entries: string[];
  /** The inputs that were made to import a script of the page. */
  readonly joined: Set<string> = new Set();
  #outputs: Metafile["outputs"];
  #loaded = new Map<string, Set<string>>();
  #bundler: Bundler;
  #scan: Scan;
  #inputs: Metafile["inputs"];
  #allImports: ImportGraph;
  #importers: ImportGraph;
  #importedForEffect = new Set<string>();

  constructor(bundler: Bundler, scan: Scan, { inputs, outputs }: Metafile) {
    [this.#bundler, this.#scan, this.#inputs, this.#outputs] = [bundler, scan, inputs, outputs];
    const chunks = graphOf(outputs);
    for (const [name, { entryPoint }] of Object.entries(outputs)) {
      const inputsOf = (chunk: string): string[] => Object.keys(outputs[chunk]!.inputs);
      if (entryPoint) this.#loaded.set(entryPoint, new Set(inRunOrder(chunks, [name]).flatMap(inputsOf)));
    }
    this.entries = [...this.#loaded.keys()];
    this.graph = graphOf(inputs);
    this.#allImports = graphOf(inputs, ["import-statement", "dynamic-import", "require-call"]);
    this.#importers = reversed(this.graph);
    for (const [input, { imports }] of Object.entries(inputs)) {
      if (imports.some(({ original }) => original?.startsWith(PAGE_SCRIPT))) this.joined.add(input);
      const bare = this.#ownRecord(input)?.imports.filter(isSideEffectImport) ?? [];
      for (const each of imports)
        if (bare.some(({ specifier }) => specifier === each.original)) this.#importedForEffect.add(each.path);
    }
  }

  /** The inputs in the chunks that an entry needs, and so not those that were shaken out. */
  loadedWith(entry: string): Set<string> {
    return this.#loaded.get(entry)!;
  }

  /** The entries that one may come to load. */
  entriesAfter(entry: string): Set<string | undefined> {
    const start = Object.keys(this.#outputs).filter((name) => this.#outputs[name]!.entryPoint === entry);
    const chunks = inRunOrder(graphOf(this.#outputs, ["import-statement", "dynamic-import"]), start);
    return new Set(chunks.map((name) => this.#outputs[name]!.entryPoint));
  }

  /** Whether an input is a file as it stands, and not something that Bivy wrote. */
  isFile(input: string): boolean {
    return !input.includes(":") && this.#bundler.inputs.isFile(this.#fileOf(input));
  }

  isOwn(input: string): boolean {
    return this.#ownRecord(input) !== undefined;
  }

  /** Whether it makes no difference when a module runs, as long as that is before its importers. */
  isInert(input: string): boolean {
    const own = this.#ownRecord(input);
    if (own) return own.loadEffects.length === 0 && !own.readsAtLoad;
    return (
      !this.#bundler.generated.has(input) && (this.#fileOf(input).endsWith(".json") || !this.isFile(input))
    );
  }

  /** Whether later modules may count on its having run. Of packages, that is assumed only as a page starts. */
  hasEffects(input: string, isAtStart: boolean): boolean {
    const own = this.#ownRecord(input);
    if (own || this.isInert(input)) return Boolean(own?.loadEffects.length);
    if (input.endsWith(".css") || this.#importedForEffect.has(input)) return true;
    const ownerOf = (each: string): unknown => this.#bundler.packages.ownerOf(this.#fileOf(each));
    return isAtStart && this.#importers.get(input)!.some((each) => ownerOf(each) !== ownerOf(input));
  }

  /** The cycles among the project's own modules in which it matters where they are entered. */
  get fragileCycles(): string[][] {
    const own = new Map([...this.graph].filter(([input]) => this.isOwn(input)));
    return cyclesIn(own).filter((cycle) => !cycle.every((input) => this.isInert(input)));
  }

  /**
   * esbuild makes a function of a module that is required, and of all that it leads to. Such a module runs when an
   * importer calls it, whichever chunk it is in. This gives them, were `roots` required too.
   */
  wrappedWith(roots: string[]): Set<string> {
    const required = [...graphOf(this.#inputs, ["require-call"]).values()].flat();
    const commonJs = Object.keys(this.#inputs).filter((input) => this.#inputs[input]!.format === "cjs");
    return new Set(inRunOrder(this.#allImports, [...roots, ...required, ...commonJs]));
  }

  /** The file and line of a top-level await for which a module waits. */
  awaitBehind(input: string): string | undefined {
    const found = inRunOrder(this.graph, [input]).find((each) => this.#awaits(each));
    const record = found && this.#record(found);
    if (record)
      return `${this.#bundler.packages.nameOf(this.#fileOf(found))}:${lineAt(record.code, record.topLevelAwait!)}`;
  }

  /** Wrapped modules that wait, and import each other, can wait for ever. This finds one that `roots` would wrap. */
  deadlockedBy(roots: string[]): string | undefined {
    const wrapped = inRunOrder(this.#allImports, roots);
    const waiting = new Set(
      inRunOrder(
        this.#importers,
        wrapped.filter((input) => this.#awaits(input)),
      ),
    );
    const among = wrapped.filter((input) => waiting.has(input));
    return cyclesIn(new Map(among.map((input) => [input, this.graph.get(input)!])))[0]?.[0];
  }

  #awaits(input: string): boolean {
    return this.#inputs[input]?.format !== "cjs" && this.#record(input)?.topLevelAwait !== undefined;
  }

  #fileOf(input: string): string {
    const { generated, output } = this.#bundler;
    if (inlineKeyOf(this.#scan, input)) return this.#scan.page.file;
    return generated.get(input)?.pluginData.file ?? splitInput(output.folder, input).path;
  }

  #ownRecord(input: string): ModuleRecord | undefined {
    const key = inlineKeyOf(this.#scan, input) ?? splitInput(this.#bundler.output.folder, input).path;
    return this.#scan.modules.get(key)?.record;
  }

  #record(input: string): ModuleRecord | undefined {
    const file = this.#fileOf(input);
    const isRead = isCode(input) && this.isFile(input);
    return this.#ownRecord(input) ?? (isRead ? this.#bundler.inputs.record(file) : undefined);
  }
}
