// How a piece of code uses a top-level name of its module, or one that it imports.
import { isSyncCallback } from "../../../js/load-time.ts";
import {
  isInvoked,
  lastName,
  memberReadFrom,
  nameOf,
  type Node,
  type NodeOf,
  stringOf,
} from "../../../js/nodes.ts";
import { variableOf } from "../../../js/scopes.ts";

export interface Binding {
  /** The specifier, for an import. A computed one is given by its offset, as "@123". */
  from?: string;
  /** "*" stands for all exports. */
  name: string;
}

export interface Use extends Binding {
  node: Node;
  /** A "tag" is `<Name>`, `<${Name}>` or `h(Name)`. A "call" is also `new`, `extends` and `list.map(name)`. */
  how: "call" | "tag" | "member" | "value";
  /** Whether it comes from an `import()`. */
  isDynamic?: boolean;
}

export const MAKES_ELEMENT: RegExp = /^(h|createElement|jsxs?)$/;

/** The `b` of `b()`, `new a.b()` or b`…`. */
export const calleeName = (call: Node): string => lastName(calleeOf(call));

export const calleeOf = (call: Node): Node => Reflect.get(call, "callee") ?? Reflect.get(call, "tag");

export function useAt(node: Node, binding: Binding): Use {
  const member = binding.name === "*" && memberReadFrom(node);
  return member
    ? useAt(node.parent!, { ...binding, name: member })
    : { ...binding, node, how: howUsed(node) };
}

function howUsed(node: Node): Use["how"] {
  const parent = node.parent!;
  if (isInvoked(node) || isSyncCallback(node) || Reflect.get(parent, "superClass") === node) return "call";
  if ("object" in parent && parent.object === node) return "member";
  if (parent.type === "JSXOpeningElement" || parent.type === "JSXClosingElement") return "tag";
  if (parent.type === "CallExpression" && parent.arguments[0] === node) {
    if (MAKES_ELEMENT.test(calleeName(parent))) return "tag";
    if (calleeName(parent) === "forwardRef") return "call";
  }
  const before =
    parent.type === "TemplateLiteral" && parent.quasis[parent.expressions.indexOf(node as never)];
  return before && /<\/?$/.test(before.value.raw) ? "tag" : "value";
}

/** The call of `a()` or `a.b.c()`, for the `a`. */
export function callThrough(node: Node): Node | undefined {
  while (node.parent?.type === "MemberExpression" && node.parent.object === node) node = node.parent;
  return isInvoked(node) ? node.parent! : undefined;
}

/** What is taken from an `import()`. */
export function dynamicUses(call: NodeOf<"ImportExpression">): Use[] {
  const from = stringOf(call.source) ?? `@${call.source.start}`;
  const parent = call.parent!;
  const callback = memberReadFrom(call) === "then" && Reflect.get(parent.parent!, "arguments")?.[0];
  const isLoader = parent.type === "ArrowFunctionExpression" && parent.parent!.type === "CallExpression";
  let uses = [
    useAt(call, { from, name: isLoader && calleeName(parent.parent!) === "lazy" ? "default" : "" }),
  ];
  if (callback?.params?.[0]) uses = usesThrough(callback.params[0], from);
  else if (parent.type === "AwaitExpression") {
    const holder = parent.parent!;
    uses =
      holder.type === "VariableDeclarator"
        ? usesThrough(holder.id, from)
        : [useAt(parent, { from, name: "*" })];
  } else if (!uses[0]!.name) uses = [{ from, name: "*", node: call, how: "value" }];
  return uses.map((use) => ({ ...use, isDynamic: true }));
}

/** The uses of the variables that a namespace is taken into. */
function usesThrough(pattern: Node, from: string, name = "*"): Use[] {
  if (pattern.type === "Identifier")
    return variableOf(pattern)!.uses.map((node) => useAt(node, { from, name }));
  if (pattern.type !== "ObjectPattern" || name !== "*") return [{ from, name, node: pattern, how: "member" }];
  return pattern.properties.flatMap((each) =>
    each.type === "Property" && !each.computed
      ? usesThrough(each.value, from, nameOf(each.key))
      : { from, name, node: each, how: "value" },
  );
}
