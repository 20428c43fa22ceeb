// Bundles a page's modules, split at dynamic imports, such that they run in the order of the source.
import path from "node:path";
import type { Metafile } from "esbuild";
import { relative } from "../../base/paths.ts";
import { special } from "../../formats/convert/code.ts";
import { bundle, type Bundle, entryFor } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import { inlineEntryOf, ownSources, type Point } from "../page/entries.ts";
import { ASSETS } from "../site.ts";
import { awaitIn, awaitsOf, deadlockedModule } from "./awaits.ts";
import { deferrable, DEFERRER, deferring } from "./deferring.ts";
import { inRunOrder } from "./import-graph.ts";
import { modulesRunTooEarly } from "./run-order.ts";
import { selfImports } from "./self-imports.ts";

/** The two ways in which a bundle is steered. */
interface Steering {
  /**
   * Lazy files that are made to import the page's entry, which has run by then anyway. All that the page needs
   * to start then has the same importers, and so stays in one chunk: in order, and smaller than in pieces.
   */
  joined: string[];
  /** Inputs that are wrapped in a function, with all that they lead to. */
  deferred: string[];
}

/** `scripts` are the page's own entry points, and `extras` those that only its import map names. */
export async function splitBundle(
  bundler: Bundler,
  scan: Scan,
  scripts: Point[],
  extras: Point[],
): Promise<Bundle> {
  const run = (steering: Steering): Promise<Bundle> =>
    runSteered(bundler, scan, [...scripts, ...extras], steering);
  const onlyScript = scripts.length === 1 ? scripts[0] : undefined;

  // Most pages need only this first run. The others learn from it.
  let steering: Steering = { joined: onlyScript ? lazyFilesOf(bundler, scan) : [], deferred: [] };
  let built = await run(steering);
  const joined = onlyScript && (await betterJoined(bundler, built, onlyScript, steering.joined));
  if (joined) built = await run((steering = { ...steering, joined }));

  const { metafile } = built;
  const inputOf = (point: Point): string => metafile.outputs[outputOf(bundler, metafile, point)]!.entryPoint!;
  const early = modulesRunTooEarly(metafile, scan, bundler.output.folder, scripts.map(inputOf));
  if (early.length === 0) return built;

  const { waiting, placeFor } = await awaitsOf(bundler, scan, built);
  const deferred = deferrable(metafile, [...scripts, ...extras].map(inputOf), waiting);
  const stuck = deadlockedModule(metafile, deferred, waiting);
  const left = stuck ? early[0] : early.find((input) => waiting.has(input));
  if (left) {
    bundler.warnings.add(
      `${left} may run earlier in the build than its import says, because of the top-level await at ${placeFor(stuck ?? left)}.\nMove that await into a function.`,
    );
  }
  return stuck ? built : run({ ...steering, deferred });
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

function runSteered(
  bundler: Bundler,
  scan: Scan,
  points: Point[],
  { joined, deferred }: Steering,
): Promise<Bundle> {
  const { folder } = bundler.output;
  const entry = points[0]?.in ?? "";
  const importOfEntry = `\nimport ${special("page", path.isAbsolute(entry) ? relative(folder, entry) : entry)};`;
  const epilogueOf = (file: string): string => (joined.includes(file) && file !== entry ? importOfEntry : "");
  const steered = { ...bundler, output: { ...bundler.output, epilogueOf } };
  return bundle(steered, {
    entryPoints: [
      ...points.map((point) => ({ in: point.in, out: point.out })),
      ...(deferred.length > 0 ? [{ in: DEFERRER, out: DEFERRER }] : []),
    ],
    outdir: path.join(folder, ASSETS),
    entryNames: "[name]-[hash]",
    chunkNames: "[name]-[hash]",
    splitting: true,
    sourcemap: "linked",
    legalComments: "none", // They are in the file of licences.
    plugins: [selfImports(scan), ownSources(steered, scan), deferring(steered, deferred)],
  });
}

/** A file that the page also needs to start is never joined, as it would then run after its importers. */
function lazyFilesOf({ resolver }: Bundler, { modules, eager }: Scan): string[] {
  const files = [...modules.values()].flatMap(({ file, references }) =>
    references.flatMap(
      ({ kind, specifier }) => (kind === "dynamic" && resolver.fileOf(specifier, file)) || [],
    ),
  );
  return files.filter((file) => !eager.has(file));
}

/** Another list of files to join, if the bundle shows that this one was wrong. */
async function betterJoined(
  bundler: Bundler,
  built: Bundle,
  script: Point,
  joined: string[],
): Promise<string[] | undefined> {
  const { inputs, outputs } = built.metafile;
  const start = outputOf(bundler, built.metafile, script);
  const startChunks = inRunOrder(outputs, start);
  // The entry may be waiting for the very module that would wait for it.
  if (await awaitsAtTop(built, startChunks)) return joined.length > 0 ? [] : undefined;

  const fileOf = (input: string): string => path.resolve(bundler.output.folder, input);
  const started = new Set(inRunOrder(inputs, outputs[start]!.entryPoint!).map(fileOf));
  const entries = Object.values(outputs).flatMap(({ entryPoint }) => (entryPoint ? fileOf(entryPoint) : []));
  const lazy = entries.filter((file) => !started.has(file));
  const isInPieces = startChunks.filter((chunk) => chunk !== start).length > 1;
  const isWrong =
    joined.some((file) => started.has(file)) || (isInPieces && lazy.some((file) => !joined.includes(file)));
  return isWrong ? lazy : undefined;
}

async function awaitsAtTop({ outputFiles }: Bundle, chunks: string[]): Promise<boolean> {
  const names = chunks.map((name) => path.basename(name));
  const files = outputFiles.filter((file) => names.includes(path.basename(file.path)));
  return (await Promise.all(files.map(({ text }) => awaitIn(text)))).some(Boolean);
}
