// Bundles a page's modules, split at dynamic imports, such that they run in the order of the source.
import path from "node:path";
import type { Metafile } from "esbuild";
import { relative } from "../../base/paths.ts";
import { quote } from "../../formats/convert/code.ts";
import { bundle, entryFor } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import { inlineEntryOf, ownSources, type Point } from "../page/entries.ts";
import { ASSETS } from "../site.ts";
import { BundledModules } from "./bundled-modules.ts";
import { graphOf, inRunOrder, PAGE_SCRIPT } from "./import-graph.ts";
import { namespaceImports } from "./namespace-imports.ts";
import { type Entries, NAMESPACE_OF, type OrderPlan, planOrder } from "./plan.ts";
import { type Chunks, placeholderFor, stepEntries, addSteps } from "./steps.ts";

/** `scripts` are the page's own entry points, and `extras` those that only its import map names. */
export async function splitBundle(
  bundler: Bundler,
  scan: Scan,
  scripts: Point[],
  extras: Point[],
): Promise<Chunks> {
  const points = [...scripts, ...extras];
  const joined = scripts.length === 1 ? likelyJoined(bundler, scan, scripts[0]!) : new Map();
  const first = await bundleBy(bundler, scan, points, { joined, steps: new Map(), wrapped: [] });

  const { metafile } = first;
  const inputOf = (point: Point): string => metafile.outputs[outputOf(bundler, metafile, point)]!.entryPoint!;
  const modules = new BundledModules(bundler, scan, metafile);
  const entries = { scripts: scripts.map(inputOf), extras: extras.map(inputOf) };
  const plan = planOrder(modules, metafile, entries, bundler.warnings);
  if (!plan) return withoutUnused(first, entries);
  const second = await bundleBy(bundler, scan, points, plan, placeholderFor(plan, modules.graph));
  addSteps(second, plan, modules.wrappedWith(plan.wrapped));
  return withoutUnused(second, entries);
}

/** Drops the entries that were needed only to cut chunks, and those of an `import()` that was shaken out. */
function withoutUnused({ files, metafile }: Chunks, { scripts, extras }: Entries): Chunks {
  const { outputs } = metafile;
  const names = Object.keys(outputs).filter((name) => name.endsWith(".js"));
  const roots = names.filter((name) => [...scripts, ...extras].includes(outputs[name]!.entryPoint!));
  const used = new Set(inRunOrder(graphOf(outputs, ["import-statement", "dynamic-import"]), roots));
  for (const name of names.filter((each) => !used.has(each))) {
    files.delete(name);
    files.delete(`${name}.map`);
    delete outputs[name];
  }
  return { files, metafile };
}

/** The output file of an entry point. Its name does not tell, as a lazy module or a chunk can have the same. */
export function outputOf({ generated, output }: Bundler, { outputs }: Metafile, point: Point): string {
  const named = Object.keys(outputs).filter(
    (name) => name.replace(/-\w+\.js$/, "") === `${ASSETS}/${point.out}`,
  );
  const isOfPoint = (name: string): boolean => {
    const input = outputs[name]!.entryPoint ?? "";
    const file: string = generated.get(input)?.pluginData.file ?? path.resolve(output.folder, input);
    return [inlineEntryOf(input), file, entryFor(file)].includes(point.in);
  };
  return named.length === 1 ? named[0]! : named.find(isOfPoint)!;
}

async function bundleBy(
  bundler: Bundler,
  scan: Scan,
  points: Point[],
  plan: OrderPlan,
  banner = "",
): Promise<Chunks> {
  const { folder } = bundler.output;
  const importOf = (script?: string): string =>
    script ? `\nimport ${quote(PAGE_SCRIPT + (inlineEntryOf(script) ?? script))};` : "";
  const epilogueOf = (input: string): string => importOf(plan.joined.get(input));
  const output = { ...bundler.output, epilogueOf: (file: string) => epilogueOf(relative(folder, file)) };
  const steps = stepEntries(bundler, plan, importOf);
  const { outputFiles, metafile } = await bundle(
    { ...bundler, output },
    {
      // esbuild orders a chunk by how it first met the modules, so the steps come last.
      entryPoints: [...points.map((point) => ({ in: point.in, out: point.out })), ...steps.points],
      outdir: path.join(folder, ASSETS),
      entryNames: "[name]-[hash]",
      chunkNames: "[name]-[hash]",
      splitting: true,
      sourcemap: "linked",
      legalComments: "none", // They are in the file of licences.
      banner: { js: banner },
      plugins: [namespaceImports(scan, folder, epilogueOf), ownSources(bundler, scan), steps.plugin],
    },
  );
  return { files: new Map(outputFiles.map((file) => [relative(folder, file.path), file.text])), metafile };
}

/** With this guess from the project's own code, many pages need to be bundled only once. */
function likelyJoined(
  { resolver, output }: Bundler,
  { modules, eager }: Scan,
  script: Point,
): OrderPlan["joined"] {
  if ([...eager].some((key) => modules.get(key)?.record.topLevelAwait !== undefined)) return new Map();
  const files = [...modules.values()].flatMap(({ file, references, laterTargets }) =>
    references.flatMap((each) =>
      each.kind === "dynamic" ? (laterTargets.get(each) ?? resolver.fileOf(each.specifier, file) ?? []) : [],
    ),
  );
  const inputOf = (file: string): string =>
    (eager.has(file) ? `${NAMESPACE_OF}:` : "") + relative(output.folder, file);
  const target = path.isAbsolute(script.in) ? relative(output.folder, script.in) : script.in;
  return new Map(files.map((file) => [inputOf(file), target]));
}
