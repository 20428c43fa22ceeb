// esbuild puts a module into the chunk of those that the same entry points reach, and runs an entry's own chunk last,
// whatever the source says. This works out, from a first bundle, what it takes to keep the order of the source.
import type { BundledModules } from "./bundled-modules.ts";
import { inRunOrder } from "./import-graph.ts";
import type { Joins } from "./joins.ts";

/** Modules with effects that get a chunk to themselves, by way of an entry point that imports them. */
export interface Step {
  modules: string[];
  /** The page's script that has run by then. */
  after?: string;
  /** The step before it, where both are of modules that only one entry reaches. */
  previous?: Step;
}

/** All names are those of inputs. */
export interface OrderPlan {
  joins: Joins;
  /** For an entry, what must run before its other chunks do. */
  steps: Map<string, Step[]>;
  /** Modules in cycles. The order of a cycle depends on who enters it, so esbuild is made to wrap it in functions. */
  wrapped: string[];
}

export function planOrder(
  modules: BundledModules,
  scripts: string[],
  joins: Joins,
  warnings: Set<string>,
): OrderPlan {
  const plan = planSteps(modules, scripts, joins, []);
  const wrapped = modules.fragileCycles.flatMap((cycle) => {
    const member = cycle.find((input) => plan.displaced.has(input));
    const stuck = member && modules.deadlockedBy([member]);
    if (!stuck) return member ?? [];
    warnings.add(
      `${member} may run earlier in the build than its import says, because of the top-level await at ${modules.awaitBehind(stuck)}.\nMove that await into a function.`,
    );
    return [];
  });
  return wrapped.length > 0 ? planSteps(modules, scripts, joins, wrapped) : plan;
}

/** `displaced` are the modules that may end up outside their entry's own chunk. */
function planSteps(
  modules: BundledModules,
  scripts: string[],
  possible: Joins,
  wrapped: string[],
): OrderPlan & { displaced: Set<string> } {
  const isWrapped = modules.wrappedWith(wrapped);
  // To import the script from a wrapped module would wrap the whole page.
  const joins = new Map([...possible].filter(([lazy]) => !isWrapped.has(lazy)));
  // A wrapped module stands for all that it imports.
  const graph = new Map([...modules.graph].filter(([input]) => !isWrapped.has(input)));
  const started = new Map(scripts.map((script) => [script, inRunOrder(modules.graph, [script])]));
  const orderOf = (entry: string, before: string[]): string[] => {
    const done = new Set(before.flatMap((script) => started.get(script) ?? []));
    return inRunOrder(graph, [entry], done).filter((input) => modules.loadedWith(entry).has(input));
  };

  const [reached, shared] = [new Set<string>(), new Set<string>()];
  for (const entry of modules.entries)
    for (const input of orderOf(entry, [joins.get(entry) ?? ""]))
      (reached.has(input) ? shared : reached).add(input);
  const mayRunTooEarly = (input: string): boolean =>
    shared.has(input) && !isWrapped.has(input) && !modules.isInert(input);

  const steps = new Map<string, Step[]>();
  const singles = new Map<string, Step>();
  const displaced = new Set<string>();
  for (const entry of modules.entries) {
    const isScript = scripts.includes(entry);
    const order = orderOf(entry, isScript ? scripts.slice(0, scripts.indexOf(entry)) : scripts);
    // What comes after the last shared module is in the entry's own chunk, and in order.
    const last = order.findLastIndex(mayRunTooEarly);
    const list: Step[] = [];
    let open: Step | undefined, previous: Step | undefined;
    for (const [index, input] of order.entries()) {
      if (index <= last || shared.has(input)) displaced.add(input);
      const hasEffects = (): boolean =>
        (isWrapped.has(input) && modules.isOwn(input)) || modules.hasEffects(input, isScript);
      if (index >= last || !hasEffects()) {
        if (mayRunTooEarly(input)) open = undefined;
      } else if (shared.has(input) || isWrapped.has(input)) {
        const after = isWrapped.has(input) ? undefined : joins.get(entry);
        list.push(singles.get(input) ?? singles.set(input, { modules: [input], after }).get(input)!);
        open = undefined;
      } else if (open) open.modules.push(input);
      else list.push((previous = open = { modules: [input], after: joins.get(entry), previous }));
    }
    if (list.length > 0) steps.set(entry, list);
  }
  return { joins, steps, wrapped, displaced };
}
