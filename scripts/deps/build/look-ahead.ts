// esbuild waits for an answer about each file that it loads, which takes a third of the time on a package of many
// small modules. To look through them first, and be asked only about those that need converting, is quicker.
import path from "node:path";
import type { BuildOptions } from "esbuild";
import { isCode } from "../../base/paths.ts";
import { isPlainModule } from "../../formats/convert/convert-file.ts";
import type { Inspecting } from "../../formats/inspect/inspector.ts";
import { anyOf, bundle, type Bundle } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { NAMESPACE } from "../../formats/link/generated.ts";
import { splitSpecifier } from "../../formats/resolve/packages.ts";

export async function bundleLookingAhead(
  bundler: Bundler,
  entries: string[],
  options: BuildOptions,
): Promise<Bundle> {
  const { output } = bundler;
  const files = modulesReached(bundler, entries);
  if (!files) return bundle(bundler, options);

  const toConvert = [...files].filter((file) => !isPlainModule(bundler, file));
  // A failure may come of a file that was missed, so only the usual way can explain it.
  const built = await bundle(bundler, options, anyOf(toConvert)).catch(() => undefined);
  const wasSeen = (input: string): boolean =>
    input.startsWith(`${NAMESPACE}:`) || files.has(path.join(output.folder, input));
  return built && Object.keys(built.metafile.inputs).every(wasSeen) ? built : bundle(bundler, options);
}

/** The package's files that its entries seem to reach, or nothing if there is a script or a computed import. */
function modulesReached(tools: Inspecting, entries: string[]): Set<string> | undefined {
  // A Set's loop also visits what is added on the way.
  const files = new Set(entries);
  // The modules of one folder mostly import the same few.
  const asked = new Map<string, Set<string>>();
  for (const file of files) {
    const isModule = !entries.includes(file) && tools.packages.isModuleByType(file);
    if (!isModule && tools.inspector.isScript(file)) return;
    const { specifiers = [], dynamicImports = [] } = isCode(file) ? tools.inputs.record(file) : {};
    if (dynamicImports.includes(undefined)) return;
    const folder = path.dirname(file);
    const known = asked.get(folder) ?? asked.set(folder, new Set()).get(folder)!;
    for (const specifier of [...specifiers, ...dynamicImports]) {
      if (known.has(specifier!)) continue;
      known.add(specifier!);
      const part = resolveInPackage(tools, specifier!, file);
      if (part) files.add(part);
    }
  }
  return files;
}

function resolveInPackage(
  { inputs, packages, resolver }: Inspecting,
  specifier: string,
  importer: string,
): string | undefined {
  const pkg = packages.ownerOf(importer)!;
  // Most name a file of the package in full, or but for its ending, and can do without the resolver.
  const named =
    specifier[0] === "." &&
    path.join(importer, "..", /\.m?js$/.test(specifier) ? specifier : `${specifier}.js`);
  if (
    named &&
    inputs.isFile(named) &&
    packages.ownerOf(named) === pkg &&
    typeof pkg.manifest.browser !== "object"
  )
    return named;
  const staysInside = /^[.#]/.test(specifier) || splitSpecifier(specifier)[0] === pkg.name;
  const file = staysInside ? resolver.fileOf(specifier, importer) : undefined;
  return file && packages.ownerOf(file) === pkg ? file : undefined;
}
