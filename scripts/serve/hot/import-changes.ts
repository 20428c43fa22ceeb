// What it means that a save has added, removed or moved imports.
import type { ModuleGraph } from "./graph.ts";
import { entriesOf, type Loaded, loadOrder } from "./load-order.ts";
import type { Save } from "./safety.ts";
import { loadEffectsOf } from "./side-effects.ts";

export interface ImportChanges {
  /** Modules that nothing leads to any more. */
  unused: Set<string>;
  /** For each entry that has gained a stylesheet, all of its sheets in their order. */
  sheetOrders: string[][];
}

export function compareImports({
  before,
  after,
  files,
  unused,
}: Save): ImportChanges | { file: string; reason: string } {
  const importsIn = (graph: ModuleGraph, file: string): string => {
    const { record, links } = graph.modules.get(file)!;
    return JSON.stringify([
      record.imports.map(({ specifier, names }) => [specifier, names.length > 0]),
      [...links.values()],
    ]);
  };
  const file = files.find((each) => importsIn(before, each) !== importsIn(after, each));
  if (!file) return { unused, sheetOrders: [] };

  const changes: ImportChanges = { unused: new Set(after.modules.keys()), sheetOrders: [] };
  for (const entry of entriesOf(before, unused)) {
    const [old, next] = [loadOrder(before, entry), loadOrder(after, entry)];
    for (const each of next) changes.unused.delete(each);
    if (old.join() === next.join()) continue;
    const [had, has] = [new Set(old), new Set(next)];
    const isOwnSheet = (name: Loaded): boolean => name.endsWith(".css") && after.importersOf(name).length > 0;
    const isNewSheet = (name: Loaded): boolean => isOwnSheet(name) && !had.has(name);
    const [effects, nextEffects] = [
      old.filter((name) => hasEffects(before, name, !has.has(name))),
      next.filter((name) => hasEffects(had.has(name) ? before : after, name, false) && !isNewSheet(name)),
    ];
    // Stylesheets have an order among themselves, and so have scripts.
    const inOrder = (names: Loaded[]): string =>
      names.toSorted((a, b) => +a.endsWith(".css") - +b.endsWith(".css")).join();
    if (inOrder(effects) !== inOrder(nextEffects))
      return { file, reason: "has changed which stylesheets or side effects are imported, or their order" };
    if (readsTooEarly(after, next))
      return { file, reason: "has an import cycle that changes what loads first" };
    if (next.some(isNewSheet)) changes.sheetOrders.push(next.filter(isOwnSheet));
  }
  return changes;
}

/** Calls of packages are watched only when a module runs again, so those of one that `isDropped` count as effects. */
function hasEffects(graph: ModuleGraph, name: Loaded, isDropped: boolean): boolean {
  const statements = graph.modules.get(name)?.topLevel.statements;
  const effects = statements?.map((each) => loadEffectsOf(graph, each));
  return (
    !effects || effects.some(({ hasSideEffect, opaque }) => hasSideEffect || (isDropped && opaque.size > 0))
  );
}

/** Whether a newly opened page would run a module before one whose value it needs. */
function readsTooEarly(graph: ModuleGraph, order: Loaded[]): boolean {
  const places = new Map(order.map((name, at) => [name, at]));
  return order.some((name, at) =>
    graph.modules
      .get(name)
      ?.topLevel.statements.some((statement) =>
        [...loadEffectsOf(graph, statement).reads].some(
          ({ file, node }) => places.get(file)! > at && node.type !== "FunctionDeclaration",
        ),
      ),
  );
}
