// Bundles a page's modules, split at dynamic imports, such that they run in the order of the source.
import path from "node:path";
import { formatSize } from "../../base/files.ts";
import { relative } from "../../base/paths.ts";
import { quote } from "../../formats/convert/code.ts";
import { anyOf, bundle, type Bundle } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import { type Chunks, dropUnused, outputOf } from "../page/chunks.ts";
import { inlineEntryOf, type NamedEntry, ownSources } from "../page/entries.ts";
import { ASSETS } from "../site.ts";
import { BundledModules } from "./bundled-modules.ts";
import { PAGE_SCRIPT } from "./import-graph.ts";
import { hasRightJoins, likelyJoins, possibleJoins } from "./joins.ts";
import { namespaceImports } from "./namespace-imports.ts";
import { type OrderPlan, planOrder } from "./plan.ts";
import { addSteps, placeholderFor, stepEntries } from "./steps.ts";

/** Wrapped modules keep all that they import. To have added this many bytes is worth a warning. */
const COSTLY = 20_000;

/** `scripts` are the page's own entry points, and `extras` those that only its import map names. */
export async function splitBundle(
  bundler: Bundler,
  scan: Scan,
  scripts: NamedEntry[],
  extras: NamedEntry[],
): Promise<Chunks> {
  const points = [...scripts, ...extras];
  const guess = scripts.length === 1 ? likelyJoins(bundler, scan, scripts[0]!) : new Map();
  const first = await bundleWithPlan(bundler, scan, points, { joins: guess, steps: new Map(), wrapped: [] });

  const { metafile } = first;
  const inputOf = (point: NamedEntry): string =>
    metafile.outputs[outputOf(bundler, metafile, point)]!.entryPoint!;
  const [starts, others] = [scripts.map(inputOf), extras.map(inputOf)];
  const modules = new BundledModules(bundler, scan, metafile);
  const plan = planOrder(modules, starts, possibleJoins(modules, starts, others), bundler.warnings);
  dropUnused(first, [...starts, ...others]);
  if (plan.steps.size + plan.wrapped.length === 0 && hasRightJoins(modules, plan.joins)) return first;

  const second = await bundleWithPlan(bundler, scan, points, plan, {
    banner: placeholderFor(plan, modules.graph),
    converted: first.converted,
  });
  addSteps(second, plan, modules.wrappedWith(plan.wrapped));
  dropUnused(second, [...starts, ...others]);
  const added = bytesOf(second) - bytesOf(first);
  if (plan.wrapped.length > 0 && added > COSTLY) {
    bundler.warnings.add(
      `To keep the order of the import cycle through ${plan.wrapped.join(", and of that through ")}, the build has ${formatSize(added)} of unused code.\nBreak the cycle, for example by importing from a module itself and not from its folder's index.`,
    );
  }
  return second;
}

const bytesOf = ({ files }: Chunks): number =>
  [...files].reduce((sum, [name, text]) => sum + (name.endsWith(".js") ? text.length : 0), 0);

async function bundleWithPlan(
  bundler: Bundler,
  scan: Scan,
  points: NamedEntry[],
  plan: OrderPlan,
  again?: { banner: string; converted: string[] },
): Promise<Chunks & Pick<Bundle, "converted">> {
  const { folder } = bundler.output;
  const importOf = (script?: string): string =>
    script ? `\nimport ${quote(PAGE_SCRIPT + (inlineEntryOf(script) ?? script))};` : "";
  const epilogueOf = (input: string): string => importOf(plan.joins.get(input));
  const output = { ...bundler.output, epilogueOf: (file: string) => epilogueOf(relative(folder, file)) };
  const steps = stepEntries(bundler, plan, importOf);
  // esbuild would write such a sign into a URL as it is.
  const lazy = [...scan.modules.values()].flatMap(({ lazyTargets }) => [...lazyTargets.values()].flat());
  const hasOddName = lazy.some((file) => /[#?%]/.test(relative(folder, file)));
  const { outputFiles, metafile, converted } = await bundle(
    { ...bundler, output },
    {
      // esbuild orders a chunk by how it first met the modules, so the steps come last.
      entryPoints: [...points.map((point) => ({ in: point.in, out: point.out })), ...steps.points],
      outdir: path.join(folder, ASSETS),
      entryNames: "[name]-[hash]",
      chunkNames: hasOddName ? "chunk-[hash]" : "[name]-[hash]",
      splitting: true,
      sourcemap: "linked",
      legalComments: "none", // They are in the file of licences.
      banner: { js: again?.banner ?? "" },
      plugins: [namespaceImports(scan, folder, epilogueOf), ownSources(bundler, scan), steps.plugin],
    },
    // Most files need no conversion, and to be asked about each takes long.
    again &&
      anyOf([...again.converted, ...[...plan.joins.keys()].map((input) => path.resolve(folder, input))]),
  );
  return {
    files: new Map(outputFiles.map((file) => [relative(folder, file.path), file.text])),
    metafile,
    converted,
  };
}
