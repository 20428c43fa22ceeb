// Which modules a page loads, and in what order. What a module has done as it loaded cannot be undone or moved.
import { postOrder, reachable } from "../../base/graph.ts";
import { isSideEffectImport } from "../../js/references.ts";
import type { ModuleGraph } from "./graph.ts";

/** A module, a stylesheet, or the specifier of a package that is imported for its effect. */
export type Loaded = string;

/** What `entry` loads at once, in the order in which it runs. Then the same for each `import()` that has been taken. */
export function loadOrder(graph: ModuleGraph, entry: string): Loaded[] {
  const starts = [entry];
  return postOrder(starts, (name) => {
    const { record, links = [] } = graph.modules.get(name) ?? {};
    const known = new Set(record?.specifiers);
    for (const [specifier, files] of links)
      if (!known.has(specifier)) starts.push(...files.filter((file) => graph.modules.has(file)));
    return staticImportsOf(graph, name);
  });
}

function staticImportsOf(graph: ModuleGraph, name: Loaded): Loaded[] {
  const module = graph.modules.get(name);
  return (module?.record.imports ?? []).flatMap(
    (each) => module!.links.get(each.specifier) ?? (isSideEffectImport(each) ? each.specifier : []),
  );
}

/** The modules that nothing imports, and one of each cycle that nothing else leads into. */
export function entriesOf(graph: ModuleGraph, unused: Set<string>): string[] {
  const files = [...graph.modules.keys()].filter((file) => !unused.has(file));
  const isImported = (file: string): boolean => graph.importersOf(file).some((each) => !unused.has(each));
  const reached = new Set<Loaded>();
  return [...files.filter((file) => !isImported(file)), ...files].filter((file) => {
    if (reached.has(file)) return false;
    for (const each of loadOrder(graph, file)) reached.add(each);
    return true;
  });
}

/** Whether `file` imports `other` as it loads, by any path. */
export function dependsOn(graph: ModuleGraph, file: string, other: string): boolean {
  return reachable([file], (each) => staticImportsOf(graph, each)).has(other);
}
