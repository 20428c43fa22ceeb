// Questions about the inputs or the outputs of a metafile.
export type MetafileGraph = Record<string, { imports: { path: string; kind: string; external?: boolean }[] }>;

/** What loads with `start`, in the order in which it runs. */
export function inRunOrder(graph: MetafileGraph, start: string, seen: Set<string> = new Set()): string[] {
  if (seen.has(start) || !graph[start]) return [];
  seen.add(start);
  const statics = graph[start].imports.filter(
    ({ kind, external }) => kind === "import-statement" && !external,
  );
  return [...statics.flatMap(({ path }) => inRunOrder(graph, path, seen)), start];
}

export function isInCycle(graph: MetafileGraph, name: string): boolean {
  const seen = new Set<string>();
  return graph[name]!.imports.some(
    ({ kind, path }) => kind === "import-statement" && inRunOrder(graph, path, seen).includes(name),
  );
}
