// The value of an expression, as far as it can be told without running anything.
import { isAssigned, nameOf, type Node } from "./nodes.ts";
import { variableOf } from "./scopes.ts";

/** Stands where only running the code would tell. */
export class Unknown {
  readonly node: Node;

  constructor(node: Node) {
    this.node = node;
  }
}

/** Gives the value of a call, a global or the like, or `undefined` if it does not know either. */
export type Fallback = (node: Node, valueOf: (node: Node) => unknown) => unknown;

const places = new WeakMap<object, Map<string, Node>>();

/** The property from which a key of an object came. */
export const propertyNode = (object: object, key: string): Node | undefined => places.get(object)?.get(key);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Literals, objects, arrays, sums of strings, and constants that hold those. A spread that is not known has the key "...". */
export function staticValue(start: Node, fallback?: Fallback): unknown {
  const open = new Set<Node>();
  const valueOf = (node: Node): unknown => {
    if (open.has(node) || open.size > 200) return new Unknown(node);
    open.add(node);
    const value = plainValue(node, valueOf);
    const result = value === undefined ? fallback?.(node, valueOf) : value;
    open.delete(node);
    return result === undefined ? new Unknown(node) : result;
  };
  return valueOf(start);
}

function plainValue(node: Node, valueOf: (node: Node) => unknown): unknown {
  const joined = (parts: unknown[]): string | undefined =>
    parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
  switch (node.type) {
    case "Literal":
      return node.value;
    case "TemplateLiteral":
      return joined(
        node.quasis.flatMap(({ value, tail }, at) => [
          value.cooked,
          tail ? "" : valueOf(node.expressions[at]!),
        ]),
      );
    case "BinaryExpression":
      return node.operator === "+" ? joined([node.left, node.right].map(valueOf)) : undefined;
    case "ArrayExpression":
      return node.elements.flatMap((each) =>
        each?.type === "SpreadElement" ? valueOf(each.argument) : each ? [valueOf(each)] : [],
      );
    case "ObjectExpression": {
      const entries = node.properties.flatMap((each): [string, unknown, Node][] => {
        if (each.type === "Property") {
          const key = each.computed ? valueOf(each.key) : nameOf(each.key);
          return [[typeof key === "string" ? key : "...", valueOf(each.value), each]];
        }
        const spread = valueOf(each.argument);
        if (!isRecord(spread)) return [["...", spread, each]];
        return Object.entries(spread).map(([key, value]) => [key, value, propertyNode(spread, key) ?? each]);
      });
      const object = Object.fromEntries(entries);
      places.set(object, new Map(entries.map(([key, , property]) => [key, property])));
      return object;
    }
    case "Identifier": {
      const variable = variableOf(node);
      const declarator = variable?.declarations[0]!.parent;
      const isConstant = declarator?.type === "VariableDeclarator" && !variable!.uses.some(isAssigned);
      return isConstant && declarator.id.type === "Identifier" && declarator.init
        ? valueOf(declarator.init)
        : undefined;
    }
  }
}
