// What a script's tree shows of its exports, where the lexer sees none.
import { dottedName, lastName } from "../../../js/nodes.ts";
import type { ModuleRecord } from "../../../js/record.ts";

/** The members of the object that a script assigns the most members to: `lodash.sum = sum` gives "sum". */
export function assignedNames({ syntax }: ModuleRecord): string[] {
  const members = new Map<string, Set<string>>();
  for (const { left } of syntax.nodesOf("AssignmentExpression")) {
    if (left.type !== "MemberExpression" || left.computed || left.object.type !== "Identifier") continue;
    const [object, name] = [left.object.name, left.property.name];
    if (name !== "prototype") members.set(object, (members.get(object) ?? new Set<string>()).add(name));
  }
  return [...([...members.values()].sort((a, b) => b.size - a.size)[0] ?? [])];
}

/** Whether a script puts its exports together as it runs. */
export function assemblesExports({ syntax }: ModuleRecord): boolean {
  return (
    syntax.nodesOf("AssignmentExpression").some(({ left }) => dottedName(left) === "module.exports") ||
    syntax
      .nodesOf("CallExpression")
      .some(({ callee }) => /^(assign|extend|mixin|defineProperties)$/.test(lastName(callee)))
  );
}
