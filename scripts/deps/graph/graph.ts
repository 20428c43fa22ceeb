// Follows the project's imports from package to package, and has each one built.
import { setImmediate } from "node:timers/promises";
import { concurrencyLimit } from "../../base/concurrency-limit.ts";
import { sortedByKey } from "../../base/sorted.ts";
import type { Context } from "../../formats/context.ts";
import { assetsNeededBy } from "../../formats/convert/located-files.ts";
import { FROM_USAGE, lookupsUnchanged } from "../../formats/inspect/recorded-lookups.ts";
import { type PackageImport, packageImports } from "../../formats/link/package-imports.ts";
import { dependsOn, type Package } from "../../formats/resolve/packages.ts";
import type { BuildCache } from "../build/build-cache.ts";
import type { Progress } from "../progress.ts";
import { hasUnknownImporters, isTrimming } from "../trim.ts";
import { BuildOrder } from "./build-order.ts";
import { nameEntries, placeOfCopy } from "./names.ts";
import type { Build, Entry, EntryPoint, PackageId, VendoredPackage } from "./vendored-package.ts";

/** Concurrent builds per queue. esbuild bundles one while Node prepares another; more would only take memory. */
const BUILDS_AT_ONCE = 3;

/** Nothing is expected to wait for the build of a package that declares no dependency. */
const isLeaf = ({ pkg }: VendoredPackage): boolean => dependsOn(pkg.manifest).length === 0;

export interface PackageGraph {
  packages: VendoredPackage[];
  /** The entry behind each of the project's imports, if it has one. */
  imports: Map<PackageImport, Entry | undefined>;
  problems: string[];
}

export async function buildGraph(
  context: Context,
  cache: BuildCache,
  progress: Progress,
): Promise<PackageGraph> {
  const order = new BuildOrder(context.project);
  for (;;) {
    const graph = await new GraphBuilder(context, cache, order, progress).run();
    if (graph) return graph;
    // A package has switched to its CommonJS build, so specifiers mean other files. Most builds will be found again.
    context.inspector.forget();
    context.warnings.clear();
  }
}

/**
 * Works in rounds, beside which the leaves are built. Results are taken in at fixed points and by a fixed order, so the
 * graph does not depend on which builds were quick, or came from the cache.
 */
class GraphBuilder {
  #context: Context;
  #cache: BuildCache;
  #order: BuildOrder;
  #progress: Progress;
  #packages = new Map<string, VendoredPackage>();
  #built = new Map<VendoredPackage, { entries: string; build: Build }>();
  #underWay = new Map<VendoredPackage, Promise<Build>>();
  #queues = { inner: concurrencyLimit(BUILDS_AT_ONCE), leaves: concurrencyLimit(BUILDS_AT_ONCE) };

  constructor(context: Context, cache: BuildCache, order: BuildOrder, progress: Progress) {
    this.#context = context;
    this.#cache = cache;
    this.#order = order;
    this.#progress = progress;
  }

