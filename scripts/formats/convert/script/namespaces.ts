// A script's wrapper has only the names that are known to be read. Where the namespace escapes, nothing is
// known, so `import * as all from "script"` becomes the default import of an object that is filled at run time.
import { isBare } from "../../../base/paths.ts";
import type { Edit } from "../../../base/text.ts";
import { nameOf } from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import type { Reference } from "../../../js/references.ts";
import { quote, virtualSpecifier } from "../code.ts";
import type { Conversion } from "../conversion.ts";

type Tools = Pick<Conversion, "lookups" | "packages">;

/** The imports of scripts whose namespaces escape from a package's module. */
function escapingNamespaces({ lookups, packages }: Tools, file: string, record: ModuleRecord): Reference[] {
  if (!/(?:port|,)\s*\*\s*as\b/.test(record.code)) return [];
  const isScript = (specifier: string): unknown =>
    lookups.packageFile(specifier, packages.scopeOf(file), "import")?.isScript;
  return record
    .importsWhere(isBare)
    .filter(({ specifier, namespace, isStar }) => namespace && !isStar && isScript(specifier))
    .filter(({ namespace }) => namespace === "*" || record.estimateUseOf(namespace!).escapes);
}

export function fillNamespaces(tools: Tools, file: string, record: ModuleRecord): Edit[] {
  return escapingNamespaces(tools, file, record).map(({ specifier, whole, local, namespace }) => {
    const statement = record.syntax.program.body.find(({ start }) => start === whole.start)!;
    const taken =
      statement.type === "ExportAllDeclaration"
        ? `export { default as ${quote(nameOf(statement.exported!))} }`
        : `import { default as ${namespace} }`;
    const rest = local ? `import ${local} from ${quote(specifier)};` : "";
    const lineBreaks = record.code.slice(whole.start, whole.end).replace(/.+/g, "");
    return {
      ...whole,
      text: `${rest}${taken} from ${virtualSpecifier("namespace", specifier)};${lineBreaks}`,
    };
  });
}

/** The module behind "bivy:namespace:specifier". */
export function namespaceModule(specifier: string): string {
  return [
    `import * as listed from ${virtualSpecifier("resolve", specifier)};`,
    `import { withAllMembers } from ${virtualSpecifier("runtime", "interop")};`,
    `export default /* @__PURE__ */ withAllMembers(listed, require(${quote(specifier)}));`,
  ].join("\n");
}
