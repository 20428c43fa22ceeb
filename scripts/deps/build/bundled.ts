import path from "node:path";
import type { BuildOptions } from "esbuild";
import { bufferOf, type Files } from "../../base/files.ts";
import { isScriptOrModule, relative } from "../../base/paths.ts";
import { bundle, entryFor } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { ModuleRecord } from "../../js/record.ts";
import type { Reference } from "../../js/references.ts";
import type { Built, EntryPoint, Import } from "../graph/vendored-package.ts";
import { noteSourceMap } from "./source-map.ts";

/** A package as one bundle for each entry, with the code that they share in chunks. */
export async function bundled(bundler: Bundler, entries: EntryPoint[], banner: string): Promise<Built> {
  const options: BuildOptions = {
    entryPoints: entries.map((entry) => ({
      in: entryFor(entry.file, entry.kind, namesToKeep(bundler, entry)),
      out: entry.output.replace(/\.js$/, ""),
    })),
    splitting: true,
    chunkNames: "chunk-[hash]",
    sourcemap: "linked",
    // Notices in the code move to a file beside it, which no visitor downloads.
    ...(bundler.output.minify ? { legalComments: "external" } : { banner: { js: banner } }),
  };
  const { outputFiles, metafile } = await bundle(bundler, options);
  for (const input of new Set(Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)))) {
    const file = path.resolve(bundler.output.folder, input);
    // The others are generated.
    if (!input.includes(":") && isScriptOrModule(file) && bundler.inputs.isFile(file))
      noteSourceMap(bundler, file);
  }
  const files: Files = new Map(
    outputFiles
      .filter(({ contents, path }) => contents.length > 0 || path.endsWith(".js"))
      .map((file) => [relative(bundler.output.folder, file.path), file.contents]),
  );
  const modules: Built["modules"] = {};
  for (const [name, { imports, exports }] of Object.entries(metafile.outputs)) {
    if (!name.endsWith(".js")) continue;
    const statics = imports.filter(({ kind }) => kind === "import-statement");
    const externals = new Set(statics.flatMap(({ external, path }) => (external ? path : [])));
    const parts = statics.flatMap(({ external, path }) =>
      external ? [] : { from: path, names: [], isStar: false },
    );
    const taken =
      externals.size > 0 ? new ModuleRecord(bufferOf(files.get(name)!).toString()).imports.map(importOf) : [];
    modules[name] = { imports: [...parts, ...taken.filter(({ from }) => externals.has(from))], exports };
  }
  return { files, modules };
}

/** An entry stays whole if it is not sure to have all the names, so that the error can tell which it does have. */
function namesToKeep({ inspector, lookups }: Bundler, { file, names }: EntryPoint): string[] | undefined {
  if (!names || inspector.isScript(file)) return names;
  const exported = lookups.moduleExports(file);
  return exported && names.every((name) => exported.includes(name)) ? names : undefined;
}

/** The metafile does not say what an import takes. */
export function importOf({ specifier, names, isStar = false, namespace }: Reference): Import {
  return { from: specifier, names, isStar, isWhole: Boolean(namespace) };
}
