// Questions about the inputs or the outputs of a metafile.
import path from "node:path";
import type { ImportKind, Metafile } from "esbuild";
import { isFile } from "../../base/files.ts";
import { postOrder } from "../../base/graph.ts";

/** What each module imports, in the order of its source. */
export type ImportGraph = Map<string, string[]>;

/** Starts the specifier by which generated code imports a page's script. */
export const PAGE_SCRIPT = "bivy:page:";

/** The file of an input, and any query with which it was imported. */
export function splitInput(root: string, input: string): { path: string; suffix?: string } {
  const [whole, suffix] = [path.resolve(root, input), /[?#][^/]*$/.exec(input)?.[0]];
  return suffix && !isFile(whole) ? { path: whole.slice(0, -suffix.length), suffix } : { path: whole };
}

/** The imports of these `kinds`, but for those that the build itself added. */
export function graphOf(
  modules: Metafile["inputs" | "outputs"],
  kinds: ImportKind[] = ["import-statement"],
): ImportGraph {
  const isWritten = (each: Metafile["inputs"][string]["imports"][number]): boolean =>
    kinds.includes(each.kind) && !each.external && !each.original?.startsWith(PAGE_SCRIPT);
  return new Map(
    Object.keys(modules).map((name) => [
      name,
      (modules as Metafile["inputs"])[name]!.imports.filter(isWritten).map((each) => each.path),
    ]),
  );
}

/** What loads with `starts`, in the order in which it runs. It passes over what is `seen`, and adds to that. */
export function inRunOrder(graph: ImportGraph, starts: string[], seen?: Set<string>): string[] {
  return postOrder(starts, (name) => graph.get(name) ?? [], seen);
}

export function reversed(graph: ImportGraph): ImportGraph {
  const importers: ImportGraph = new Map([...graph.keys()].map((name) => [name, []]));
  for (const [name, imports] of graph) for (const each of imports) importers.get(each)?.push(name);
  return importers;
}

/** The groups of modules that import each other, by Kosaraju's algorithm. */
export function cyclesIn(graph: ImportGraph): string[][] {
  const [importers, seen] = [reversed(graph), new Set<string>()];
  return inRunOrder(graph, [...graph.keys()])
    .reverse()
    .map((name) => inRunOrder(importers, [name], seen))
    .filter((group) => group.length > 1);
}
