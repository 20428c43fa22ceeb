// Walks over the loader's modules. None recurses, as a chain of imports may be thousands long.

type Targets<T> = (node: T) => T[];

/** All that `start` reaches, in the order that modules run: each after its imports, but for those that close a cycle. */
export function postOrder<T>(start: T, targetsOf: Targets<T>): T[] {
  const order: T[] = [];
  const seen = new Set([start]);
  const stack = [{ node: start, rest: targetsOf(start).values() }];
  while (stack.length > 0) {
    const { done, value } = stack.at(-1)!.rest.next();
    if (done) order.push(stack.pop()!.node);
    else if (!seen.has(value)) {
      seen.add(value);
      stack.push({ node: value, rest: targetsOf(value).values() });
    }
  }
  return order;
}

/** Those of `nodes` that pass a test, or that import one which does, however indirectly. */
export function withImporters<T>(nodes: T[], targetsOf: Targets<T>, test: (node: T) => boolean): Set<T> {
  const importers = new Map(nodes.map((node): [T, T[]] => [node, []]));
  for (const node of nodes) for (const target of targetsOf(node)) importers.get(target)?.push(node);
  // A Set's loop also visits what is added on the way.
  const found = new Set(nodes.filter(test));
  for (const node of found) for (const importer of importers.get(node)!) found.add(importer);
  return found;
}
