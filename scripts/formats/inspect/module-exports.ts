// The names that an ES module exports, through any `export *`.
import { isCode, isTypeScript } from "../../base/paths.ts";
import { outline } from "../../js/outline.ts";
import type { Inspecting } from "./inspector.ts";

interface OwnExports {
  /** A name that is passed on comes with its specifier and its name there. */
  names: [name: string, specifier?: string, imported?: string][];
  stars: string[];
}

/** Nothing where the list cannot be certain: a script lies behind a star, or two stars offer one name. */
export function moduleExports(tools: Inspecting, file: string): string[] | undefined {
  const origins = originsIn(tools, file, []);
  return origins && [...origins.keys()].sort();
}

/** A name that an index passes on from another file of its package. */
export interface Source {
  name: string;
  specifier: string;
  imported: string;
  file: string;
}

/** With this many parts, a bundler spends far longer on those that it drops than on the rest. */
const MANY_PARTS = 50;

export function isLargeIndex({ inputs }: Pick<Inspecting, "inputs">, file: string): boolean {
  const countParts = (code: string): number => code.match(/^export \{.*\} from ["']\./gm)?.length ?? 0;
  return isCode(file) && inputs.derive("parts", file, countParts) >= MANY_PARTS;
}

/** Where a large index has `names` from, if all of them are from ES modules of its own package. */
export function sourcesOf(tools: Inspecting, file: string, names: string[]): Source[] | undefined {
  const { inputs, inspector, packages, resolver } = tools;
  const own =
    names.length > 0 &&
    isLargeIndex(tools, file) &&
    inputs.derive("exports", file, (code) => ownExports(code, isTypeScript(file)));
  if (!own) return;
  const sources = own.names.flatMap(([name, specifier, imported]) => {
    const part =
      names.includes(name) && specifier?.startsWith(".") && imported && resolver.fileOf(specifier, file);
    const isModule =
      part && isCode(part) && !inspector.isScript(part) && packages.ownerOf(part) === packages.ownerOf(file);
    return isModule ? { name, specifier: specifier!, imported, file: part } : [];
  });
  return sources.length === new Set(names).size ? sources : undefined;
}

/** For each name, where it comes from. */
function originsIn(tools: Inspecting, file: string, through: string[]): Map<string, string> | undefined {
  const { inputs, inspector, resolver } = tools;
  if (!isCode(file) || inspector.isScript(file) || through.includes(file)) return;
  const own = inputs.derive("exports", file, (code) => ownExports(code, isTypeScript(file)));
  if (!own) return;
  const origins = new Map<string, string>();
  const isOwn = new Set(own.names.map(([name]) => name));
  for (const specifier of own.stars) {
    const source = resolver.fileOf(specifier, file);
    const offered = source && originsIn(tools, source, [...through, file]);
    if (!offered) return;
    for (const [name, origin] of offered) {
      if (name === "default" || isOwn.has(name)) continue;
      if ((origins.get(name) ?? origin) !== origin) return;
      origins.set(name, origin);
    }
  }
  for (const [name, specifier, imported] of own.names) {
    // Only behind a star can origins clash, and a large index has thousands to resolve.
    const source = specifier && through.length > 0 && resolver.fileOf(specifier, file);
    origins.set(name, source ? `${source} ${imported}` : `${file} ${name}`);
  }
  return origins;
}

function ownExports(code: string, isTyped: boolean): OwnExports | undefined {
  const { module, errors } = outline(code, { lang: isTyped ? "ts" : "js", sourceType: "module" });
  // With no export, a file may yet mean `module.exports`.
  if (errors.length > 0 || module.staticExports.length === 0) return;
  const found: OwnExports = { names: [], stars: [] };
  for (const { exportName, importName, moduleRequest, isType } of module.staticExports.flatMap(
    ({ entries }) => entries,
  )) {
    const name = exportName.kind === "Default" ? "default" : exportName.name;
    if (isType) continue;
    if (name === null) found.stars.push(moduleRequest!.value);
    else found.names.push(moduleRequest ? [name, moduleRequest.value, importName.name ?? ""] : [name]);
  }
  return found;
}
