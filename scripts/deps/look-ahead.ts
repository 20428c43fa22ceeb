// esbuild waits for an answer about each file that it loads, which takes a third of the time on a package of many
// small modules. To look through them first, and be asked only about those that need converting, is quicker.
import path from "node:path";
import type { BuildOptions } from "esbuild";
import { anyOf, type Bundle, bundle } from "../formats/bundle.ts";
import type { Context } from "../formats/context.ts";
import { NAMESPACE } from "../formats/generated.ts";
import { isPlainModule } from "../formats/load.ts";
import type { Job } from "../formats/target.ts";
import { isCode } from "../project/paths.ts";

/** A guess, which also matches in comments. What it misses shows in the finished bundle. */
const IMPORT = /\b(?:from|import)[\s(]*["']([^"'\n]+)["']/g;

export async function bundleLookingAhead(
  job: Job,
  entries: string[],
  options: BuildOptions,
): Promise<Bundle> {
  const { context, target } = job;
  const files = new Set(entries);
  const others: string[] = [];
  for (const file of files) {
    if (await context.factsOf(file)) return bundle(job, options);
    if (!isPlainModule(context, file)) others.push(file);
    if (isCode(file)) for (const part of partsImportedBy(context, file)) files.add(part);
  }

  const built = await bundle(job, options, anyOf(others)).catch(() => undefined);
  const wasSeen = (input: string): boolean =>
    input.startsWith(`${NAMESPACE}:`) || files.has(path.join(target.folder, input));
  return built && Object.keys(built.metafile.inputs).every(wasSeen) ? built : bundle(job, options);
}

/** The files of its own package that a module seems to import. */
function partsImportedBy({ inputs, packages, resolver }: Context, importer: string): string[] {
  return [...inputs.text(importer).matchAll(IMPORT)].flatMap(([, specifier]) => {
    // Most name a file beside them in full, and can do without the resolver.
    const beside = path.dirname(importer) + path.sep + specifier!.slice(2);
    if (/^\.\/[^/]+\.m?js$/.test(specifier!) && inputs.isFile(beside)) return beside;
    const file = resolver.fileOf(specifier!, importer);
    return file && packages.ownerOf(file) === packages.ownerOf(importer) ? file : [];
  });
}
