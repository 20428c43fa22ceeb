// esbuild puts a module into the chunk of those that the same entry points reach, and runs an entry's own chunk last,
// whatever the source says. This works out, from a first bundle, what it takes to keep the order of the source.
import type { Metafile } from "esbuild";
import { isCode } from "../../base/paths.ts";
import type { BundledModules } from "./bundled-modules.ts";
import { graphOf, inRunOrder, PAGE_SCRIPT } from "./import-graph.ts";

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
  /**
   * Lazy modules that are made to import their page's script, which has run by then anyway. All that the page needs
   * to start is then reached by the same entries, and so stays in one chunk: in order, and smaller than in pieces.
   */
  joined: Map<string, string>;
  /** For an entry, what must run before its other chunks do. */
  steps: Map<string, Step[]>;
  /** Modules in cycles. The order of a cycle depends on who enters it, so esbuild is made to wrap it in functions. */
  wrapped: string[];
}

export interface Entries {
  /** The page's own, in their order. */
  scripts: string[];
  /** Those that only its import map names. */
  extras: string[];
}

export const NAMESPACE_OF = "bivy-namespace";

/** Nothing, if the bundle is right as it is. */
export function planOrder(
  modules: BundledModules,
  metafile: Metafile,
  { scripts, extras }: Entries,
  warnings: Set<string>,
): OrderPlan | undefined {
  const outputs = new Map(
    Object.entries(metafile.outputs).flatMap(([name, { entryPoint }]) =>
      entryPoint ? [[entryPoint, name]] : [],
    ),
  );
  const chunks = graphOf(metafile.outputs);
  /** For each entry, the modules that were not shaken out. */
  const loaded = new Map(
    [...outputs].map(([entry, output]) => {
      const inputs = inRunOrder(chunks, [output]).flatMap((name) =>
        Object.keys(metafile.outputs[name]!.inputs),
      );
      return [entry, new Set(inputs)];
    }),
  );
  const owners = ownersOfLazyModules(modules, metafile, outputs, scripts, extras);
  const started = new Map(scripts.map((script) => [script, inRunOrder(modules.graph, [script])]));

  function plan(wrapped: string[]): OrderPlan & { early: Set<string> } {
    const isWrapped = modules.wrappedWith(wrapped);
    // To import the script from a wrapped module would wrap the whole page.
    const joined = new Map([...owners].filter(([lazy]) => !isWrapped.has(lazy)));
    const graph = new Map([...modules.graph].filter(([input]) => !isWrapped.has(input)));
    const orderOf = (entry: string, before: string[]): string[] => {
      const done = new Set(before.flatMap((script) => started.get(script) ?? []));
      return inRunOrder(graph, [entry], done).filter((input) => loaded.get(entry)!.has(input));
    };
    const reach = new Map<string, number>();
    for (const entry of outputs.keys())
      for (const input of orderOf(entry, [joined.get(entry) ?? ""]))
        reach.set(input, (reach.get(input) ?? 0) + 1);
    const isShared = (input: string): boolean => reach.get(input)! > 1;
    const canOvertake = (input: string): boolean =>
      isShared(input) && !isWrapped.has(input) && !modules.isInert(input);

    const steps = new Map<string, Step[]>();
    const single = new Map<string, Step>();
    const early = new Set<string>();
    for (const entry of outputs.keys()) {
      const isScript = scripts.includes(entry);
      const order = orderOf(entry, isScript ? scripts.slice(0, scripts.indexOf(entry)) : scripts);
      // What comes after the last shared module is in the entry's own chunk, and in order.
      const last = order.findLastIndex(canOvertake);
      const list: Step[] = [];
      let open: Step | undefined, previous: Step | undefined;
      for (const [index, input] of order.entries()) {
        if (index <= last || isShared(input)) early.add(input);
        // A wrapped module stands for all that it imports.
        const hasEffects = isWrapped.has(input) && modules.isOwn(input);
        if (index >= last || !(hasEffects || modules.hasEffects(input, isScript))) {
          if (canOvertake(input)) open = undefined;
        } else if (isShared(input) || isWrapped.has(input)) {
          const after = isWrapped.has(input) ? undefined : joined.get(entry);
          list.push(single.get(input) ?? single.set(input, { modules: [input], after }).get(input)!);
          open = undefined;
        } else if (open) open.modules.push(input);
        else list.push((previous = open = { modules: [input], after: joined.get(entry), previous }));
      }
      if (list.length > 0) steps.set(entry, list);
    }
    return { joined, steps, wrapped, early };
  }

  let planned = plan([]);
  const { early } = planned;
  const wrapped = modules.fragileCycles.flatMap((cycle) => {
    const member = cycle.find((input) => early.has(input));
    const stuck = member && modules.deadlockedBy([member]);
    if (!stuck) return member ?? [];
    warnings.add(
      `${member} may run earlier in the build than its import says, because of the top-level await at ${modules.awaitBehind(stuck)}.\nMove that await into a function.`,
    );
    return [];
  });
  if (wrapped.length > 0) planned = plan(wrapped);

  const { joined, steps } = planned;
  const isJoinedRightly = (input: string): boolean => {
    const script = joined.get(input);
    if (metafile.inputs[input]!.imports.some(({ original }) => original?.startsWith(PAGE_SCRIPT)))
      return !!script;
    return (
      !script || !started.get(script)!.some((each) => loaded.get(input)!.has(each) && !modules.isInert(each))
    );
  };
  const isRight = steps.size + wrapped.length === 0 && Object.keys(metafile.inputs).every(isJoinedRightly);
  return isRight ? undefined : { joined, steps, wrapped };
}

/** For each lazy module that can be joined to a script, that script: the only one to lead to it. */
function ownersOfLazyModules(
  modules: BundledModules,
  metafile: Metafile,
  outputs: Map<string, string>,
  scripts: string[],
  extras: string[],
): Map<string, string> {
  const roots = [...scripts, ...extras];
  const eager = new Set(inRunOrder(modules.graph, roots));
  const chunks = graphOf(metafile.outputs, ["import-statement", "dynamic-import"]);
  const reached = roots.map((root) => new Set(inRunOrder(chunks, [outputs.get(root)!])));
  // A script that awaits may be waiting for the very module that would wait for it.
  const willing = scripts.filter((script) => outputs.size > roots.length && !modules.awaitBehind(script));
  const owners = new Map<string, string>();
  for (const [lazy, output] of outputs) {
    // None does where the import() was shaken out, but esbuild makes an entry of it all the same.
    const [root = willing[0], other] = roots.filter((_, index) => reached[index]!.has(output));
    const takesImport =
      lazy.startsWith(NAMESPACE_OF) || ((isCode(lazy) || lazy.endsWith(".css")) && modules.isFile(lazy));
    if (takesImport && !eager.has(lazy) && !other && willing.includes(root!)) owners.set(lazy, root!);
  }
  return owners;
}
