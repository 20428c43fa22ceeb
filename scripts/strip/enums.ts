// Enums are not types, so each becomes a block that fills an object, line for line:
//   enum E { A, B = A + 2 }   →   var E; { const __add = …; { const A = __add("A"); __add("B", A + 2); } }
import type { Node, TSEnumDeclaration } from "@babel/types";
import type { EditBuffer } from "./edit-buffer.ts";
import { nameOf, unexported, walk } from "./tree.ts";

/** Gives a function that adds a member. A number also leads back to its name. */
const ADDER = `((to, last = -1) => (name, value = last + 1) => (to[name] = last = value, typeof value == "string" || (to[value] = name), value))`;

/** Writes the enums among the statements of one scope. Those of the same name are one enum. */
export function writeEnums(statements: Node[], scope: Node, buffer: EditBuffer): void {
  const membersSoFar = new Map<string, string[]>();
  for (const statement of statements) {
    const node = unexported(statement);
    if (node.type !== "TSEnumDeclaration" || node.declare) continue;
    const { name } = node.id;
    const earlier = membersSoFar.get(name);
    const keyword = `${node === statement ? "" : "export "}${scope.type === "Program" ? "var" : "let"}`;
    const used = namesUsedIn(node);
    const inherited = earlier?.filter((member) => used.has(member)) ?? [];
    buffer.blank(statement.start!, buffer.skipWhitespace(node.id.end!));
    buffer.open(
      statement.start!,
      `${earlier ? "" : `${keyword} ${name}`}; { const __add = ${ADDER}(${name} ??= {})` +
        `${inherited.length > 0 ? `, { ${inherited.join()} } = ${name}` : ""};`,
    );
    writeMembers(node, used, buffer);
    buffer.close(node.end!, "}");
    membersSoFar.set(name, [...(earlier ?? []), ...node.members.map(({ id }) => nameOf(id))]);
  }
}

function writeMembers({ members }: TSEnumDeclaration, used: Set<string>, buffer: EditBuffer): void {
  for (const { id, initializer, start, end } of members) {
    const name = nameOf(id);
    const call = `${used.has(name) ? `const ${name} = ` : ""}__add(${JSON.stringify(name)}`;
    buffer.blank(start!, initializer ? buffer.skipWhitespaceBack(initializer.start!) + 1 : end!);
    buffer.open(start!, initializer ? `${call},` : call);
    buffer.close(end!, ");");
    const next = buffer.skipWhitespace(end!);
    if (buffer.code[next] === ",") buffer.blank(next, next + 1);
  }
}

/** The names that the members' values read, among which may be other members. */
function namesUsedIn({ members }: TSEnumDeclaration): Set<string> {
  const names = new Set<string>();
  for (const { initializer } of members) {
    if (!initializer) continue;
    walk(initializer, (node, parent) => {
      const isProperty =
        "computed" in parent && !parent.computed && ("key" in parent ? parent.key : parent.property) === node;
      if (node.type === "Identifier" && !isProperty) names.add(node.name);
    });
  }
  return names;
}
