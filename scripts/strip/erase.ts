// The rules by which types become spaces. Where spaces alone would join or regroup code, a sign is put in.
import type { ArrowFunctionExpression, BinaryExpression, Node, Program } from "@babel/types";
import { eraseInClass, eraseInMember } from "./classes.ts";
import type { EditBuffer } from "./edit-buffer.ts";
import { writeEnums } from "./enums.ts";
import { walk } from "./tree.ts";
import type { TypeTest } from "./type-only.ts";

const ANNOTATION = /^TSType(Annotation|Parameter\w+)$/;
/** What may end with no `;`, once a type at its end is gone. */
const OPEN_ENDED =
  /^((Expression|Return|Throw)Statement|(Variable|ExportDefault)Declaration|Class(Private)?Property)$/;

export function eraseTypes(program: Program, isType: TypeTest, buffer: EditBuffer): void {
  const openEnded: Node[] = [];
  const statementStarts = new Set<number>();
  walk(program, (node, parent) => {
    if (ANNOTATION.test(node.type)) {
      buffer.blank(node.start!, node.end!);
      return false;
    }
    // The type of a cast or an `implements` clause goes with its keyword.
    const isOfCast = "typeAnnotation" in parent && parent.typeAnnotation === node;
    if (isOfCast || node.type === "TSExpressionWithTypeArguments") return false;
    if (node.type.endsWith("Specifier") ? isType(node) : isThisParameter(node, parent)) {
      buffer.blankItem(node);
      return false;
    }
    if (isType(node)) {
      // let a = b⏎type T = 1⏎[c] = d
      buffer.blank(node.start!, node.end!);
      buffer.fence(node.start!);
      return false;
    }
    const isLoopHead = parent.type.startsWith("For") && "body" in parent && parent.body !== node;
    if (OPEN_ENDED.test(node.type) && !isLoopHead) openEnded.push(node);
    if (node.type === "ExpressionStatement" && !/^(If|For|While|DoWhile|Labeled)/.test(parent.type))
      statementStarts.add(node.start!);
    if ("body" in node && Array.isArray(node.body)) writeEnums(node.body, node, buffer);
    if (node.type === "SwitchCase") writeEnums(node.consequent, node, buffer);
    if (node.type === "BinaryExpression") keepGrouping(node, statementStarts, buffer);
    else eraseIn(node, buffer);
  });
  // a = b as T⏎(c)
  for (const end of new Set(openEnded.map((node) => node.end!)))
    if (buffer.isBlankBefore(end)) buffer.write(end - 1, ";");
}

const isThisParameter = (node: Node, parent: Node): boolean =>
  node.type === "Identifier" && node.name === "this" && "params" in parent && parent.params[0] === node;

function eraseIn(node: Node, buffer: EditBuffer): void {
  const { start, end } = node as { start: number; end: number };
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return buffer.blank(buffer.skipWhitespace(node.expression.end!), end);
    case "TSNonNullExpression":
      return buffer.blank(end - 1, end);
    case "TSTypeAssertion":
      return eraseAssertion(start, node.expression, buffer);
    case "ArrowFunctionExpression":
      return keepArrowTogether(node, buffer);
    case "VariableDeclarator":
      return node.definite ? eraseMark(node.id, buffer) : undefined;
    case "Identifier":
    case "ObjectPattern":
    case "ArrayPattern":
      return node.optional ? eraseMark(node, buffer) : undefined;
    case "ClassDeclaration":
    case "ClassExpression":
      return eraseInClass(node, buffer);
    case "ClassMethod":
    case "ClassPrivateMethod":
    case "ClassProperty":
    case "ClassPrivateProperty":
      return eraseInMember(node, buffer);
    case "TSImportEqualsDeclaration": {
      // import A = N.A
      const keyword = buffer.code.indexOf("import", start);
      buffer.blank(keyword, keyword + "import".length);
      return buffer.write(keyword, "const");
    }
  }
}

/** The `?` of `a?: T`, or the `!` of `let a!: T`. */
function eraseMark(node: Node, buffer: EditBuffer): void {
  const type = "typeAnnotation" in node ? node.typeAnnotation : undefined;
  const mark = buffer.skipWhitespaceBack(type?.start ?? node.end!);
  buffer.blank(mark, mark + 1);
}

/** In `() => <T>{}` and `return <T>⏎a`, the type is all that makes an expression of what follows. */
function eraseAssertion(start: number, operand: Node, buffer: EditBuffer): void {
  const from = operand.start!;
  buffer.blank(start, buffer.skipWhitespaceBack(from) + 1);
  const opensStatement = /^(\{|(function|class|async)\b)/.test(buffer.code.slice(from, from + 9));
  if (!opensStatement && !buffer.spansLines(start, from)) return;
  buffer.write(start, "(");
  buffer.close(operand.end!, ")");
}

/** No line may break after `async` or `return`, or before `=>`. So a bracket moves to where the type began or ended. */
function keepArrowTogether(
  { typeParameters, returnType }: ArrowFunctionExpression,
  buffer: EditBuffer,
): void {
  const move = (bracket: number, to: number): void => {
    if (!buffer.spansLines(Math.min(bracket, to), Math.max(bracket, to))) return;
    buffer.blank(bracket, bracket + 1);
    buffer.write(to, buffer.code[bracket]!);
  };
  if (typeParameters) move(buffer.skipWhitespace(typeParameters.end!), typeParameters.start!);
  if (returnType) move(buffer.skipWhitespaceBack(returnType.start!), returnType.end! - 1);
}

const TIGHTER_THAN_AS = [["<<", ">>", ">>>"], ["+", "-"], ["*", "/", "%"], ["**"]];
const rankOf = (operator: string): number => TIGHTER_THAN_AS.findIndex((level) => level.includes(operator));
const isCast = (node: Node) => node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression";

/** `a + b as T * c` means `(a + b) * c`. */
function keepGrouping(
  { left, operator }: BinaryExpression,
  statementStarts: Set<number>,
  buffer: EditBuffer,
): void {
  let inner: Node = left;
  while (isCast(inner)) inner = inner.expression;
  if (inner === left) return;
  const isRegrouped =
    operator === "**"
      ? /^(Binary|Unary|Await)Expression$|^TSTypeAssertion$/.test(inner.type)
      : inner.type === "BinaryExpression" && rankOf(inner.operator) < rankOf(operator);
  if (!isRegrouped) return;
  // A statement that gains a bracket in front must not become a call of the line above.
  buffer.open(left.start!, statementStarts.delete(left.start!) ? ";(" : "(");
  buffer.write(left.end! - 1, ")");
}
