// Bundles a page's modules, split at dynamic imports, such that they run in the order of the source.
import path from "node:path";
import { type BuildOptions, type Metafile, type Plugin, transform } from "esbuild";
import { type Bundle, bundle } from "../formats/bundle.ts";
import { quote, special } from "../formats/code.ts";
import type { Job } from "../formats/target.ts";
import { relative } from "../project/paths.ts";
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

  // Most pages need only this first run. The others learn from it.
  const lazy = new Set(count === 1 ? lazyFilesOf(job, scan) : []);
  const joined = joinedTo(job, points[0], lazy);
  let built = await run(joined);
  const starts = (): string[] => points.slice(0, count).map((point) => outputOf(built.metafile, point));
  const pageEntries = starts().map((output) => built.metafile.outputs[output]!.entryPoint!);
  if (count === 1) {
    const before = lazy.size;
    if (await awaitsAtTop(built, starts()[0]!)) lazy.clear();
    else if (inRunOrder(built.metafile.outputs, starts()[0]!).length > 2) {
      for (const { entryPoint } of Object.values(built.metafile.outputs)) {
        if (entryPoint && entryPoint !== pageEntries[0]) lazy.add(path.resolve(root, entryPoint));
      }
    }
    if (lazy.size !== before) built = await run(joined);
  }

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
function joinedTo(job: Job, entry: Point | undefined, lazy: Set<string>): Job {
  if (!entry) return job;
  const specifier = special(
    "page",
    path.isAbsolute(entry.in) ? relative(job.target.folder, entry.in) : entry.in,
  );
  const epilogueOf = (file: string): string =>
    lazy.has(file) && file !== entry.in ? `\nimport ${specifier};` : "";
  return { ...job, target: { ...job.target, epilogueOf } };
}

function lazyFilesOf({ context }: Job, { modules }: Scan): string[] {
  return [...modules.values()].flatMap(({ file, references }) =>
    references.flatMap(
      ({ kind, specifier }) => (kind === "dynamic" && context.resolver.fileOf(specifier, file)) || [],
    ),
  );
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
