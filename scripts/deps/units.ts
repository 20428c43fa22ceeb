// Bundles each package by itself, leaving imports of other packages as links. That is what keeps one instance
// of each package, and keeps a package's files the same whatever else is installed.
import path from "node:path";
import { bundle, createJob, entryFor } from "../formats/bundle.ts";
import type { Context } from "../formats/context.ts";
import type { Facades } from "../formats/facades.ts";
import { labelOf, type Package } from "../formats/packages.ts";
import type { Face, Target } from "../formats/target.ts";
import { type Files, shortHash } from "../project/files.ts";
import { encodePath, isInside, relative } from "../project/paths.ts";
import { hashSource } from "../project/policy.ts";
import { Problem } from "../project/problem.ts";

/** A file of a package, entered from outside it. "file" is the file as it is. */
export interface Entry {
  unit: Unit;
  file: string;
  face: Face | "file";
  /** Its path in the package's folder under vendor/. */
  output: string;
}

export interface Unit {
  pkg: Package;
  entries: Map<string, Entry>;
  /** Generated files. They name other packages' entries by the keys of `links`. */
  built: Files;
  links: Map<string, Entry>;
  /** For each generated module, what it imports statically and what it exports. */
  modules: Map<string, { imports: string[]; exports: string[] }>;
  inlineScripts: Set<string>;
}

export const LINK = /@bivy-link\/[\da-f]{16}/g;

/** Copies keep their places below this folder, so that they can find each other. */
export const COPIES = "files";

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
          await this.#build(unit, this.#nameEntries(unit));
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

  /** Gives each module a short name, such as "hooks.js". */
  #nameEntries({ pkg, entries }: Unit): Entry[] {
    const sorted = [...entries.keys()]
      .sort()
      .map((key) => entries.get(key)!)
      .filter(({ face }) => face !== "file");
    const taken = new Set<string>();
    for (const entry of sorted) {
      const parts = [
        pkg.name,
        ...relative(pkg.folder, entry.file)
          .replace(/(\.(module|esm?|min))*\.[cm]?[jt]s$/, "")
          .split("/"),
      ];
      const telling =
        parts.findLast((part) => !/^(index|main|dist|src|lib|build|esm?|cjs)$/.test(part)) ?? "index";
      const stem =
        path
          .basename(telling)
          .replace(/^[_.]+/, "")
          .replace(/[^\w.-]/g, "-") + (entry.face === "require" ? ".require" : "");
      let name = stem;
      for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}`;
      taken.add(name.toLowerCase());
      entry.output = `${name}.js`;
    }
    return sorted;
  }

  async #build(unit: Unit, entries: Entry[]): Promise<void> {
    const { folder } = unit.pkg;
    Object.assign(unit, { built: new Map(), links: new Map(), modules: new Map() });
    const { outputFiles, metafile } = await bundle(
      createJob(this.#context, this.#facades, this.#targetFor(unit)),
      {
        entryPoints: entries.map(({ file, face, output }) => ({
          in: entryFor(file, face as Face),
          out: output.slice(0, -3),
        })),
        splitting: true,
        chunkNames: "chunk-[hash]",
        sourcemap: "linked",
        banner: { js: `// ${labelOf(unit.pkg)}` },
      },
    );
    for (const { path: file, contents } of outputFiles) unit.built.set(relative(folder, file), contents);
    for (const [name, { imports, exports }] of Object.entries(metafile.outputs)) {
      const statics = imports.filter(({ kind }) => kind === "import-statement");
      unit.modules.set(name, { imports: statics.map((each) => each.path), exports });
    }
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
