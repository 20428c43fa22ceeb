import {
  contains,
  isCallee,
  isNamed,
  type Node,
  type NodeOf,
  propertyOf,
  stringOf,
} from "../../../js/nodes.ts";
import type { Syntax } from "../../../js/scopes.ts";

/**
 * A plugin's UMD header may apply itself under AMD and as a script, yet under CommonJS only export a function that does.
 * For such a file, this gives the modules to call that function with.
 */
export function installerArguments({ globals, nodesOf }: Syntax): string[] | undefined {
  const definition = globals.get("define")?.find(isCallee)?.parent;
  if (definition?.type !== "CallExpression") return;
  const [list, factory] = definition.arguments.slice(-2);
  if (list?.type !== "ArrayExpression" || list.elements.length === 0 || factory?.type !== "Identifier")
    return;
  const isFactory = (node: Node): boolean => isNamed(node, factory.name);

  for (const use of globals.get("module") ?? []) {
    const assignment = propertyOf(use.parent) === "exports" ? use.parent!.parent : undefined;
    if (assignment?.type !== "AssignmentExpression") continue;
    const { right } = assignment;
    if (isFactory(right)) return list.elements.map((id) => stringOf(id) ?? "");
    // `function (root, jQuery) { … factory(jQuery) }` finds both by itself.
    const callsFactory = (call: NodeOf<"CallExpression">): boolean =>
      isFactory(call.callee) && contains(right, call);
    if (right.type === "FunctionExpression" && nodesOf("CallExpression").some(callsFactory)) return [];
  }
}
