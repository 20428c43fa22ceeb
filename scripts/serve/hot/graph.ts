// The modules that open pages have loaded, and where each use of a name leads.
import type { Reference } from "../../js/references.ts";
import type { Anatomy, Part } from "./parts.ts";
import type { Binding, Use } from "./uses.ts";

/** What a module's text says. */
export interface Reading {
  source: string;
  /** Without types. */
  code: string;
  references: Reference[];
  anatomy: Anatomy;
  /** The project's files that each specifier leads to. A computed one may lead to several. */
  links: Map<string, string[]>;
}

export interface HotModule extends Reading {
  file: string;
  /** The save at which it last had to run again. Saves are counted from 1. */
  step: number;
  /** The same for each part, by its key. */
  changedAt: Map<string, number>;
  /** The save at which a part's hooks last changed. */
  rehookedAt: Map<string, number>;
}

/** What a name stands for. Of a package, or a module that is not loaded, only the `id` is known. */
export interface Target {
  id: string;
  module?: HotModule;
  part?: Part;
}

export const isComponent = (part?: Part): boolean => part?.role.endsWith("component") ?? false;

export class ModuleGraph {
  readonly modules: Map<string, HotModule> = new Map();
  #importers = new Map<string, Set<HotModule>>();

  /** Adds a module, or gives a known one its new text. */
  set(file: string, reading: Reading): HotModule {
    const module = this.modules.get(file) ?? {
      ...reading,
      file,
      step: 0,
      changedAt: new Map(),
      rehookedAt: new Map(),
    };
    for (const target of [...module.links.values()].flat()) this.#importers.get(target)?.delete(module);
    this.modules.set(file, Object.assign(module, reading));
    for (const target of [...module.links.values()].flat())
      this.#importers.set(target, this.importersOf(target).add(module));
    return module;
  }

  importersOf(file: string): Set<HotModule> {
    return this.#importers.get(file) ?? new Set();
  }

  /** Some modules, and all that import them by any path. */
  withImporters(files: string[]): HotModule[] {
    const found = new Set(files.map((file) => this.modules.get(file)!));
    for (const { file } of found) for (const importer of this.importersOf(file)) found.add(importer);
    return [...found];
  }

  /** The loaded modules that a specifier leads to. */
  linked(module: HotModule, specifier: string): HotModule[] {
    return (module.links.get(specifier) ?? []).flatMap((file) => this.modules.get(file) ?? []);
  }

  targetsOf(module: HotModule, binding: Binding | Use, seen: Set<string> = new Set()): Target[] {
    const { from, name } = binding;
    if (from === undefined) {
      const part = module.anatomy.parts.find(({ names }) => names.includes(name));
      return [{ id: `${module.file} ${name} ${part?.role}`, module, part }];
    }
    const linked = this.linked(module, from);
    if (linked.length === 0)
      return [{ id: from.startsWith("@") && module.links.has(from) ? name : `${from} ${name}` }];
    return linked.flatMap((other) => {
      // `() => import("./menu.ts")` is how islands and routers ask for a default export.
      const isLoader = name === "*" && "how" in binding && binding.how === "lazy";
      const main = isLoader ? this.exported(other, "default") : [];
      return main.some(({ part }) => isComponent(part)) ? main : this.exported(other, name, seen);
    });
  }

  /** Follows re-exports to the parts that a module exports under a name, or under any. */
  exported(module: HotModule, name: string, seen: Set<string> = new Set()): Target[] {
    const visit = `${module.file} ${name}`;
    if (seen.has(visit)) return [];
    seen.add(visit);
    const { exports, stars } = module.anatomy;
    const own = exports.filter(([each]) => name === "*" || each === name).map(([, binding]) => binding);
    const passedOn = name === "*" || (own.length === 0 && name !== "default") ? stars : [];
    return [...own, ...passedOn.map((from) => ({ from, name }))].flatMap((each) =>
      this.targetsOf(module, each, seen),
    );
  }
}
