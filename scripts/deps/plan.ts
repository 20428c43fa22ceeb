// Works out all that vendor/ and the pages' import maps should hold. It writes nothing but the cache.
import { withLightJit } from "../base/light-jit.ts";
import { throwAll } from "../base/problem.ts";
import type { Context } from "../formats/context.ts";
import { unknownInSideEffects } from "../formats/inspect/exports/side-effects.ts";
import { addDjangoPlaceholders } from "../pages/django-placeholders.ts";
import { hasFragments } from "../project/project.ts";
import type { BlockContent } from "./block/block.ts";
import { blockFor } from "./block/page-map.ts";
import { BuildCache } from "./build/build-cache.ts";
import { absentNames, brokenLinks } from "./graph/absent-names.ts";
import { describePackage, type PackageSummary } from "./graph/describe.ts";
import { buildGraph, type PackageGraph } from "./graph/graph.ts";
import { privateCopies } from "./graph/private-copies.ts";
import { unshippedFiles } from "./graph/unshipped-files.ts";
import { withWorkerBuilds } from "./graph/worker-builds.ts";
import { Progress } from "./progress.ts";
import { type Folder, link } from "./write/link.ts";
import { loaderFolder } from "./write/loader-folder.ts";

export interface Plan {
  folders: Folder[];
  /** By page name. */
  blocks: Record<string, BlockContent>;
  packages: PackageSummary[];
  /** The hashes that a Content-Security-Policy must list. */
  inlineScripts: string[];
  /** For each package file that can be imported, its path under vendor/. */
  vendored: Record<string, string>;
}

interface Options {
  /** Build every package again. */
  force?: boolean;
  /** Found in the project's own files. They are thrown along with those of its packages. */
  problems?: string[];
}

/** `context` has scanned the pages, and gains the warnings. */
export async function makePlan(context: Context, { force, problems = [] }: Options = {}): Promise<Plan> {
  const needsLoader = context.scans.some((scan) => scan.needsLoader);
  const [{ packages, imports }, loader] = await Promise.all([
    withLightJit(() => checkedGraph(context, new BuildCache(context, force), problems)),
    loaderFolder(needsLoader),
  ]);
  const linked = link(context.inputs, packages);
  // Two copies of a package that come out the same share a folder.
  const distinct = [...new Map(packages.map((each) => [linked.get(each)!.name, each])).values()];
  const blocks = context.scans.map((scan) => [
    scan.page.name,
    blockFor(context, scan, imports, linked, loader),
  ]);
  // A page's builds come before its workers', and win.
  const importable = packages
    .flatMap(({ entries }) => [...entries.values()])
    .filter(({ kind }) => kind === "import")
    .reverse();
  const folders = distinct.map((each) => linked.get(each)!);
  return {
    folders: [...(hasFragments(context.project) ? folders.map(withDjangoPlaceholders) : folders), loader],
    blocks: Object.fromEntries(blocks),
    packages: distinct.map(describePackage),
    inlineScripts: distinct.flatMap(({ build }) => build?.inlineScripts ?? []),
    vendored: Object.fromEntries(
      importable.map(({ file, owner, output }) => [file, `${linked.get(owner)!.name}/${output}`]),
    ),
  };
}

const withDjangoPlaceholders = (folder: Folder): Folder => ({
  name: folder.name,
  get files() {
    return addDjangoPlaceholders(folder.files);
  },
});

async function checkedGraph(context: Context, cache: BuildCache, problems: string[]): Promise<PackageGraph> {
  const progress = new Progress();
  try {
    const graph = await withWorkerBuilds(
      context,
      await buildGraph(context, cache, progress),
      cache,
      progress,
    );
    throwAll([
      ...problems,
      ...graph.problems,
      ...[...graph.imports].flatMap(([found, entry]) => (entry ? absentNames(context, found, entry) : [])),
      ...graph.packages.flatMap((each) => brokenLinks(context, each)),
    ]);
    const warnings = graph.packages.flatMap(({ build }) => build?.warnings ?? []);
    for (const warning of [
      ...warnings,
      ...privateCopies(context.inputs, graph),
      ...unshippedFiles(graph, context.scans),
      ...unknownInSideEffects(
        context,
        graph.packages.map(({ pkg }) => pkg),
      ),
    ])
      context.warnings.add(warning);
    return graph;
  } finally {
    progress.close();
    cache.save(context);
  }
}
