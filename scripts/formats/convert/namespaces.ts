// A script's wrapper has only the names that are known to be read. Where a package hands the namespace on, nothing is
// known, so `import * as all from "script"` becomes the default import of an object that is filled at run time.
import { isBare } from "../../base/paths.ts";
import type { Edit } from "../../base/text.ts";
import { readModule } from "../../js/references.ts";
import { namespaceEscapes } from "../inspect/export-names.ts";
import { quote, special } from "./code.ts";
import type { Conversion } from "./conversion.ts";

type Tools = Pick<Conversion, "lookups" | "packages">;

/** To look back from `from` is quicker than to try each star, of which comments are full. */
const NAMESPACE = /from(?<=(\bexport\s*)?\*\s*as\s+([\w$]+)\s+from)\s*["']([^"'.][^"']*)["']/g;

/** The specifiers of the scripts whose namespaces a package's module hands on. */
export function handedOnScripts({ lookups, packages }: Tools, file: string, code: string): string[] {
  return [...code.matchAll(NAMESPACE)].flatMap(([, isExport, local, specifier]) => {
    const isScript =
      isBare(specifier!) && lookups.packageFile(specifier!, packages.scopeOf(file), "import")?.isScript;
    return isScript && (isExport || namespaceEscapes(local!, code)) ? specifier! : [];
  });
}

export function fillNamespaces(tools: Tools, file: string, code: string): Edit[] {
  const scripts = handedOnScripts(tools, file, code);
  const references = scripts.length > 0 ? readModule(file, code).references : [];
  return references.flatMap(({ kind, specifier, whole, local }) => {
    const statement = code.slice(whole.start, whole.end);
    const name =
      kind === "static" && scripts.includes(specifier) && /\*\s*as\s+([\w$]+)/.exec(statement)?.[1];
    if (!name) return [];
    const rest = local ? `import ${local} from ${quote(specifier)};` : "";
    const taken = `${statement.slice(0, "import".length)} { default as ${name} } from ${special("namespace", specifier)};`;
    return { ...whole, text: rest + taken + statement.replace(/.+/g, "") };
  });
}

/** The module behind "bivy:namespace:specifier". */
export function namespaceModule(specifier: string): string {
  return [
    `import * as listed from ${special("resolve", specifier)};`,
    `import { withAllMembers } from ${special("runtime", "interop")};`,
    `export default /* @__PURE__ */ withAllMembers(listed, require(${quote(specifier)}));`,
  ].join("\n");
}
