// Some packages have a build of their own for workers, under the "worker" condition of their `exports`.
import { Context } from "../../formats/context.ts";
import { lookupsUnchanged } from "../../formats/inspect/recorded-lookups.ts";
import type { PackageImport } from "../../formats/link/package-imports.ts";
import type { BuildCache } from "../build/build-cache.ts";
import type { Progress } from "../progress.ts";
import { buildGraph, type PackageGraph } from "./graph.ts";
import { reachedFrom } from "./vendored-package.ts";
import { workerRequests } from "./worker-requests.ts";

/**
 * Gives the imports in the project's workers those builds, if they reach any. The whole graph is made again for that,
 * so that all other packages come out the same, and share their folders with the page's.
 */
export async function withWorkerBuilds(
  context: Context,
  graph: PackageGraph,
  cache: BuildCache,
  progress: Progress,
): Promise<PackageGraph> {
  const requests = workerRequests(context.scans);
  const isInWorker = ({ request }: PackageImport): boolean => request !== undefined && requests.has(request);
  const imports = [...graph.imports].filter(([found]) => isInWorker(found));
  if (imports.length === 0) return graph;
  const worker = new Context(context.project, context.nodeEnv, { isWorker: true, outer: context.inputs });
  worker.scans.push(...context.scans);
  for (const use of context.usage.uses) worker.usage.add(use);
  worker.usage.switchRequired();

  const fileFor = (each: Context, { specifier, request }: PackageImport): string | undefined =>
    each.resolver.fileOf(specifier, request!.importer.file);
  let isAlike = imports.every(([found]) => fileFor(worker, found) === fileFor(context, found));
  for (const { build } of reachedFrom(imports.flatMap(([, entry]) => entry?.owner ?? [])))
    isAlike &&= !build || (await lookupsUnchanged(build.recordedLookups, worker.lookups));
  const own = isAlike ? undefined : await buildGraph(worker, cache, progress);
  context.inputs.adopt(worker.inputs.stamps);
  if (!own) return graph;

  const taken = [...own.imports].filter(([found]) => isInWorker(found));
  const reached = [...reachedFrom(taken.flatMap(([, entry]) => entry?.owner ?? []))];
  return {
    packages: [...graph.packages, ...reached],
    imports: new Map([...[...graph.imports].filter(([found]) => !isInWorker(found)), ...taken]),
    problems: [...graph.problems, ...reached.flatMap(({ build }) => build?.problem ?? [])],
  };
}
