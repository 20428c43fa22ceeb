// Follows the project's imports from package to package, and has each one built.
import type { Context } from "../formats/context.ts";
import type { Facades } from "../formats/facades.ts";
import type { Package } from "../formats/packages.ts";
import { buildUnit, type UnitBuild } from "./build-unit.ts";
import { nameEntries, placeOfCopy } from "./names.ts";
import type { Entry, Unit } from "./unit.ts";

export class Units {
  readonly all: Map<Package, Unit> = new Map();
  #unbuilt = new Set<Unit>();
  #context: Context;
  #facades: Facades;
  #builds: Map<string, UnitBuild>;

  /** `builds` holds what need not be built again, and gains what is built. */
  constructor(context: Context, facades: Facades, builds: Map<string, UnitBuild>) {
    this.#context = context;
    this.#facades = facades;
    this.#builds = builds;
  }

  enter(file: string, face: Entry["face"], pkg: Package = this.#context.packages.ownerOf(file)!): Entry {
    const unit = this.#unitOf(pkg);
    const output = placeOfCopy(this.#context, pkg, file);
    const key = `${output} ${face}`;
    if (!unit.entries.has(key)) {
      unit.entries.set(key, { unit, file, face, output });
      if (face !== "file") this.#unbuilt.add(unit);
    }
    return unit.entries.get(key)!;
  }

  /** Builds each package as soon as an importer is done. One that gains an entry later is built again, in a further round. */
  async build(problems: string[]): Promise<void> {
    while (this.#unbuilt.size > 0) {
      const started = new Set<Unit>();
      const startNew = (): Promise<unknown> =>
        Promise.all([...this.#unbuilt].filter((unit) => !started.has(unit)).map(start));
      const start = async (unit: Unit): Promise<unknown> => {
        started.add(unit);
        this.#unbuilt.delete(unit);
        const build = await this.#buildOf(unit);
        this.#takeIn(unit, build);
        problems.push(...(build.problem?.split("\n\n") ?? []));
        return startNew();
      };
      await startNew();
    }
  }

  #unitOf(pkg: Package): Unit {
    if (!this.all.has(pkg))
      this.all.set(pkg, {
        pkg,
        entries: new Map(),
        built: new Map(),
        links: new Map(),
        modules: new Map(),
        inlineScripts: [],
      });
    return this.all.get(pkg)!;
  }

  async #buildOf(unit: Unit): Promise<UnitBuild> {
    const entries = nameEntries(unit);
    const key = entries.map(({ file, face }) => `${file} ${face}`).join("\n");
    if (!this.#builds.has(key))
      this.#builds.set(key, await buildUnit(this.#context, this.#facades, unit.pkg, entries));
    return this.#builds.get(key)!;
  }

  #takeIn(unit: Unit, { files, modules, needs, holds, inlineScripts }: UnitBuild): void {
    Object.assign(unit, { built: files, modules, inlineScripts, links: new Map() });
    for (const { file, face, pkg, link } of needs) {
      const entry = this.enter(file, face, pkg);
      if (link) unit.links.set(link, entry);
    }
    // Their licences must come along.
    for (const pkg of holds) this.#unitOf(pkg);
  }
}
