// The files that a page's modules were bundled into.
import path from "node:path";
import type { Metafile } from "esbuild";
import { entryFor } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { graphOf, inRunOrder } from "../order/import-graph.ts";
import { ASSETS } from "../site.ts";
import { inlineEntryOf, type NamedEntry } from "./entries.ts";

export interface Chunks {
  /** The texts of the chunks and their maps, by their names in `metafile`. */
  files: Map<string, string>;
  metafile: Metafile;
}

/** Drops the chunks that the inputs `entries` never lead to, such as that of an `import()` that was shaken out. */
export function dropUnused({ files, metafile }: Chunks, entries: string[]): void {
  const { outputs } = metafile;
  const names = Object.keys(outputs).filter((name) => name.endsWith(".js"));
  const roots = names.filter((name) => entries.includes(outputs[name]!.entryPoint!));
  const used = new Set(inRunOrder(graphOf(outputs, ["import-statement", "dynamic-import"]), roots));
  for (const name of names.filter((each) => !used.has(each))) {
    files.delete(name);
    files.delete(`${name}.map`);
    delete outputs[name];
  }
}

/** The output file of an entry point. Its name does not tell, as a lazy module or a chunk can have the same. */
export function outputOf({ generated, output }: Bundler, { outputs }: Metafile, point: NamedEntry): string {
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
