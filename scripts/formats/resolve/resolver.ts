// The first stage: finds the file behind a specifier, as a browser build should.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { ResolverFactory } from "oxc-resolver";
import { isFile } from "../../base/files.ts";
import { isBare, isInNodeModules, isInside } from "../../base/paths.ts";
import { manifestFileOf, type Project } from "../../project/project.ts";
import { polyfillsFor } from "./built-ins.ts";
import type { Inputs } from "./inputs.ts";
import { ownImportTarget } from "./own-imports.ts";
import { type Package, type Packages, splitSpecifier } from "./packages.ts";

/** What this stage works with. */
export interface Resolving {
  project: Project;
  inputs: Inputs;
  packages: Packages;
  resolver: Resolver;
}

export type NodeEnv = "production" | "development";
export type ImportKind = "import" | "require" | "style";

/** What decides between the builds that a package offers. */
export interface Conditions {
  nodeEnv: NodeEnv;
  isWorker: boolean;
  /** Whether everyone gets the CommonJS build of the package in this folder. */
  usesCommonJs(folder: string): boolean;
}

export type Resolution =
  /** `required` is the folder of a package whose CommonJS build this `require` would rather have. */
  | { kind: "file"; file: string; required?: string }
  /** Switched off by a `browser` map or an alias. */
  | { kind: "empty" }
  /** `within` is the package, if that much was found. */
  | { kind: "missing"; specifier: string; within?: Pick<Package, "name" | "version"> };

const EXTENSIONS = [".js", ".mjs", ".cjs", ".json", ".ts", ".tsx", ".jsx", ".css"];

/** Ways to read a package.json. Where one finds nothing, the next is tried. */
const RESOLVE_PRESETS = {
  import: { conditions: ["import"], mainFields: ["browser", "module", "main"] },
  require: { conditions: ["require"], mainFields: ["browser", "main", "module"] },
  style: { conditions: ["style"], mainFields: ["style"] },
  anything: {
    conditions: ["style", "import", "require", "node"],
    mainFields: ["style", "unpkg", "jsdelivr"],
  },
};
type Preset = keyof typeof RESOLVE_PRESETS;

/** Old packages require "jQuery", which their authors' disks took for "jquery". */
function caseVariantsOf(specifier: string): string[] {
  if (/\?(url|raw|inline|worker)\b/.test(specifier)) return []; // Another bundler's syntax.
  return /^[\w.-]+$/.test(specifier) && isBare(specifier)
    ? [...new Set([specifier, specifier.toLowerCase()])]
    : [specifier];
}

export class Resolver {
  readonly conditions: Conditions;
  #project: Project;
  #inputs: Inputs;
  #packages: Packages;
  #base?: ResolverFactory;
  #resolvers = new Map<string, ResolverFactory>();

  constructor({ project, inputs, packages }: Omit<Resolving, "resolver">, conditions: Conditions) {
    this.#project = project;
    this.#inputs = inputs;
    this.#packages = packages;
    this.conditions = conditions;
  }

  resolve(written: string, importer: string, kind: ImportKind = "import"): Resolution {
    const aliased = this.#alias(written);
    if (aliased === false) return { kind: "empty" };
    const from = aliased === undefined ? importer : manifestFileOf(this.#project);
    const [target, folder] = this.#inMode(aliased ?? written, from) ?? [
      aliased ?? written,
      path.dirname(from),
    ];
    if (target === false) return { kind: "missing", specifier: written };
    const specifier = target.replace(/^node:/, "");
    const isNodes = isBuiltin(target);

    // The importer's `browser` map comes first, and may name any of them.
    for (const candidate of isNodes ? polyfillsFor(specifier) : caseVariantsOf(specifier)) {
      const found =
        this.#resolveIn(folder, candidate, kind) ??
        (isNodes ? this.#resolveIn(this.#project.root, candidate, kind) : undefined);
      if (found) return found;
    }
    const within = isNodes ? undefined : this.#packageOf(specifier, folder);
    const owner = isBare(specifier) ? within : this.#packages.ownerOf(importer);
    const place = within
      ? path.join(within.folder, splitSpecifier(specifier)[1])
      : path.join(folder, specifier);
    if (owner) this.#inputs.notePlace(place, owner.folder);
    return {
      kind: "missing",
      specifier: isBare(target) ? target : (aliased ?? written),
      within: within && { name: within.name, version: within.version },
    };
  }

  /** The file behind a specifier, if there is one. */
  fileOf(specifier: string, importer: string, kind?: ImportKind): string | undefined {
    const found = this.resolve(specifier, importer, kind);
    return found.kind === "file" ? found.file : undefined;
  }

  /** An entry with no target for the mode, and no default, is left to mean what it does with no mode. */
  #inMode(specifier: string, importer: string): ReturnType<typeof ownImportTarget> {
    const { mode } = this.#project;
    if (!mode || !specifier.startsWith("#") || this.#packages.ownerOf(importer)) return;
    const conditions = this.conditions.isWorker ? [mode, "worker"] : [mode];
    return ownImportTarget(this.#project, specifier, importer, conditions);
  }

  #alias(specifier: string): string | false | undefined {
    const { alias } = this.#project.settings;
    const keys = Object.keys(alias).filter((key) =>
      `${specifier.replace(/^node:/, "")}/`.startsWith(`${key}/`),
    );
    const key = keys.sort((a, b) => b.length - a.length)[0];
    return key === undefined
      ? undefined
      : alias[key] && alias[key] + specifier.replace(/^node:/, "").slice(key.length);
  }

  #packageOf(specifier: string, folder: string): Package | undefined {
    const isName = isBare(specifier) && /^[\w@]/.test(specifier);
    return isName ? this.#packages.find(splitSpecifier(specifier)[0], folder) : undefined;
  }

