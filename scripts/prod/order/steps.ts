// Carries out a plan: entry points that cut chunks where it says, and imports that run those chunks in turn.
import path from "node:path";
import type { Plugin } from "esbuild";
import { shortHash } from "../../base/files.ts";
import { quote } from "../../formats/convert/code.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Chunks } from "../page/chunks.ts";
import type { NamedEntry } from "../page/entries.ts";
import { graphOf, type ImportGraph, splitInput } from "./import-graph.ts";
import type { OrderPlan, Step } from "./plan.ts";

const STEP = "bivy-step";

const stepsIn = ({ steps }: OrderPlan): Step[] => [...new Set([...steps.values()].flat())];

/** `importOf` gives the statement that imports a script of the page. */
export function stepEntries(
  { generated, output }: Bundler,
  plan: OrderPlan,
  importOf: (script?: string) => string,
): { points: NamedEntry[]; plugin: Plugin } {
  const steps = stepsIn(plan);
  const numbers = new Map(steps.map((step, index) => [step, index]));
  const importing = (names: (string | number)[]): string =>
    names.map((name) => `import ${quote(`${STEP}:${name}`)};`).join("\n");
  const sources = new Map(
    steps.map(({ modules, after, previous }, index) => [
      `${index}`,
      importing([...(previous ? [numbers.get(previous)!] : []), ...modules.map((input) => `=${input}`)]) +
        importOf(after),
    ]),
  );
  if (plan.wrapped.length > 0) sources.set("wrap", importing(["dropped"]));
  const points = [...sources.keys()].map((name) => ({ in: `${STEP}:${name}`, out: "step" }));
  // A module is wrapped if it is required anywhere, even by code that is then dropped.
  sources.set("dropped", `require("${STEP}:required");`);
  sources.set("required", importing(plan.wrapped.map((input) => `=${input}`)));

  const plugin: Plugin = {
    name: STEP,
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${STEP}:`) }, (args) => {
        const name = args.path.slice(STEP.length + 1);
        if (sources.has(name)) return { path: name, namespace: STEP, sideEffects: name !== "dropped" };
        return generated.get(name.slice(1)) ?? splitInput(output.folder, name.slice(1));
      });
      build.onLoad({ filter: /./, namespace: STEP }, ({ path: name }) => ({ contents: sources.get(name)! }));
    },
  };
  return { points, plugin };
}

/**
 * The first line of each chunk, which `addSteps` fills with imports. esbuild has hashed the chunk by then, so the line
 * stands for all from which those imports follow.
 */
export function placeholderFor({ steps }: OrderPlan, graph: ImportGraph): string {
  const order = [...steps].map(([entry, list]) => [entry, list.map(({ modules }) => modules)]);
  return `//${shortHash([JSON.stringify([order, [...graph].sort()])])}`;
}

/** Has each entry import the chunks of its steps first, and each chunk those that its modules import. */
export function addSteps({ files, metafile }: Chunks, plan: OrderPlan, isWrapped: Set<string>): void {
  const { inputs, outputs } = metafile;
  const graph = graphOf(inputs);
  const chunks = Object.entries(outputs).filter(([name]) => name.endsWith(".js"));
  const chunkOf = new Map(
    chunks.flatMap(([name, chunk]) => Object.keys(chunk.inputs).map((input) => [input, name])),
  );
  const outputOf = new Map(chunks.map(([name, { entryPoint }]) => [entryPoint, name]));
  const numbers = new Map(stepsIn(plan).map((step, index) => [step, index]));
  // Only a call runs a wrapped module, and the step's own file has that call.
  const chunksOf = (step: Step): (string | undefined)[] =>
    step.modules.map((input) =>
      isWrapped.has(input) ? outputOf.get(`${STEP}:${numbers.get(step)}`) : chunkOf.get(input),
    );

  for (const [name, chunk] of chunks) {
    const stepped = (plan.steps.get(chunk.entryPoint!) ?? []).flatMap(chunksOf);
    // esbuild links a shared chunk only to those from which it takes a name.
    const modules = Object.keys(chunk.inputs).filter((input) => !isWrapped.has(input));
    const imported = modules.flatMap((input) => graph.get(input) ?? []).map((input) => chunkOf.get(input));
    const isLinked = (other?: string): boolean =>
      chunk.imports.some((each) => each.path === other && each.kind === "import-statement");
    const first = [...new Set([...stepped, ...imported.filter((other) => !isLinked(other))])].filter(
      (other) => other !== undefined && other !== name,
    ) as string[];
    const line = first.map((other) => `import${quote(`./${path.posix.basename(other)}`)};`).join("");
    files.set(
      name,
      files.get(name)!.replace(/^\/\/.*/m, () => line),
    );
    chunk.imports.unshift(...first.map((other) => ({ path: other, kind: "import-statement" as const })));
  }
}
