// esbuild waits for an answer about each file that it loads, which takes a third of the time on a package of many
// small modules. To look through them first, and be asked only about those that need converting, is quicker.
import path from "node:path";
import type { BuildOptions } from "esbuild";
import { anyOf, type Bundle, bundle } from "../formats/bundle.ts";
import type { Context } from "../formats/context.ts";
import { NAMESPACE } from "../formats/generated.ts";
import { isPlainModule } from "../formats/load.ts";
import { splitSpecifier } from "../formats/packages.ts";
import type { Job } from "../formats/target.ts";
import { isCode } from "../project/paths.ts";

/** A guess, which also matches in comments. What it misses shows in the finished bundle. */
const IMPORT = /\b(?:from|import|require)[\s(]*["']([^"'\n]+)["']/g;
const COMPUTED_IMPORT = /\b(?:import|require)\(\s*(?:`|\/\*|["'][^"'\n]*["']\s*\+)/;

export async function bundleLookingAhead(
  job: Job,
  entries: string[],
  options: BuildOptions,
): Promise<Bundle> {
  const { context, target } = job;
  const files = await modulesReached(context, entries);
  if (!files) return bundle(job, options);

  const toConvert = [...files].filter((file) => !isPlainModule(context, file));
  // A failure may come of a file that was missed, so only the usual way can explain it.
  const built = await bundle(job, options, anyOf(toConvert)).catch(() => undefined);
  const wasSeen = (input: string): boolean =>
    input.startsWith(`${NAMESPACE}:`) || files.has(path.join(target.folder, input));
  return built && Object.keys(built.metafile.inputs).every(wasSeen) ? built : bundle(job, options);
}

/** The package's files that its entries seem to reach, or nothing if there is a script or a computed import. */
async function modulesReached(context: Context, entries: string[]): Promise<Set<string> | undefined> {
  // A Set's loop also visits what is added on the way.
  const files = new Set(entries);
  for (const file of files) {
    const code = isCode(file) ? context.inputs.text(file) : "";
    if ((await context.factsOf(file)) || COMPUTED_IMPORT.test(code)) return;
    for (const [, specifier] of code.matchAll(IMPORT)) {
      const part = partAt(context, specifier!, file);
      if (part) files.add(part);
    }
  }
  return files;
}

function partAt(
  { inputs, packages, resolver }: Context,
  specifier: string,
  importer: string,
): string | undefined {
  // Most name a file beside them in full, and can do without the resolver.
  const beside = path.dirname(importer) + path.sep + specifier.slice(2);
  if (/^\.\/[^/]+\.m?js$/.test(specifier) && inputs.isFile(beside)) return beside;
  const pkg = packages.ownerOf(importer)!;
  const staysInside = /^[.#]/.test(specifier) || splitSpecifier(specifier)[0] === pkg.name;
  const file = staysInside ? resolver.fileOf(specifier, importer) : undefined;
  return file && packages.ownerOf(file) === pkg ? file : undefined;
}
