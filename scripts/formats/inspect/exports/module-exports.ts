// The names that an ES module exports, through any `export *`.
import { isCode } from "../../../base/paths.ts";
import type { Export } from "../../../js/links.ts";
import { ModuleRecord } from "../../../js/record.ts";
import type { Inspecting } from "../inspector.ts";

/** Nothing where the list cannot be certain: a script lies behind a star, or two stars offer one name. */
export function moduleExports(tools: Inspecting, file: string): string[] | undefined {
  const { inspector, resolver } = tools;
  const origins = new Map<string, string>();
  // Each module that a star leads to, with the names that modules on the way have of their own.
  const reached = new Map([[file, new Set<string>()]]);
  for (const [part, shadowed] of reached) {
    const own = isCode(part) && !inspector.isScript(part) && ownExports(tools, part);
    if (!own) return;
    for (const { name, from, imported } of own.exports) {
      if (part !== file && (name === "default" || shadowed.has(name))) continue;
      // Only behind a star can origins clash, and a large barrel file has thousands to resolve.
      const source = from && part !== file && resolver.fileOf(from, part);
      const origin = source ? `${source} ${imported}` : `${part} ${name}`;
      if ((origins.get(name) ?? origin) !== origin) return;
      origins.set(name, origin);
    }
    const names =
      own.stars.length > 0 ? new Set([...shadowed, ...own.exports.map(({ name }) => name)]) : shadowed;
    for (const source of own.stars.map((specifier) => resolver.fileOf(specifier, part) ?? ""))
      if (!reached.has(source)) reached.set(source, names);
  }
  return [...origins.keys()].sort();
}

function ownExports(
  { inputs }: Pick<Inspecting, "inputs">,
  file: string,
): { exports: Export[]; stars: string[] } | undefined {
  const own = inputs.derive("exports", file, ({ exports, stars }) => ({
    exports: exports.map(({ name, from, imported }) => ({ name, from, imported })),
    stars,
  }));
  // With no export, a file may yet mean `module.exports`.
  return own.exports.length + own.stars.length > 0 ? own : undefined;
}

/** A name that a barrel file re-exports from another file of its package. */
interface Source {
  name: string;
  specifier: string;
  imported: string;
}

/** With this many parts, a bundler spends far longer on those that it drops than on the rest. */
const MANY_PARTS = 50;

export function isLargeBarrel({ inputs }: Pick<Inspecting, "inputs">, file: string): boolean {
  const countParts = ({ exports }: ModuleRecord): number =>
    new Set(exports.map(({ from }) => from).filter((from) => from?.startsWith("."))).size;
  return isCode(file) && inputs.derive("parts", file, countParts) >= MANY_PARTS;
}

/** Where a large barrel file has `names` from, if all of them are from ES modules of its own package. */
export function barrelSourcesOf(tools: Inspecting, file: string, names: string[]): Source[] | undefined {
  const { inspector, packages, resolver } = tools;
  const own = names.length > 0 && isLargeBarrel(tools, file) && ownExports(tools, file);
  if (!own) return;
  const sources = own.exports.flatMap(({ name, from: specifier, imported }) => {
    const part =
      names.includes(name) &&
      specifier?.startsWith(".") &&
      imported !== "*" &&
      resolver.fileOf(specifier, file);
    const isModule =
      part && isCode(part) && !inspector.isScript(part) && packages.ownerOf(part) === packages.ownerOf(file);
    return isModule ? { name, specifier: specifier!, imported: imported! } : [];
  });
  return sources.length === new Set(names).size ? sources : undefined;
}
