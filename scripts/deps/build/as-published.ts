// Many packages are published as a few ES modules that are bundled already. To bundle them again would take most of
// a run's time and memory, so they only lose their comments and get their imports pointed at vendor/.
import path from "node:path";
import { lineAt } from "../../base/text.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { takeName } from "../graph/names.ts";
import type { Built, EntryPoint } from "../graph/vendored-package.ts";
import { importOf } from "./bundled.ts";
import { unbundledGraph } from "./ready-graph.ts";
import { rewrite } from "./rewrite.ts";
import { sourceMapOf } from "./source-map.ts";

/** A package's own modules, or nothing if it needs a bundler. */
export async function asPublished(
  bundler: Bundler,
  entries: EntryPoint[],
  banner: string,
): Promise<Built | undefined> {
  const outputs = new Map(entries.map(({ file, output }) => [file, output]));
  const graph =
    entries.every(({ kind }) => kind === "import") && (await unbundledGraph(bundler, [...outputs.keys()]));
  if (!graph) return;
  const taken = new Set(entries.map(({ output }) => output.toLowerCase()));
  for (const file of graph.keys())
    if (!outputs.has(file)) outputs.set(file, takeName(path.parse(file).name, taken));

  const built: Built = { files: new Map(), modules: {} };
  for (const [file, module] of graph) {
    const map = sourceMapOf(bundler, file, module);
    if (!map) return;
    const output = outputs.get(file)!;
    const imports = module.steps.map((step) => ({
      ...step,
      from: step.part === undefined ? step.link : outputs.get(step.part)!,
    }));
    const { moved, body } = rewrite(
      module,
      imports.map(({ part, from }) => (part ? `./${from}` : from)),
    );
    const head = [banner, ...moved].join("\n");
    // Each semicolon moves the map down by a line.
    const mappings = ";".repeat(lineAt(head, head.length)) + map.mappings;
    built.files.set(output, Buffer.from(`${head}\n${body}\n//# sourceMappingURL=${output}.map\n`));
    built.files.set(`${output}.map`, Buffer.from(JSON.stringify({ ...map, mappings })));
    built.modules[output] = {
      imports: imports.map((step) => ({ ...importOf(step), from: step.from })),
      exports: module.exports,
    };
  }
  return built;
}
