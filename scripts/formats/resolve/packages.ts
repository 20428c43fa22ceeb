import fs from "node:fs";
import path from "node:path";
import { isFolder } from "../../base/files.ts";
import { isInside, relative } from "../../base/paths.ts";
import { installIfLeftOut } from "../../bootstrap/install.js";
import { type Manifest, type Project, readManifest } from "../../project/project.ts";
import { workspacesOf } from "../../project/workspaces.ts";
import type { Inputs } from "./inputs.ts";

/** One installed copy of a package. `folder` is its real path, so links to it are the same package. */
export interface Package {
  folder: string;
  name: string;
  version: string;
  manifest: Manifest;
}

/** In the path of an installed file, the folder of its package and the name of that. */
export const PACKAGE_FOLDER: RegExp = /^(.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+))[\\/]/;

export const labelOf = ({ name, version }: Pick<Package, "name" | "version">): string => `${name}@${version}`;

/** "@scope/name/sub/path" gives ["@scope/name", "/sub/path"]. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const name = /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];
  return [name, specifier.slice(name.length)];
}

export function dependsOn({ dependencies, peerDependencies, optionalDependencies }: Manifest): string[] {
  return Object.keys({ ...peerDependencies, ...dependencies, ...optionalDependencies });
}

/** Each package's build has a `Packages` of its own, and some manifests are large. */
const manifests = new Map<string, [stamp: string, manifest: Manifest]>();

export class Packages {
  #project: Project;
  #workspaces?: string[];
  #inputs: Inputs;
  #byFolder = new Map<string, Package>();
  #found = new Map<string, Package | undefined>();
  #owners = new Map<string, Package>();
  #scopes = new Map<string, string>();
  #types = new Map<string, string | undefined>();

  constructor(project: Project, inputs: Inputs) {
    this.#project = project;
    this.#inputs = inputs;
  }

  /** The package that `name` means in `folder`. */
  find(name: string, folder: string): Package | undefined {
    const key = `${folder} ${name}`;
    if (!this.#found.has(key)) {
      const { dependencies, devDependencies } = folder === this.#project.root ? this.#project.manifest : {};
      if (devDependencies?.[name]) installIfLeftOut(folder, name);
      // Yarn 1 installs a folder as a copy, which later edits would not reach.
      const spec = devDependencies?.[name] ?? dependencies?.[name];
      const original = `${spec}`.startsWith("file:") ? this.#workspace(name) : undefined;
      const place = path.join(folder, "node_modules", name);
      const isHere = !folder.endsWith(`${path.sep}node_modules`) && this.#inputs.isFolder(place);
      const above = (): Package | undefined =>
        path.dirname(folder) === folder ? this.#workspace(name) : this.find(name, path.dirname(folder));
      this.#found.set(key, original ?? (isHere ? this.at(fs.realpathSync(place), name) : above()));
    }
    return this.#found.get(key);
  }

  at(folder: string, installedAs: string = path.basename(folder)): Package {
    let found = this.#byFolder.get(folder);
    if (!found) {
      const manifest = this.#manifestIn(folder) ?? {};
      // Both end up in a folder's name, so they must not be able to leave it.
      const name = /^(@\w[\w.-]*\/)?\w[\w.-]*$/.test(`${manifest.name ?? ""}`) ? manifest.name! : installedAs;
      const version = `${manifest.version ?? "0.0.0"}`.replace(/[^\w.-]/g, "_");
      this.#byFolder.set(folder, (found = { folder, name, version, manifest }));
    }
    return found;
  }

  /** The package that a file is part of, or nothing for one of the project's own. */
  ownerOf(file: string): Package | undefined {
    const parent = file.slice(0, file.lastIndexOf(path.sep));
    const known = this.#owners.get(parent);
    if (known) return known;
    const [, folder, name] = PACKAGE_FOLDER.exec(file) ?? [];
    if (folder && !isInside(folder, this.#project.root))
      return this.#owners.set(parent, this.at(folder, name!.replace("\\", "/"))).get(parent);
    for (let above = file; above !== (above = path.dirname(above));) {
      if (this.#byFolder.has(above) || above === this.#project.root) return this.#byFolder.get(above);
    }
  }

  /** A file's name in messages and generated code: "preact@11.3.0/dist/preact.mjs", or "src/main.ts". */
  nameOf(file: string): string {
    const owner = this.ownerOf(file);
    return owner ? `${labelOf(owner)}/${relative(owner.folder, file)}` : relative(this.#project.root, file);
  }

  /** One importer that stands for all of a package's files in which bare specifiers mean the same as in `file`. */
  scopeOf(file: string): string {
    const [owner, folder] = [this.ownerOf(file), path.dirname(file)];
    if (owner && !this.#scopes.has(folder)) {
      const manifest = path.join(folder, "package.json");
      const isScope =
        folder === owner.folder ||
        this.#inputs.exists(manifest) ||
        isFolder(path.join(folder, "node_modules"));
      this.#scopes.set(folder, isScope ? manifest : this.scopeOf(folder));
    }
    return this.#scopes.get(folder) ?? file;
  }

  /** Whether Node would take a file for an ES module by its name and the nearest package.json. */
  isModuleByType(file: string): boolean {
    return (
      /\.m[jt]s$/.test(file) || (!file.endsWith(".cjs") && this.#typeIn(path.dirname(file)) === "module")
    );
  }

  #typeIn(folder: string): string | undefined {
    if (!this.#types.has(folder)) {
      const manifest = this.#manifestIn(folder);
      const isTop = path.dirname(folder) === folder || path.basename(folder) === "node_modules";
      const inherited = (): string | undefined => (isTop ? undefined : this.#typeIn(path.dirname(folder)));
      this.#types.set(folder, manifest ? manifest.type : inherited());
    }
    return this.#types.get(folder);
  }

  #manifestIn(folder: string): Manifest | undefined {
    const file = path.join(folder, "package.json");
    if (!this.#inputs.exists(file)) return;
    const stamp = this.#inputs.stamps[file]!;
    if (manifests.get(file)?.[0] !== stamp) manifests.set(file, [stamp, readManifest(file)]);
    return manifests.get(file)![1];
  }

  /** pnpm links a workspace only where it is declared as a dependency. */
  #workspace(name: string): Package | undefined {
    const folder = (this.#workspaces ??= workspacesOf(this.#project)).find(
      (each) => readManifest(path.join(each, "package.json")).name === name,
    );
    return folder ? this.at(fs.realpathSync(folder)) : undefined;
  }
}
