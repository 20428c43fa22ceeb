// Questions about one node of a tree that scopes.ts has walked, and so knows its parent.
import type { Node } from "oxc-parser";

export type { Node };
export type NodeOf<Type extends Node["type"]> = Node & { type: Type };
type MaybeNode = Node | null | undefined;

export function* ancestry(node: Node): Generator<[parent: Node, child: Node]> {
  for (let child = node; child.parent; child = child.parent) yield [child.parent, child];
}

/** The nearest node around this one that passes `test`. */
export function closest(node: Node, test: (parent: Node, child: Node) => unknown): Node | undefined {
  for (let child = node; child.parent; child = child.parent)
    if (test(child.parent, child)) return child.parent;
}

export const contains = (outer: Node, inner: Node): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

export const isFunction = ({ type }: Node): boolean =>
  type === "FunctionExpression" || type === "ArrowFunctionExpression" || type === "FunctionDeclaration";

export const isNamed = (node: MaybeNode, name: string): boolean =>
  node?.type === "Identifier" && node.name === name;

export const isTypeofOperand = ({ parent }: Node): boolean =>
  parent?.type === "UnaryExpression" && parent.operator === "typeof";

export const isCallee = (node: Node): boolean =>
  node.parent?.type === "CallExpression" && node.parent.callee === node;

/** Whether a node is called, constructed or used as a template's tag. */
export function isInvoked(node: Node): boolean {
  const { parent } = node;
  return Boolean(parent && ("callee" in parent ? parent.callee : "tag" in parent && parent.tag) === node);
}

/** The arguments with which a node is called or constructed. */
export function argumentsOf(callee: Node): Node[] | undefined {
  const { parent } = callee;
  return parent && "callee" in parent && parent.callee === callee ? parent.arguments : undefined;
}

/** Whether a name or a member gets a value here, other than by its declaration. */
export function isAssigned(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return parent.left === node;
    case "Property":
      return parent.value === node && parent.parent?.type === "ObjectPattern";
    default:
      return (
        parent?.type === "UpdateExpression" ||
        parent?.type === "ArrayPattern" ||
        parent?.type === "RestElement"
      );
  }
}

export const isInTry = (node: Node): boolean =>
  Boolean(closest(node, (parent, child) => parent.type === "TryStatement" && parent.block === child));

export function stringOf(node: MaybeNode): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]!.value.cooked ?? undefined;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The text of an identifier or a string, as in `import { "a-b" as c }`. */
export const nameOf = (node: Node): string =>
  node.type === "Identifier" ? node.name : (stringOf(node) ?? "");

/** The `b` of `a.b`, `a["b"]` or `<a.b>`. */
export function propertyOf(node: MaybeNode): string | undefined {
  if (node?.type === "JSXMemberExpression") return node.property.name;
  if (node?.type !== "MemberExpression") return;
  return node.computed ? stringOf(node.property) : node.property.name;
}

/** The name of the member that is read from a node: `b` for the `a` of `a.b`. */
export const memberReadFrom = (node: Node): string | undefined =>
  node.parent && "object" in node.parent && node.parent.object === node ? propertyOf(node.parent) : undefined;

/** The `b` of `b` or `a.b`. */
export const lastName = (node: Node): string =>
  node.type === "Identifier" ? node.name : (propertyOf(node) ?? "");

/** "a.b.c" for `a?.b["c"]`. A part that is no name is empty. */
export function dottedName(node: Node): string {
  const names: string[] = [];
  for (; node.type === "MemberExpression"; node = node.object) names.unshift(propertyOf(node) ?? "");
  const root = node.type === "MetaProperty" ? `${node.meta.name}.${node.property.name}` : lastName(node);
  return [node.type === "ThisExpression" ? "this" : root, ...names].join(".");
}

/** The identifiers that a parameter or the left side of a declaration binds. */
export function bindingsIn(pattern: MaybeNode): NodeOf<"Identifier">[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap((each) => bindingsIn(each.type === "Property" ? each.value : each));
    case "ArrayPattern":
      return pattern.elements.flatMap(bindingsIn);
    case "AssignmentPattern":
      return bindingsIn(pattern.left);
    case "RestElement":
      return bindingsIn(pattern.argument);
    case "TSParameterProperty":
      return bindingsIn(pattern.parameter);
    default:
      return [];
  }
}

/** Whether a node is in strict mode by a directive or a class, as opposed to by being in a module. */
export function isStrict(node: Node): boolean {
  const opensStrict = (each: Node): boolean =>
    each.type === "ClassBody" ||
    ((each.type === "Program" || each.type === "BlockStatement") &&
      each.body.some((statement) => "directive" in statement && statement.directive === "use strict"));
  return opensStrict(node) || Boolean(closest(node, opensStrict));
}
