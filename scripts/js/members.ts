// What code takes from an object, such as a namespace.
import {
  isInvoked,
  isTypeofOperand,
  memberReadFrom,
  nameOf,
  type Node,
  propertyOf,
  stringOf,
} from "./nodes.ts";
import type { Syntax } from "./scopes.ts";

export interface MemberUse {
  /** The names in `a.b`, `a["c"]` and `const { d } = a`. */
  members: string[];
  /** Whether the object is used as a value, so that members may be read elsewhere, or by computed names. */
  escapes: boolean;
  isInvoked: boolean;
}

/** `uses` are expressions that stand for one object. */
export function memberUse(uses: Node[]): MemberUse {
  const taken = uses.filter((use) => !isTypeofOperand(use)).flatMap(membersTakenAt);
  return {
    members: [...new Set(taken.filter((name) => name !== undefined))],
    escapes: taken.includes(undefined),
    isInvoked: uses.some(isInvoked),
  };
}

/** `undefined` stands for any member. */
function membersTakenAt(use: Node): (string | undefined)[] {
  const parent = use.parent!;
  const isAssignment = parent.type === "AssignmentExpression" || parent.type === "AssignmentPattern";
  const pattern = parent.type === "VariableDeclarator" ? parent.id : isAssignment ? parent.left : undefined;
  return pattern?.type === "ObjectPattern" ? pattern.properties.map(keyOf) : [memberReadFrom(use)];
}

function keyOf(property: Node): string | undefined {
  if (property.type !== "Property") return;
  return property.computed ? stringOf(property.key) : nameOf(property.key);
}

/** The members that a file reads of any object at all. */
export function allMembers({ nodesOf }: Syntax): string[] {
  const read = nodesOf("MemberExpression", "JSXMemberExpression").map(propertyOf);
  const destructured = nodesOf("ObjectPattern").flatMap(({ properties }) => properties.map(keyOf));
  return [...new Set([...read, ...destructured])].filter((name) => name !== undefined);
}
