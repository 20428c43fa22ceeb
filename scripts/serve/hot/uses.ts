// How a piece of code uses a name of its module, or of one that it imports.
import { escapeRegExp } from "../../base/text.ts";
import { type Node, propertyOf, stringOf } from "../../js/nodes.ts";

export interface Binding {
  /** The specifier, for an import. */
  from?: string;
  /** "*" stands for all exports. */
  name: string;
}

export interface Use extends Binding {
  /** A "tag" is `<${Name}>` or `h(Name)`. "lazy" is what an `import()` gives. */
  how: "call" | "tag" | "lazy" | "other";
}

export const MAKES_ELEMENT: RegExp = /^_*(h|createElement|jsxs?)$/;

/** The `b` of `b` or `a.b`. */
export const lastName = (node: Node): string =>
  node.type === "Identifier" ? node.name : (propertyOf(node) ?? "");

export function useAt(node: Node, binding: Binding): Use {
  const parent = node.parent!;
  const member = binding.name === "*" && propertyOf(parent);
  if (member) return useAt(parent, { ...binding, name: member });
  if (parent.type === "CallExpression" || parent.type === "NewExpression") {
    if (parent.callee === node) return { ...binding, how: "call" };
    if (parent.arguments[0] === node && MAKES_ELEMENT.test(lastName(parent.callee)))
      return { ...binding, how: "tag" };
  }
  const before =
    parent.type === "TemplateLiteral" && parent.quasis[parent.expressions.indexOf(node as never)];
  return { ...binding, how: before && /<\/?$/.test(before.value.raw) ? "tag" : "other" };
}

/** Whether a capitalised name is compared with an element's `type`. */
export function isComparedWithType(node: Node): boolean {
  const { parent } = node;
  const isEquality = parent?.type === "BinaryExpression" && /^[!=]=/.test(parent.operator);
  const isCase = parent?.type === "SwitchCase" && parent.test === node;
  if (!isEquality && !isCase) return false;
  const sides: Node[] = isEquality
    ? [parent.left, parent.right]
    : [Reflect.get(parent.parent!, "discriminant")];
  const isType = (side: Node): boolean =>
    lastName(side.type === "ChainExpression" ? side.expression : side) === "type";
  return /^\p{Lu}/u.test(lastName(node)) && sides.some(isType);
}

/** What is taken from an `import()`. A computed specifier is given by its place, as "@123". */
export function dynamicUses(call: Node & { type: "ImportExpression" }, code: string): Use[] {
  const from = stringOf(call.source) ?? `@${call.source.start}`;
  const holder = call.parent!.type === "AwaitExpression" ? call.parent!.parent! : call.parent!;
  const isAwaited = holder !== call.parent;
  if (isAwaited && propertyOf(holder)) {
    const use = useAt(holder, { from, name: propertyOf(holder)! });
    return [use.how === "call" ? use : { ...use, how: "lazy" }];
  }

  const callback =
    propertyOf(holder) === "then" && holder.parent?.type === "CallExpression" && holder.parent.arguments[0];
  const receiver =
    callback && "params" in callback
      ? callback.params[0]
      : isAwaited && holder.type === "VariableDeclarator" && holder.id;
  const rest = code.slice(call.end, callback ? callback.end : undefined);
  const names = receiver ? namesTakenBy(receiver as Node, rest) : [];
  return (names.length > 0 ? names : ["*"]).map((name) => ({
    from,
    name,
    how: new RegExp(`\\b${escapeRegExp(name)}\\(`).test(rest) ? "call" : "lazy",
  }));
}

/** The names in a pattern, or those that follow a variable and a dot in `code`. */
function namesTakenBy(receiver: Node, code: string): string[] {
  if (receiver.type === "ObjectPattern")
    return receiver.properties.map(
      (each) => (each.type === "Property" && !each.computed && lastName(each.key)) || "*",
    );
  if (receiver.type !== "Identifier") return [];
  const members = new RegExp(`(?<![\\w$.])${escapeRegExp(receiver.name)}\\??(?:\\.([\\w$]+)|\\[)`, "g");
  return [...code.matchAll(members)].map(([, name]) => name ?? "*");
}
