// The modules that open pages have loaded, and where each use of a name leads.
import type { ModuleRecord } from "../../js/record.ts";
import { isFunctionComponent, shapeOf, wrappersOf } from "./analysis/components.ts";
import { type Statement, type TopLevel, topLevelOf } from "./analysis/statements.ts";
import type { Binding } from "./analysis/uses.ts";

/** One version of a module. */
export class HotModule {
  readonly file: string;
  readonly record: ModuleRecord;
  /** The project's modules and stylesheets that each specifier leads to. A computed one may lead to several. */
  readonly links: Map<string, string[]>;
  #topLevel?: TopLevel;

  constructor(file: string, record: ModuleRecord, links: Map<string, string[]>) {
    this.file = file;
    this.record = record;
    this.links = links;
  }

  get topLevel(): TopLevel {
    return (this.#topLevel ??= topLevelOf(this.record, this.file));
  }
}

/** What a name stands for. A package, or a module that is not loaded, has no `statement`. */
export interface Target extends Binding {
  /** Differs between two texts if the name has come to mean something else. */
  id: string;
  statement?: Statement;
}

export class ModuleGraph {
  readonly modules: Map<string, HotModule> = new Map();
  #importers?: Map<string, string[]>;

  constructor(modules: Iterable<HotModule> = []) {
    for (const module of modules) this.add(module);
  }

  /** Adds a module, or gives a known one its new text. */
  add(module: HotModule): void {
    this.modules.set(module.file, module);
    this.#importers = undefined;
  }

  importersOf(file: string): string[] {
    if (!this.#importers) {
      const importers = (this.#importers = new Map<string, string[]>());
      for (const module of this.modules.values())
        for (const target of [...module.links.values()].flat())
          if (!importers.get(target)?.push(module.file)) importers.set(target, [module.file]);
    }
    return this.#importers.get(file) ?? [];
  }

  /** The loaded modules that a specifier leads to. */
  linked(module: HotModule, specifier: string): HotModule[] {
    return (module.links.get(specifier) ?? []).flatMap((file) => this.modules.get(file) ?? []);
  }

  /** Follows a name in the module `file` through imports and re-exports. */
  targetsOf(file: string, { from, name }: Binding): Target[] {
    const targets: Target[] = [];
    const seen = new Set<string>();
    // With a namespace, `path` has the names under which it offers a value.
    const waiting = [{ module: this.modules.get(file)!, from, name, path: "" }];
    for (const { module, from, name, path } of waiting) {
      if (from === undefined) {
        const statement = module.topLevel.byName.get(name);
        const shape = statement && shapeOf(statement);
        targets.push({ id: `${path} ${module.file} ${name} ${shape}`, name, statement });
        continue;
      }
      const linked = this.linked(module, from);
      // A module that loads later is the same as far as its users can tell.
      if (linked.length === 0)
        targets.push({ id: `${path} ${from.replace(/^@\d+$/, "")} ${name}`, from, name });
      for (const next of linked) {
        if (seen.size === seen.add(`${next.file} ${name}`).size) continue;
        const { exports } = next.topLevel;
        const own = name === "*" ? [...exports.keys()] : exports.has(name) ? [name] : [];
        for (const each of own)
          waiting.push({
            from: undefined,
            ...exports.get(each)!,
            module: next,
            path: name === "*" ? `${path}.${each}` : path,
          });
        if (name !== "*" && (own.length > 0 || name === "default")) continue;
        for (const star of next.record.stars) waiting.push({ module: next, from: star, name, path });
      }
    }
    return targets;
  }

  /** The statements of the project that a name stands for. */
  statementsOf(file: string, binding: Binding): Statement[] {
    return this.targetsOf(file, binding).flatMap(({ statement }) => statement ?? []);
  }

  /** The statements of the project that one calls. */
  calleesOf({ file, uses }: Statement): Statement[] {
    return uses.flatMap((use) => (use.how === "call" ? this.statementsOf(file, use) : []));
  }

  isComponent(statement: Statement): boolean {
    return (
      isFunctionComponent(statement) ||
      wrappersOf(statement) !== undefined ||
      this.isClassComponent(statement)
    );
  }

  isClassComponent(statement: Statement): boolean {
    const line = new Set([statement]);
    for (const { kind, file, value, uses } of line) {
      const base = kind === "class" && uses.find(({ node }) => node === Reflect.get(value!, "superClass"));
      for (const target of base ? this.targetsOf(file, base) : []) {
        if (!target.statement) return /^(Pure)?Component$/.test(target.name);
        line.add(target.statement);
      }
    }
    return false;
  }
}
