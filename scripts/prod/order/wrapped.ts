// esbuild makes a function of a module that is required, and of all that it leads to. Such a module runs when it is
// first called, and not where it stands in its chunk.
import { inRunOrder, type MetafileGraph } from "./import-graph.ts";

export function wrappedInputs(inputs: MetafileGraph): Set<string> {
  const all = Object.values(inputs).flatMap(({ imports }) => imports);
  const required = all.flatMap(({ kind, path }) => (kind === "require-call" ? path : []));
  return wrappedWith(inputs, required);
}

/** The inputs that are wrapped if `roots` are. */
export function wrappedWith(inputs: MetafileGraph, roots: string[]): Set<string> {
  const wrapped = new Set(roots);
  // A Set's loop also visits what is added on the way.
  for (const input of wrapped) for (const { path } of inputs[input]?.imports ?? []) wrapped.add(path);
  return wrapped;
}

/** Gives a test of whether a wrapped input is first called after another input has run. `position` is in its order. */
export function lateCallTest(
  inputs: MetafileGraph,
  position: Map<string, number>,
  chunkOf: Map<string, string>,
  wrapped: Set<string>,
): (late: string, early: string) => boolean {
  const callers = new Map<string, { caller: string; order: Map<string, number> }>();
  const seen = new Set<string>();
  for (const caller of [...position.keys()].filter((input) => !wrapped.has(input))) {
    const called = (inputs[caller]?.imports ?? [])
      .filter(({ kind, path }) => kind === "import-statement" && wrapped.has(path))
      .flatMap(({ path }) => inRunOrder(inputs, path, seen));
    if (called.length === 0) continue;
    const order = new Map(inRunOrder(inputs, caller).map((input, index) => [input, index]));
    for (const input of called) callers.set(input, { caller, order });
  }
  return (late, early) => {
    if (!callers.has(late)) return false;
    const { caller, order } = callers.get(late)!;
    const rival = callers.get(early)?.caller ?? early;
    // Within a chunk, a call stands where its import does.
    const isInPlace =
      chunkOf.get(caller) === chunkOf.get(rival) && order.get(late)! < (order.get(early) ?? -1);
    return !isInPlace && position.get(caller)! >= position.get(rival)!;
  };
}
