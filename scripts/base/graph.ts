// Walks over a graph of imports. None recurses, as a chain may be thousands long. Runs in Node and in the browser.

type Targets<T> = (node: T) => Iterable<T>;

/** `starts`, and all that they lead to. */
export function reachable<T>(starts: Iterable<T>, targetsOf: Targets<T>): Set<T> {
  // A Set's loop also visits what is added on the way.
  const found = new Set(starts);
  for (const node of found) for (const target of targetsOf(node)) found.add(target);
  return found;
}

/**
 * The same in the order in which modules run: each after its imports, but for those that close a cycle. It passes over
 * what is `seen`, and adds to that.
 */
export function postOrder<T>(starts: Iterable<T>, targetsOf: Targets<T>, seen: Set<T> = new Set()): T[] {
  const order: T[] = [];
  const path: T[] = [];
  const stack = [starts[Symbol.iterator]()];
  for (let top; (top = stack.at(-1));) {
    const { done, value } = top.next();
    if (done) {
      stack.pop();
      if (path.length > 0) order.push(path.pop()!);
    } else if (!seen.has(value)) {
      seen.add(value);
      path.push(value);
      stack.push(targetsOf(value)[Symbol.iterator]());
    }
  }
  return order;
}

/** Those of `nodes` that pass a test, or that import one which does, however indirectly. */
export function withImporters<T>(nodes: T[], targetsOf: Targets<T>, test: (node: T) => boolean): Set<T> {
  const importers = new Map(nodes.map((node): [T, T[]] => [node, []]));
  for (const node of nodes) for (const target of targetsOf(node)) importers.get(target)?.push(node);
  return reachable(nodes.filter(test), (node) => importers.get(node)!);
}
