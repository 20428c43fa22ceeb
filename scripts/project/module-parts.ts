import type { Module, Scan } from "./module.ts";

/** The own modules at `files`, and all that they import, at once or later. */
export function reachableFrom({ modules }: Pick<Scan, "modules">, files: string[]): Set<Module> {
  const modulesAt = (each: string[]): Module[] => each.flatMap((file) => modules.get(file) ?? []);
  // A Set's loop also visits what is added on the way.
  const reached = new Set(modulesAt(files));
  for (const { targets, laterTargets } of reached) {
    const lazy = [...laterTargets].flatMap(([{ kind }, each]) => (kind === "dynamic" ? each : []));
    for (const part of modulesAt([...targets.values(), ...lazy])) reached.add(part);
  }
  return reached;
}

/** The own files that a module locates by URL, as it does a worker. */
export function filesNamedByUrl({ laterTargets }: Module): string[] {
  return [...laterTargets].flatMap(([{ kind }, files]) => (kind === "dynamic" ? [] : files));
}
