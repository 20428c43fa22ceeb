// The types in a class, and its parameter properties.
import type {
  Class,
  ClassMethod,
  ClassPrivateMethod,
  ClassPrivateProperty,
  ClassProperty,
} from "@babel/types";
import type { EditBuffer } from "./edit-buffer.ts";
import { namesBoundBy, walk } from "./tree.ts";

type Member = ClassMethod | ClassPrivateMethod | ClassProperty | ClassPrivateProperty;

const MODIFIER = /\b(abstract|public|private|protected|readonly|override)\b/g;

/** Blanks TypeScript's modifiers in a stretch of code, and tells whether it began with one. */
function eraseModifiers(start: number, end: number, buffer: EditBuffer): boolean {
  const found = [...buffer.code.slice(start, end).matchAll(MODIFIER)];
  for (const { 0: word, index } of found) buffer.blank(start + index, start + index + word.length);
  return found[0]?.index === 0;
}

export function eraseInClass(node: Class, buffer: EditBuffer): void {
  if ("abstract" in node && node.abstract) buffer.blank(node.start!, node.start! + "abstract".length);
  const [first] = node.implements ?? [];
  if (first) buffer.blank(buffer.code.lastIndexOf("implements", first.start! - 1), node.body.start!);
  for (const member of node.body.body)
    if (member.type === "ClassMethod") writeParameterProperties(member, node, buffer);
}

export function eraseInMember(member: Member, buffer: EditBuffer): void {
  const { start, key } = member;
  // a = b⏎private [c] = d
  if (eraseModifiers(start!, key.start!, buffer)) buffer.fence(start!);
  if (!member.optional && !("definite" in member && member.definite)) return;
  const afterKey = buffer.skipWhitespace(key.end!);
  const mark = buffer.code[afterKey] === "]" ? buffer.skipWhitespace(afterKey + 1) : afterKey;
  buffer.blank(mark, mark + 1);
}

/** `class { constructor(private a) {} }` becomes `class { a; constructor(a) { this.a = a; } }`. */
function writeParameterProperties({ params, body }: ClassMethod, owner: Class, buffer: EditBuffer): void {
  const properties = params.filter((each) => each.type === "TSParameterProperty");
  if (properties.length === 0) return;
  for (const { start, parameter } of properties) eraseModifiers(start!, parameter.start!, buffer);
  const names = properties.flatMap(({ parameter }) => namesBoundBy(parameter));
  buffer.open(owner.body.start! + 1, names.map((name) => `${name};`).join(""));
  const assignments = names.map((name) => `this.${name} = ${name}`).join(", ");
  if (!owner.superClass) return buffer.open(body.start! + 1, `${assignments};`);
  // `this` exists only once `super()` has returned.
  walk(body, (node, parent) => {
    if (node.type === "ClassBody") return false;
    if (node.type !== "CallExpression" || node.callee.type !== "Super") return;
    if (parent.type === "ExpressionStatement") {
      const isClosed = buffer.code[parent.end! - 1] === ";";
      return buffer.close(node.end!, `, ${assignments}${isClosed ? "" : ";"}`);
    }
    // No bracket comes first, as that would make a call of the line above.
    buffer.open(node.start!, "Array.of(");
    buffer.close(node.end!, `, ${assignments})[0]`);
  });
}
