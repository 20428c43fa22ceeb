import { isCallee, type Node, propertyOf, stringOf, type Syntax } from "../../js/syntax.ts";

/**
 * A plugin's UMD header may apply itself under AMD and as a script, yet under CommonJS only export a function that does.
 * For such a file, this gives the modules to call that function with.
 */
export function installerArguments({ free, nodes }: Syntax): string[] | undefined {
  const definition = free.get("define")?.find(isCallee)?.parent;
  if (definition?.type !== "CallExpression") return;
  const [list, factory] = definition.arguments.slice(-2);
  if (list?.type !== "ArrayExpression" || list.elements.length === 0 || factory?.type !== "Identifier")
    return;
  const isFactory = (node: Node): boolean => node.type === "Identifier" && node.name === factory.name;

  for (const use of free.get("module") ?? []) {
    const assignment = propertyOf(use.parent) === "exports" ? use.parent!.parent : undefined;
    if (assignment?.type !== "AssignmentExpression") continue;
    const { right } = assignment;
    if (isFactory(right)) return list.elements.map((id) => stringOf(id) ?? "");
    // `function (root, jQuery) { … factory(jQuery) }` finds both by itself.
    const callsFactory = (node: Node): boolean =>
      isFactory(node) && isCallee(node) && right.start < node.start && node.end < right.end;
    if (right.type === "FunctionExpression" && nodes.some(callsFactory)) return [];
  }
}
