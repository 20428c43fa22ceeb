// The second stage: what a file is, read off its code. No package's code is ever run.
import { isScriptOrModule, needsStripping } from "../../base/paths.ts";
import { manifestFileOf } from "../../project/project.ts";
import type { Format } from "../../project/settings.ts";
import { describeMissingInSetting } from "../resolve/missing.ts";
import type { Resolving } from "../resolve/resolver.ts";
import type { ScriptFacts } from "./script/script-facts.ts";

/** What this stage works with. */
export interface Inspecting extends Resolving {
  inspector: Inspector;
}

/** What the settings say about one file. */
export interface Overrides {
  format?: Format;
  global?: string;
  needs?: Record<string, string>;
}

export class Inspector {
  #tools: Resolving;
  #warnings: Set<string>;
  #results = new Map<string, unknown>();

  constructor(tools: Resolving, warnings: Set<string>) {
    this.#tools = tools;
    this.#warnings = warnings;
  }

  /** Does a piece of work only the first time that its key comes up. */
  once<T>(key: string, work: () => T): T {
    if (!this.#results.has(key)) this.#results.set(key, work());
    return this.#results.get(key) as T;
  }

  /** For when specifiers have come to mean other files. */
  forget(): void {
    this.#results.clear();
  }

  overridesOf(file: string): Overrides {
    return this.once("overrides", () => this.#readOverrides()).get(file) ?? {};
  }

  /** Whether a file is CommonJS, AMD or a classic script: code, but no ES module. */
  isScript(file: string): boolean {
    const { inputs } = this.#tools;
    if (!isScriptOrModule(file) || needsStripping(file)) return false;
    const format = this.#forcedFormat(file);
    if (format) return format !== "esm";
    if (file.endsWith(".mjs")) return false;
    return !inputs.derive("is module", file, (record) => record.hasModuleSyntax);
  }

  /** The facts about a script, or nothing for any other file. `as` overrules its format. */
  async factsOf(file: string, as?: Format): Promise<ScriptFacts | undefined> {
    if (!as && !this.isScript(file)) return;
    // Most runs meet only ES modules, and need not load the analyser.
    const { scriptFacts } = await import("./script/script-facts.ts");
    const format = as ?? this.#forcedFormat(file) ?? (file.endsWith(".cjs") ? "commonjs" : undefined);
    return this.#tools.inputs.derive(`facts ${format}`, file, (record) => scriptFacts(record, format));
  }

  #forcedFormat(file: string): Format | undefined {
    const { global, format } = this.overridesOf(file);
    return format ?? (global ? "classic" : undefined);
  }

  #readOverrides(): Map<string, Overrides> {
    const { project, resolver } = this.#tools;
    const overrides = new Map<string, Overrides>();
    for (const key of ["format", "global", "needs"] as const) {
      for (const [specifier, value] of Object.entries(project.settings[key])) {
        const file = resolver.fileOf(specifier, manifestFileOf(project));
        if (file) overrides.set(file, { ...overrides.get(file), [key]: value });
        else this.#warnings.add(describeMissingInSetting(specifier, key));
      }
    }
    return overrides;
  }
}