  /** Gives nothing if the work must start again. */
  async run(): Promise<PackageGraph | undefined> {
    const context = this.#context;
    const problems: string[] = [];
    const mayTrim = !hasUnknownImporters(context.scans);
    const imports = new Map<PackageImport, Entry | undefined>();
    for (const found of await packageImports(context, problems))
      imports.set(found, await this.#enterImport(found, mayTrim));

    for (let waiting; (waiting = await this.#outdated()).length + this.#underWay.size > 0;) {
      this.#progress.expect(waiting.map(({ pkg }) => pkg.folder));
      const round = this.#order.firstOf(waiting);
      for (const each of round) this.#start(each);
      await this.#takeIn(round.filter((each) => !isLeaf(each)));
      if (round.length === 0 || context.usage.isSwitchDue) await this.#takeIn([...this.#underWay.keys()]);
      if (context.usage.switchRequired()) return;
    }
    const packages = sortedByKey(this.#packages).map(([, each]) => each);
    problems.push(...packages.flatMap(({ build }) => build?.problem?.split("\n\n") ?? []));
    return { packages, imports, problems };
  }

  async #enterImport(
    { as, path: file, files, request, isComputed }: PackageImport,
    mayTrim: boolean,
  ): Promise<Entry | undefined> {
    const { packages } = this.#context;
    if (as === "import" || as === "instance") {
      const isByName = mayTrim && request?.kind === "static" && !request.namespace && !isComputed;
      return this.#enter(packages.ownerOf(file)!, file, as, isByName ? request.names : undefined);
    }
    const copies = files ?? (as === "file" ? [file, ...(await assetsNeededBy(this.#context, file))] : []);
    return copies.map((each) => this.#enter(packages.ownerOf(each)!, each, "file"))[0];
  }

  /** With no `names`, the entry is needed whole. */
  #enter(pkg: Package, file: string, kind: Entry["kind"], names?: string[]): Entry {
    const owner = this.#packageOf(pkg);
    const output = placeOfCopy(this.#context.packages, pkg, file);
    const key = `${output} ${kind}`;
    if (!owner.entries.has(key)) owner.entries.set(key, { owner, file, kind, output, names: new Set() });
    const entry = owner.entries.get(key)!;
    if (!names || kind !== "import" || !isTrimming(this.#context)) entry.names = undefined;
    for (const name of names ?? []) entry.names?.add(name);
    return entry;
  }

  #packageOf({ folder, name }: PackageId): VendoredPackage {
    if (!this.#packages.has(folder))
      this.#packages.set(folder, {
        pkg: this.#context.packages.at(folder, name),
        entries: new Map(),
        links: new Map(),
      });
    return this.#packages.get(folder)!;
  }

  /** The packages that have gained an entry or a name since they were built, or were not built yet. */
  async #outdated(): Promise<VendoredPackage[]> {
    const outdated: VendoredPackage[] = [];
    for (const [, each] of sortedByKey(this.#packages)) {
      if (this.#underWay.has(each)) continue;
      const [entries, last] = [nameEntries(each), this.#built.get(each)];
      const isCurrent =
        last?.entries === JSON.stringify(entries) &&
        (await lookupsUnchanged(last.build.recordedLookups, this.#context.lookups, FROM_USAGE));
      if (entries.length > 0 && !isCurrent) outdated.push(each);
    }
    return outdated;
  }

  #start(each: VendoredPackage): void {
    const entries = nameEntries(each);
    // esbuild may be waiting for an answer, which Node hears only between tasks.
    const building = this.#queues[isLeaf(each) ? "leaves" : "inner"](() =>
      setImmediate().then(() => this.#build(each, entries)),
    );
    building.catch(() => {}); // It fails when it is taken in.
    this.#underWay.set(each, building);
  }

  async #build(each: VendoredPackage, entries: EntryPoint[]): Promise<Build> {
    const { pkg } = each;
    const build =
      (await this.#cache.find(this.#context, pkg, entries)) ??
      (await this.#cache.make(this.#context, pkg, entries));
    this.#built.set(each, { entries: JSON.stringify(entries), build });
    this.#progress.finish(pkg.folder, pkg.name);
    return build;
  }

  async #takeIn(packages: VendoredPackage[]): Promise<void> {
    const builds = await Promise.all(packages.map((each) => this.#underWay.get(each)!));
    for (const [index, each] of packages.entries()) this.#adopt(each, builds[index]!);
  }

  #adopt(each: VendoredPackage, build: Build): void {
    this.#underWay.delete(each);
    each.build = build;
    each.links = new Map();
    for (const use of build.uses) this.#context.usage.add(use);
    for (const need of build.needs) {
      const entry = this.#enter(this.#packageOf(need).pkg, need.file, need.kind, need.names);
      if (need.link) each.links.set(need.link, entry);
    }
    // Their licences must come along.
    for (const id of build.bundledPackages) this.#packageOf(id);
  }
}
