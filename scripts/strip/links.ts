// How a module is tied to others: where it imports, and what it exports.
import type { Node, Program } from "@babel/types";
import type { ImportSite, StripPlan } from "./plan.ts";
import { nameOf, namesBoundBy, unexported } from "./tree.ts";
import type { TypeTest } from "./type-only.ts";

export function siteAt(node: Node): ImportSite | undefined {
  if (node.type === "ImportExpression")
    return node.phase ? undefined : ["dynamic", node.start!, node.start! + "import".length];
  if (node.type === "MetaProperty")
    return node.meta.name === "import" ? ["meta", node.start!, node.end!] : undefined;
  if (node.type === "NewExpression") {
    const [path, base] = node.arguments;
    const isOwnUrl = base?.type === "MemberExpression" && base.object.type === "MetaProperty";
    const isAsset = isOwnUrl && path?.type === "StringLiteral" && /^[\w@][^:]*\//.test(path.value);
    return isAsset ? ["asset", path.start!, path.end!, path.value] : undefined;
  }
  if (!("source" in node) || !node.source) return;
  const isTyped = Boolean(node.attributes?.length || ("phase" in node && node.phase));
  const kind = isTyped ? "typed" : node.type === "ExportAllDeclaration" ? "star" : "import";
  return [kind, node.source.start!, node.source.end!, node.source.value];
}

/** A module's exports that exist when it runs, and the names of those that are only types. */
export function exportsOf(
  { body }: Program,
  isType: TypeTest,
): { values: StripPlan["exports"]; types: string[] } {
  const values = new Map<string, string | undefined>();
  const types = new Set<string>();
  for (const statement of body) {
    for (const [node, name, local] of exportsIn(statement)) {
      if (!isType(statement) && !isType(node)) values.set(name, local);
      else if (!promisesValue(statement)) types.add(name);
    }
  }
  return {
    values: [...values].map(([name, local]) => (local ? [name, local] : [name])),
    types: [...types].filter((name) => !values.has(name)),
  };
}

/** `export declare const a` is neither there nor a type. */
const promisesValue = (statement: Node): boolean =>
  /^(Variable|TSDeclareFunction)/.test(unexported(statement).type);

function exportsIn(node: Node): [node: Node, name: string, local?: string][] {
  if (node.type === "TSImportEqualsDeclaration" && node.isExport) return [[node, node.id.name, node.id.name]];
  if (node.type === "ExportDefaultDeclaration") {
    const isDeclaration = node.declaration.type.endsWith("Declaration");
    return [[node, "default", isDeclaration ? namesBoundBy(node.declaration)[0] : undefined]];
  }
  if (node.type !== "ExportNamedDeclaration") return [];
  if (node.declaration) return namesBoundBy(node.declaration).map((name) => [node, name, name]);
  return node.specifiers.map((each) => [
    each,
    nameOf(each.exported),
    !node.source && "local" in each ? each.local.name : undefined,
  ]);
}
