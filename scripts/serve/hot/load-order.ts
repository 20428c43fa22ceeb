// Which modules a page loads, and in what order. What a module has done as it loaded cannot be undone or moved.
import { isSideEffectImport } from "../../js/references.ts";
import type { HotModule, ModuleGraph } from "./graph.ts";

/** A module, a stylesheet, or the specifier of a package that is imported for its effect. */
export type Loaded = string;

/** What `entry` loads at once, in the order in which it runs. Then the same for each `import()` that has been taken. */
export function loadOrder(graph: ModuleGraph, entry: string): Loaded[] {
  const order: Loaded[] = [];
  const seen = new Set<Loaded>();
  const starts = [entry];
  for (const start of starts) {
    const stack: [Loaded, isDone: boolean][] = [[start, false]];
    for (let next; (next = stack.pop());) {
      const [name, isDone] = next;
      const module = graph.modules.get(name);
      if (isDone) order.push(name);
      if (isDone || seen.size === seen.add(name).size) continue;
      stack.push([name, true]);
      if (!module) continue;
      for (const each of staticImportsOf(module).reverse()) stack.push([each, false]);
      const known = new Set(module.record.specifiers);
      for (const [specifier, files] of module.links)
        if (!known.has(specifier)) starts.push(...files.filter((file) => graph.modules.has(file)));
    }
  }
  return order;
}

export function staticImportsOf({ record, links }: HotModule): Loaded[] {
  return record.imports.flatMap(
    (each) => links.get(each.specifier) ?? (isSideEffectImport(each) ? each.specifier : []),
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
  const found = new Set([file]);
  for (const each of found)
    for (const next of graph.modules.has(each) ? staticImportsOf(graph.modules.get(each)!) : [])
      found.add(next);
  return found.has(other);
}
