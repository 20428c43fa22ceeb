// Many packages are published as a few ES modules that are bundled already. To bundle them again would take most of
// a run's time and memory, so they only lose their comments and get their imports pointed at vendor/.
import path from "node:path";
import { quote } from "../formats/code.ts";
import type { Job } from "../formats/target.ts";
import { type Edit, endsLine, splice } from "../project/text.ts";
import { takeName } from "./names.ts";
import { readyGraph } from "./ready-graph.ts";
import type { ReadyModule } from "./ready-module.ts";
import { sourceMapOf } from "./source-map.ts";
import type { Built, Entry } from "./unit.ts";

/** A package's own modules, or nothing if it needs a bundler. */
export async function asPublished(job: Job, entries: Entry[], banner: string): Promise<Built | undefined> {
  const outputs = new Map(entries.map(({ file, output }) => [file, output]));
  const graph =
    entries.every(({ face }) => face === "import") && (await readyGraph(job, [...outputs.keys()]));
  if (!graph) return;
  const taken = new Set(entries.map(({ output }) => output.toLowerCase()));
  for (const file of graph.keys())
    if (!outputs.has(file)) outputs.set(file, takeName(path.parse(file).name, taken));

  const built: Built = { files: new Map(), modules: new Map() };
  for (const [file, module] of graph) {
    const map = sourceMapOf(job, file, module);
    if (!map) return;
    const output = outputs.get(file)!;
    const imports = module.steps.map((step) => ({
      ...step,
      from: step.part === undefined ? step.link : outputs.get(step.part)!,
    }));
    const specifiers = imports.map(({ start, end, part, from }) => ({
      start,
      end,
      text: quote(part ? `./${from}` : from),
    }));
    const code = splice(module.code, [...specifiers, ...withoutComments(module)]).replace(/^#!/, "//");
    built.files.set(
      output,
      Buffer.from(`${banner}\n${code.trimEnd()}\n//# sourceMappingURL=${output}.map\n`),
    );
    // The semicolon stands for the banner's line.
    built.files.set(`${output}.map`, Buffer.from(JSON.stringify({ ...map, mappings: `;${map.mappings}` })));
    built.modules.set(output, { imports, exports: module.exports });
  }
  return built;
}

/** Empties the comments that can go with no code moving, except for licences. */
function withoutComments({ code, comments }: ReadyModule): Edit[] {
  return comments
    .filter((comment) => endsLine(code, comment) && !/^!|@license|@preserve/.test(comment.value))
    .map(({ start, end }) => ({ start, end, text: code.slice(start, end).replace(/.+/g, "") }));
}
