// Bundles a page's modules, split at dynamic imports, such that they run in the order of the source.
import path from "node:path";
import { type BuildOptions, type Metafile, type Plugin, transform } from "esbuild";
import { type Bundle, bundle } from "../formats/bundle.ts";
import { quote, special } from "../formats/code.ts";
import type { Job } from "../formats/target.ts";
import type { Scan } from "../project/scan.ts";
import { ownSources } from "./entries.ts";
import { inRunOrder, overtakers } from "./run-order.ts";
import { ASSETS } from "./site.ts";

export interface Point {
  in: string;
  out: string;
}

/** The entry point that exists only to make esbuild defer some modules. */
export const DEFERRER = "bivy-deferred";

/** `points` starts with the page's own `count` scripts. */
export async function splitBundle(job: Job, scan: Scan, points: Point[], count: number): Promise<Bundle> {
  const { root } = job.context.project;
  const deferred = new Set<string>();
  const run = (job: Job, options: BuildOptions = {}): Promise<Bundle> =>
    bundle(job, {
      entryPoints: deferred.size > 0 ? [...points, { in: DEFERRER, out: DEFERRER }] : points,
      outdir: path.join(root, ASSETS),
      entryNames: "[name]-[hash]",
      chunkNames: "[name]-[hash]",
      splitting: true,
      sourcemap: "linked",
      legalComments: "none", // They are in the file of licences.
      plugins: [ownSources(job, scan), deferring(job, deferred)],
      ...options,
    });

  const first = await run(job);
  const chunks = Object.entries(first.metafile.outputs).filter(([name]) => name.endsWith(".js"));
  if (chunks.every(([, { entryPoint }]) => entryPoint)) return first;

  const pageEntries = points
    .slice(0, count)
    .map((point) => first.metafile.outputs[outputOf(first.metafile, point)]!.entryPoint!);
  const joined =
    count === 1 && !(await awaitsAtTop(first, outputOf(first.metafile, points[0]!)))
      ? joinedTo(job, first.metafile, pageEntries[0]!, points[0]!.in)
      : job;
  let built = joined === job ? first : await run(joined);
  for (;;) {
    const more = overtakers(built.metafile, scan, root, pageEntries).filter((input) => !deferred.has(input));
    if (more.length === 0) return built;
    for (const input of more) deferred.add(input);
    try {
      built = await run(joined);
    } catch {
      job.context.warnings.add(
        `${more[0]} may run earlier in the build than its import says, because of a top-level await.\nMove that await into a function.`,
      );
      return built;
    }
  }
}

/** The output file of an entry point. */
export function outputOf({ outputs }: Metafile, { out }: Point): string {
  return Object.keys(outputs).find((name) => name.replace(/-\w+\.js$/, "") === `${ASSETS}/${out}`)!;
}

/**
 * Lets every lazy module import the page's entry, which has run by then anyway. All that the page needs to start
 * then has the same importers, and so stays in one chunk: in order, and smaller than in pieces.
 */
function joinedTo(job: Job, { inputs, outputs }: Metafile, entry: string, point: string): Job {
  const started = new Set(inRunOrder(inputs, entry));
  const lazy = Object.values(outputs).flatMap(({ entryPoint }) =>
    entryPoint && !started.has(entryPoint) ? entryPoint : [],
  );
  const files = new Set(lazy.map((input) => path.resolve(job.target.folder, input)));
  const specifier = special("page", path.isAbsolute(point) ? entry : point);
  const epilogueOf = (file: string): string => (files.has(file) ? `\nimport ${specifier};` : "");
  return { ...job, target: { ...job.target, epilogueOf } };
}

/** With a top-level await, the entry may be waiting for the very module that would wait for it. */
async function awaitsAtTop({ metafile, outputFiles }: Bundle, output: string): Promise<boolean> {
  const names = inRunOrder(metafile.outputs, output).map((name) => path.basename(name));
  const chunks = outputFiles.filter(
    (file) => names.includes(path.basename(file.path)) && /\bawait\b/.test(file.text),
  );
  const trials = chunks.map(({ text }) =>
    transform(text, { supported: { "top-level-await": false }, logLevel: "silent" }),
  );
  return (await Promise.allSettled(trials)).some(({ status }) => status === "rejected");
}

/** A module that is required anywhere is wrapped in a function, which its importers call at the right moment. */
function deferring(job: Job, inputs: Set<string>): Plugin {
  return {
    name: "deferring",
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${DEFERRER}`) }, ({ path: name }) => {
        const input = name.slice(DEFERRER.length + 1);
        if (!input) return { path: name, namespace: DEFERRER };
        return job.generated.get(input) ?? { path: path.resolve(job.target.folder, input) };
      });
      build.onLoad({ filter: /./, namespace: DEFERRER }, () => ({
        contents: [...inputs].map((input) => `require(${quote(`${DEFERRER}:${input}`)});`).join("\n"),
      }));
    },
  };
}
