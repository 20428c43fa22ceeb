// Many packages are published as a few ES modules that are bundled already. To bundle them again would take most of
// a run's time and memory, so they only lose their comments and get their imports pointed at vendor/.
import path from "node:path";
import { quote } from "../formats/code.ts";
import { route } from "../formats/route.ts";
import type { Job } from "../formats/target.ts";
import { isBare } from "../project/paths.ts";
import type { Reference } from "../project/references.ts";
import { type Edit, splice } from "../project/text.ts";
import { takeName } from "./names.ts";
import { readyModule } from "./ready-module.ts";
import { sourceMapOf } from "./source-map.ts";
import type { Built, Entry, Import } from "./unit.ts";

/** With more files than this beside its entries, a package loads faster as a bundle. */
const MOST_PARTS = 3;

/** A package's own modules, or nothing if any of them needs a bundler. Errors are left for that to explain. */
export async function asPublished(job: Job, entries: Entry[], banner: string): Promise<Built | undefined> {
  const built: Built = { files: new Map(), modules: new Map() };
  const outputs = new Map(entries.map(({ file, output }) => [file, output]));
  const taken = new Set(entries.map(({ output }) => output.toLowerCase()));
  const started = new Set<string>();

  /** Gives the file's name in vendor/. A cycle gives none, as a bundle forgives more in one than a browser does. */
  async function add(file: string): Promise<string | undefined> {
    if (!outputs.has(file)) outputs.set(file, takeName(path.parse(file).name, taken));
    const output = outputs.get(file)!;
    if (started.has(file)) return built.modules.has(output) ? output : undefined;
    started.add(file);
    const module = await readyModule(job, file);
    const beside = module?.imports
      .map(({ specifier }) => specifier)
      .filter((specifier) => !isBare(specifier));
    if (!module || Math.max(outputs.size, new Set(beside).size + 1) > entries.length + MOST_PARTS) return;

    const { code, remarks, exports } = module;
    const edits: Edit[] = remarks.map(({ start, end }) => ({
      start,
      end,
      text: code.slice(start, end).replace(/.+/g, ""),
    }));
    const imports: Import[] = [];
    for (const reference of module.imports) {
      const isStar = /^export\s*\*(?!\s*as\b)/.test(code.slice(reference.whole.start));
      const from = await follow(reference, file, isStar);
      if (!from) return;
      imports.push({ from, names: reference.names, isStar });
      edits.push({ ...reference, text: quote(built.modules.has(from) ? `./${from}` : from) });
    }

    const map = sourceMapOf(job, file, code);
    if (!map) return;
    const body = splice(code, edits).replace(/^#!/, "//").trimEnd();
    built.files.set(output, Buffer.from(`${banner}\n${body}\n//# sourceMappingURL=${output}.map\n`));
    built.files.set(`${output}.map`, Buffer.from(JSON.stringify({ ...map, mappings: `;${map.mappings}` })));
    built.modules.set(output, { imports, exports });
    return output;
  }

  async function follow(
    { specifier, names }: Reference,
    importer: string,
    isStar: boolean,
  ): Promise<string | undefined> {
    const found = await route(job, { path: specifier, importer, kind: "import-statement", with: {} });
    if (found?.external) return found.path ?? specifier;
    const part = found?.path && !found.namespace && !isStar ? await add(found.path) : undefined;
    return part && names.every((name) => built.modules.get(part)!.exports.includes(name)) ? part : undefined;
  }

  for (const { file, face } of entries) if (face !== "import" || !(await add(file))) return;
  return built;
}
