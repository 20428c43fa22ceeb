// Builds each package by itself, leaving imports of other packages as links. That is what keeps one instance
// of each package, and keeps a package's files the same whatever else is installed.
import { createJob } from "../formats/bundle.ts";
import type { Context } from "../formats/context.ts";
import type { Facades } from "../formats/facades.ts";
import { labelOf, type Package } from "../formats/packages.ts";
import type { Target } from "../formats/target.ts";
import { shortHash } from "../project/files.ts";
import { encodePath, isInside, relative } from "../project/paths.ts";
import { hashSource } from "../project/policy.ts";
import { Problem } from "../project/problem.ts";
import { asPublished } from "./as-published.ts";
import { bundled } from "./bundled.ts";
import { nameEntries } from "./names.ts";
import { COPIES, type Entry, type Unit } from "./unit.ts";

export class Units {
  readonly all: Map<Package, Unit> = new Map();
  #unbuilt = new Set<Unit>();
  #context: Context;
  #facades: Facades;

  constructor(context: Context, facades: Facades) {
    this.#context = context;
    this.#facades = facades;
  }

  enter(file: string, face: Entry["face"], pkg: Package = this.#context.packages.ownerOf(file)!): Entry {
    const unit = this.#unitOf(pkg);
    const name = isInside(pkg.folder, file)
      ? relative(pkg.folder, file)
      : this.#context.nameOf(file).replaceAll("../", "");
    const key = `${name} ${face}`;
    if (!unit.entries.has(key)) {
      unit.entries.set(key, { unit, file, face, output: `${COPIES}/${name}` });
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
        try {
          await this.#build(unit);
        } catch (error) {
          if (!(error instanceof Problem)) throw error;
          problems.push(...error.message.split("\n\n"));
        }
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
        inlineScripts: new Set(),
      });
    return this.all.get(pkg)!;
  }

  async #build(unit: Unit): Promise<void> {
    Object.assign(unit, { built: new Map(), links: new Map(), modules: new Map() });
    const job = createJob(this.#context, this.#facades, this.#targetFor(unit));
    const entries = nameEntries(unit);
    const banner = `// ${labelOf(unit.pkg)}`;
    const { files, modules } =
      (await asPublished(job, entries, banner)) ?? (await bundled(job, entries, banner));
    Object.assign(unit, { built: new Map([...unit.built, ...files]), modules });
  }

  #targetFor(unit: Unit): Target {
    const ownerOf = (file: string): Package => this.#context.packages.ownerOf(file) ?? unit.pkg;
    const linkTo = (entry: Entry): string => {
      const name = this.#context.nameOf(entry.file);
      const link = `@bivy-link/${shortHash([name, entry.face])}${shortHash([entry.face, name])}`;
      unit.links.set(link, entry);
      return link;
    };
    return {
      folder: unit.pkg.folder,
      leavesToPage: true,
      onInlineScript: (text) => unit.inlineScripts.add(hashSource(text)),
      link: (file, face) => (ownerOf(file) === unit.pkg ? undefined : linkTo(this.enter(file, face))),
      copy: (file, siblings = []) => {
        const [entry] = [file, ...siblings].map((each) => this.enter(each, "file", ownerOf(each)));
        return entry!.unit === unit ? `./${encodePath(entry!.output)}` : linkTo(entry!);
      },
      emit: (name, content) => {
        const output = name.replace(/^_+/, "").replace(/\.\w+$/, `-${shortHash([content])}$&`);
        unit.built.set(output, content);
        return `./${encodePath(output)}`;
      },
      // A worker or a stylesheet takes in code of other packages, whose licences must come along.
      onFile: (file) => void (isInside(unit.pkg.folder, file) || this.#unitOf(ownerOf(file))),
    };
  }
}
