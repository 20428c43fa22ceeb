// What one command knows about the project's packages, shared by all the bundles that it makes.
import path from "node:path";
import { outline } from "../project/outline.ts";
import type { Page } from "../project/page.ts";
import { isBare, isScriptOrModule, isTypeScript, relative } from "../project/paths.ts";
import type { Project } from "../project/project.ts";
import { type Scan, scanPage } from "../project/scan.ts";
import type { Format } from "../project/settings.ts";
import { Inputs } from "./inputs.ts";
import { labelOf, Packages } from "./packages.ts";
import { Resolver } from "./resolver.ts";
import type { ScriptFacts } from "./script-facts.ts";

/** What the settings say about one file. */
export interface Overrides {
  format?: Format;
  global?: string;
  needs?: Record<string, string>;
}

export class Context {
  readonly project: Project;
  readonly inputs: Inputs = new Inputs();
  readonly packages: Packages;
  readonly resolver: Resolver;
  /** The scanned pages. */
  readonly scans: Scan[] = [];
  readonly warnings: Set<string> = new Set();
  /** The files whose conversion gave a warning. */
  readonly warnedOf: Set<string> = new Set();
  #facts = new Map<string, Promise<ScriptFacts | undefined>>();
  #results = new Map<string, unknown>();

  constructor(project: Project) {
    this.project = project;
    this.packages = new Packages(project, this.inputs);
    this.resolver = new Resolver(project, this.packages);
  }

  /** The file from which the settings' specifiers are resolved. */
  get manifestFile(): string {
    return path.join(this.project.root, "package.json");
  }

  scan(page: Page): Scan {
    const { alias } = this.project.settings;
    const scan = scanPage(this.project, page, (specifier, importer) => {
      if (!specifier.startsWith("#") && Object.keys(alias).length === 0) return;
      const file = this.resolver.fileOf(specifier, importer);
      return file && !this.packages.ownerOf(file) ? file : undefined;
    });
    this.scans.push(scan);
    return scan;
  }

  /** Does a piece of work only the first time that its key comes up. */
  once<T>(key: string, work: () => T): T {
    if (!this.#results.has(key)) this.#results.set(key, work());
    return this.#results.get(key) as T;
  }

  overridesOf(file: string): Overrides {
    return this.once("overrides", () => this.#readOverrides()).get(file) ?? {};
  }

  /** The facts about a script, or nothing for an ES module or a file that is not code. */
  factsOf(file: string): Promise<ScriptFacts | undefined> {
    if (!this.#facts.has(file)) this.#facts.set(file, this.#examine(file));
    return this.#facts.get(file)!;
  }

  /** A CommonJS part that requires its neighbours needs its package's CommonJS build around it. */
  async keepOneInstance(file: string): Promise<void> {
    const requiresNeighbours = (await this.factsOf(file))?.requires.some(
      ({ specifier }) => !isBare(specifier),
    );
    if (requiresNeighbours) this.resolver.resolve(this.packages.ownerOf(file)!.name, file, true);
  }

  /** A file's name in messages and generated code: "preact@11.3.0/dist/preact.mjs", or "src/main.ts". */
  nameOf(file: string): string {
    const owner = this.packages.ownerOf(file);
    return owner ? `${labelOf(owner)}/${relative(owner.folder, file)}` : relative(this.project.root, file);
  }

  warnOf(file: string, warning: string): void {
    this.warnedOf.add(file);
    this.warnings.add(warning);
  }

  /** Forgets what depends on which build of a package is used. */
  startOver(): void {
    this.#results.clear();
    this.warnings.clear();
    this.warnedOf.clear();
  }

  async #examine(file: string): Promise<ScriptFacts | undefined> {
    if (!isScriptOrModule(file)) return;
    const { global, format = global ? "classic" : undefined } = this.overridesOf(file);
    const code = this.inputs.text(file);
    if (format === "esm" || isTypeScript(file) || (!format && file.endsWith(".mjs"))) return;
    if (!format && this.packages.isModuleByType(file) && /^(import|export) [\w{*]/m.test(code)) return;
    if (!format && outline(code, { sourceType: "unambiguous" }).module.hasModuleSyntax) return;
    // Most runs meet only ES modules, and need not load the analyser.
    const { scriptFacts } = await import("./script-facts.ts");
    return scriptFacts(code, format ?? (file.endsWith(".cjs") ? "commonjs" : undefined));
  }

  #readOverrides(): Map<string, Overrides> {
    const overrides = new Map<string, Overrides>();
    for (const key of ["format", "global", "needs"] as const) {
      for (const [specifier, value] of Object.entries(this.project.settings[key])) {
        const file = this.resolver.fileOf(specifier, this.manifestFile);
        if (file) overrides.set(file, { ...overrides.get(file), [key]: value });
        else
          this.warnings.add(
            `Cannot find "${specifier}", named by the "${key}" setting in package.json.\nInstall it, or remove the entry.`,
          );
      }
    }
    return overrides;
  }
}
