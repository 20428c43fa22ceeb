// A package is best built after all that import it, since they say which of its entries and names are needed.
import { Inputs } from "../../formats/resolve/inputs.ts";
import { dependsOn, type Package, Packages } from "../../formats/resolve/packages.ts";
import type { Project } from "../../project/project.ts";

/** Goes by what manifests declare. Where that is wrong, a package is built twice, and comes out the same. */
export class BuildOrder {
  #packages: Packages;
  #reach = new Map<string, Set<string>>();

  constructor(project: Project) {
    // A mere look must install nothing, and must not count among what the output depends on.
    const manifest = { ...project.manifest, devDependencies: {} };
    this.#packages = new Packages({ ...project, manifest }, new Inputs());
  }

  /** Those of `waiting` that no other of them depends on, and those that depend on each other. */
  firstOf<T extends { pkg: Package }>(waiting: T[]): T[] {
    const reaches = new Map(waiting.map(({ pkg }) => [pkg.folder, this.#reachOf(pkg)]));
    const below = new Set<string>();
    for (const [top, reach] of reaches)
      for (const folder of reach) if (reaches.get(folder)?.has(top) === false) below.add(folder);
    return waiting.filter(({ pkg }) => !below.has(pkg.folder));
  }

  #reachOf(start: Package): Set<string> {
    if (!this.#reach.has(start.folder)) {
      const reached = new Set([start]);
      for (const pkg of reached) for (const found of this.#dependenciesOf(pkg)) reached.add(found);
      this.#reach.set(start.folder, new Set([...reached].map(({ folder }) => folder)));
    }
    return this.#reach.get(start.folder)!;
  }

  #dependenciesOf({ manifest, folder }: Package): Package[] {
    try {
      return dependsOn(manifest).flatMap((name) => this.#packages.find(name, folder) ?? []);
    } catch {
      return []; // A broken manifest is reported if its package is imported.
    }
  }
}