  #resolveIn(folder: string, specifier: string, kind: ImportKind): Resolution | undefined {
    const pkg = this.#packageOf(specifier, folder);
    const attempt = (preset: Preset): Resolution | undefined => this.#attempt(preset, folder, specifier, pkg);
    const owner = pkg ?? this.#packages.ownerOf(path.join(folder, "_"));
    const sheet = kind === "style" ? attempt("style") : undefined;
    if (sheet?.kind === "file" && sheet.file.endsWith(".css")) return sheet;
    const usesCommonJs = owner !== undefined && this.conditions.usesCommonJs(owner.folder);
    const found =
      attempt(usesCommonJs ? "require" : "import") ??
      attempt(usesCommonJs ? "import" : "require") ??
      attempt("anything");
    if (!found) return pkg && this.#byPath(pkg, splitSpecifier(specifier)[1]);

    if (kind === "require" && owner && !usesCommonJs && found.kind === "file") {
      const twin = attempt("require");
      if (twin?.kind === "file" && twin.file !== found.file) return { ...found, required: owner.folder };
    }
    return found;
  }

  #attempt(preset: Preset, folder: string, specifier: string, pkg?: Package): Resolution | undefined {
    const isLinked = pkg !== undefined && !isInNodeModules(pkg.folder);
    const resolver = this.#resolverFor(preset, isLinked);
    let result = resolver.sync(folder, specifier);
    // A workspace that node_modules lacks, or holds only a copy of, can still name itself.
    const isCopy = (file: string): boolean =>
      isInside(path.join(this.#project.root, "node_modules", pkg!.name), file);
    if (isLinked && (!result.path || isCopy(result.path))) result = resolver.sync(pkg.folder, specifier);
    if (result.error?.startsWith("Path is ignored")) return { kind: "empty" };
    // The resolver hands back a query, and escapes a # in the path.
    return result.path
      ? { kind: "file", file: result.path.replace(/\?[^\\/]*$/, "").replaceAll("\0#", "#") }
      : undefined;
  }

  /** A file that `exports` hides, or the one script of a package that names no entry. */
  #byPath({ folder, name }: Package, subpath: string): Resolution | undefined {
    const short = name.replace(/^@.*\//, "");
    const stems = subpath ? [subpath] : ["index", short, `dist/${short}`, short.replace(/[.-]?js$/, "")];
    const files = stems.flatMap((stem) =>
      ["", ...EXTENSIONS].map((extension) => path.join(folder, stem + extension)),
    );
    const file = files.find((each) => isInside(folder, each) && isFile(each));
    return file ? { kind: "file", file: fs.realpathSync(file) } : undefined;
  }

  #resolverFor(preset: Preset, isLinked: boolean): ResolverFactory {
    const key = `${preset} ${isLinked}`;
    if (!this.#resolvers.has(key)) {
      const { conditions, mainFields } = RESOLVE_PRESETS[preset];
      // The "bivy" condition lets a workspace offer its source, so that it needs no build.
      const conditionNames = [
        "browser",
        "module",
        this.conditions.nodeEnv,
        ...(this.conditions.isWorker ? ["worker"] : []),
        ...conditions,
        ...(isLinked ? ["bivy"] : []),
      ];
      const options = {
        conditionNames,
        mainFields,
        aliasFields: ["browser"],
        extensions: preset === "style" ? [".css"] : EXTENSIONS,
        nodePath: false,
      };
      // Clones share what they have read from disk.
      this.#resolvers.set(
        key,
        this.#base?.cloneWithOptions(options) ?? (this.#base = new ResolverFactory(options)),
      );
    }
    return this.#resolvers.get(key)!;
  }
}
