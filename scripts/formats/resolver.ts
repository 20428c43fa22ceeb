// Finds the file behind a specifier, as a browser build should.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { ResolverFactory } from "oxc-resolver";
import { isFile } from "../project/files.ts";
import { isBare, isInside } from "../project/paths.ts";
import type { Project } from "../project/project.ts";
import { standInsFor } from "./built-ins.ts";
import { type Package, type Packages, splitSpecifier } from "./packages.ts";

export type Resolution =
  | { kind: "file"; file: string }
  /** Switched off by a `browser` map or an alias. */
  | { kind: "empty" }
  /** `within` is the package, if that much was found. */
  | { kind: "missing"; specifier: string; within?: Package };

const EXTENSIONS = [".js", ".mjs", ".cjs", ".json", ".ts", ".css"];

/** Ways to read a package.json. Where one finds nothing, the next is tried. */
const FLAVOURS = {
  import: { conditions: ["import"], mainFields: ["browser", "module", "main"] },
  require: { conditions: ["require"], mainFields: ["browser", "main", "module"] },
  anything: {
    conditions: ["style", "import", "require", "node"],
    mainFields: ["style", "unpkg", "jsdelivr"],
  },
};
type Flavour = keyof typeof FLAVOURS;

/** Old packages require "jQuery", which their authors' disks took for "jquery". */
function spellingsOf(specifier: string): string[] {
  if (/\?(url|raw|inline|worker)\b/.test(specifier)) return []; // Another bundler's syntax.
  return /^[\w.-]+$/.test(specifier) && isBare(specifier)
    ? [...new Set([specifier, specifier.toLowerCase()])]
    : [specifier];
}

export class Resolver {
  #project: Project;
  #packages: Packages;
  #base = new ResolverFactory();
  #resolvers = new Map<string, ResolverFactory>();
  /** Packages with two builds, of which everyone gets the CommonJS one, because somebody requires it. */
  #required = new Set<Package>();
  #newlyRequired = new Set<Package>();

  constructor(project: Project, packages: Packages) {
    this.#project = project;
    this.#packages = packages;
  }

  resolve(written: string, importer: string, isRequire = false): Resolution {
    const aliased = this.#alias(written);
    if (aliased === false) return { kind: "empty" };
    const specifier = (aliased ?? written).replace(/^node:/, "");
    const folder = aliased === undefined ? path.dirname(importer) : this.#project.root;
    const isNodes = isBuiltin(aliased ?? written);

    // The importer's `browser` map comes first, and may name any of them.
    for (const candidate of isNodes ? standInsFor(specifier) : spellingsOf(specifier)) {
      const found =
        this.#resolveIn(folder, candidate, isRequire) ??
        (isNodes ? this.#resolveIn(this.#project.root, candidate, isRequire) : undefined);
      if (found) return found;
    }
    return {
      kind: "missing",
      specifier: aliased ?? written,
      within: isNodes ? undefined : this.#packageOf(specifier, folder),
    };
  }

  /** The file behind a specifier, if there is one. */
  fileOf(specifier: string, importer: string): string | undefined {
    const found = this.resolve(specifier, importer);
    return found.kind === "file" ? found.file : undefined;
  }

  /** Applies what the last build showed about packages with two builds, and gives those that have switched. */
  learn(): Package[] {
    const switched = [...this.#newlyRequired];
    for (const each of switched) this.#required.add(each);
    this.#newlyRequired.clear();
    return switched;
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

  #resolveIn(folder: string, specifier: string, isRequire: boolean): Resolution | undefined {
    const pkg = this.#packageOf(specifier, folder);
    const attempt = (flavour: Flavour): Resolution | undefined =>
      this.#attempt(flavour, folder, specifier, pkg);
    const owner = pkg ?? this.#packages.ownerOf(path.join(folder, "_"));
    const usesCommonJs = owner !== undefined && this.#required.has(owner);
    const found =
      attempt(usesCommonJs ? "require" : "import") ??
      attempt(usesCommonJs ? "import" : "require") ??
      attempt("anything");
    if (!found) return pkg && this.#byPath(pkg, splitSpecifier(specifier)[1]);

    if (isRequire && owner && !usesCommonJs && found.kind === "file") {
      const twin = attempt("require");
      if (twin?.kind === "file" && twin.file !== found.file) this.#newlyRequired.add(owner);
    }
    return found;
  }

  #attempt(flavour: Flavour, folder: string, specifier: string, pkg?: Package): Resolution | undefined {
    const isLinked = pkg !== undefined && !pkg.folder.split(path.sep).includes("node_modules");
    const resolver = this.#resolverFor(flavour, isLinked);
    let result = resolver.sync(folder, specifier);
    // A workspace that is not linked into node_modules can still name itself.
    if (!result.path && isLinked) result = resolver.sync(pkg.folder, specifier);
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

  #resolverFor(flavour: Flavour, isLinked: boolean): ResolverFactory {
    const key = `${flavour} ${isLinked}`;
    if (!this.#resolvers.has(key)) {
      const { conditions, mainFields } = FLAVOURS[flavour];
      // The "bivy" condition lets a workspace offer its source, so that it needs no build.
      const conditionNames = [
        "browser",
        "module",
        "production",
        ...conditions,
        ...(isLinked ? ["bivy"] : []),
      ];
      const options = {
        conditionNames,
        mainFields,
        aliasFields: ["browser"],
        extensions: EXTENSIONS,
        nodePath: false,
      };
      this.#resolvers.set(key, this.#base.cloneWithOptions(options));
    }
    return this.#resolvers.get(key)!;
  }
}
