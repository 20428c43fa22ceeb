import { reachable } from "../base/graph.ts";
import type { Module, Scan } from "./module.ts";

/** The own modules at `files`, and all that they import, at once or later. */
export function reachableFrom({ modules }: Pick<Scan, "modules">, files: string[]): Set<Module> {
  const modulesAt = (each: string[]): Module[] => each.flatMap((file) => modules.get(file) ?? []);
  return reachable(modulesAt(files), (module) => modulesAt(filesImportedBy(module)));
}

/** At once or later. */
export function filesImportedBy({ targets, lazyTargets }: Module): string[] {
  const lazy = [...lazyTargets].flatMap(([{ kind }, files]) => (kind === "dynamic" ? files : []));
  return [...targets.values(), ...lazy];
}

/** The own files that a module locates by URL, as it does a worker. */
export function filesNamedByUrl({ lazyTargets }: Module): string[] {
  return [...lazyTargets].flatMap(([{ kind }, files]) => (kind === "dynamic" ? [] : files));
}
