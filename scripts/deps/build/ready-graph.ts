// Follows a package's imports from its entries, for as long as no file needs a bundler.
import type { Bundler } from "../../formats/link/bundler.ts";
import { route } from "../../formats/link/route.ts";
import type { Reference } from "../../js/references.ts";
import { browserReadyModule, type BrowserReadyModule } from "./ready-module.ts";

/** An import leads to another `part` of the package, or else out of it by a `link`. */
export type ResolvedImport = Reference & ({ part: string } | { part?: undefined; link: string });

/** The modules by their files. */
export type UnbundledGraph = Map<string, BrowserReadyModule & { steps: ResolvedImport[] }>;

/** With more files than this beside its entries, a package loads faster as a bundle. */
const MOST_PARTS = 3;

/** Gives nothing if the package must be bundled. That includes any fault, which the bundler will explain. */
export async function unbundledGraph(
  bundler: Bundler,
  entries: string[],
): Promise<UnbundledGraph | undefined> {
  const graph: UnbundledGraph = new Map();
  const started = new Set<string>();
  const mostFiles = entries.length + MOST_PARTS;

  /** A file that is started but not in the graph closes a cycle, of which a bundle forgives more than a browser. */
  async function take(file: string): Promise<boolean> {
    if (started.has(file)) return graph.has(file);
    started.add(file);
    const module = started.size <= mostFiles && (await browserReadyModule(bundler, file, mostFiles - 1));
    if (!module) return false;
    const steps: ResolvedImport[] = [];
    for (const reference of module.imports) {
      const step = await resolveImport(bundler, file, reference);
      if (!step || (step.part !== undefined && !((await take(step.part)) && isSatisfied(step, step.part))))
        return false;
      steps.push(step);
    }
    graph.set(file, { ...module, steps });
    return true;
  }

  const isSatisfied = ({ names, isStar }: ResolvedImport, part: string): boolean =>
    !isStar && names.every((name) => graph.get(part)!.exports.includes(name));

  for (const file of entries) if (!(await take(file))) return;
  return graph;
}

/** Gives nothing for an import that leads to generated code, or nowhere. */
async function resolveImport(
  bundler: Bundler,
  importer: string,
  step: Reference,
): Promise<ResolvedImport | undefined> {
  const { specifier } = step;
  const found = await route(bundler, { path: specifier, importer, kind: "import-statement", with: {} });
  if (found?.external) return { ...step, link: found.path ?? specifier };
  return found?.path && !found.namespace ? { ...step, part: found.path } : undefined;
}
