// Reads TypeScript's own tree, which unlike the one behind js/ also exists for code that is half typed.
import type { Expression, Node, SourceFile, TaggedTemplateExpression } from "typescript/ast";
import type { Span } from "../base/text.ts";
import type { TypeScriptAst } from "./compiler.ts";
import { textsOf } from "./markup/joined-words.ts";
import type { Chunk, Template } from "./markup/template.ts";

export interface TaggedTemplate extends Template {
  /** The tag function, such as `html` or `ui.html`. */
  tag: Span;
  /** What each expression is. */
  shapes: (Shape & { texts: string[] })[];
}

interface Shape {
  /** For a name that JSX takes as a component's: `Card`, `ui.card`, or `List` in `List<string>`. */
  jsxName?: string;
  /** For a function that is written in place. */
  parameters?: Span;
}

export interface Outline {
  source: string;
  /** Every tagged template, whatever its tag, outer ones first. */
  templates: TaggedTemplate[];
  /** The names that the code declares or uses. */
  names: Set<string>;
  /** Those of its parameters, and of its variables that hold neither a function nor a call's result. */
  variables: Set<string>;
  /** The end of each `T` in `<T>() => …`, and each `<Type>value`. TSX would read both as tags. */
  typeParameters: number[];
  assertions: (Span & { type: Span; value: Span })[];
  /** With JSX of its own, a file keeps its own `JSX` namespace. */
  hasJsx: boolean;
  hasDefaultExport: boolean;
  /** The text of its import declarations. */
  imports: string[];
}

const spanOf = (node: Node): Span => ({ start: node.getStart(), end: node.end });

export function findTemplates(ts: TypeScriptAst, file: SourceFile): Outline {
  const source = file.text;
  const found: Outline = {
    source,
    templates: [],
    names: new Set(),
    variables: new Set(),
    typeParameters: [],
    assertions: [],
    hasJsx: false,
    imports: file.statements.filter(ts.isImportDeclaration).map(({ pos, end }) => source.slice(pos, end)),
    hasDefaultExport: file.statements.some((statement) => exportsDefault(ts, statement)),
  };
  if (!source.includes("`")) return found;

  for (const pending: Node[] = [file]; pending.length > 0;) {
    const node = pending.pop()!;
    node.forEachChild((child) => void pending.push(child));
    if (ts.isIdentifier(node)) {
      if (!isPropertyName(ts, node)) found.names.add(node.text);
    } else if (ts.isTaggedTemplateExpression(node)) {
      const template = readTemplate(ts, node, source);
      if (template) found.templates.push(template);
    } else if (
      ts.isVariableDeclaration(node) ||
      ts.isParameterDeclaration(node) ||
      ts.isBindingElement(node)
    ) {
      const value = ts.isVariableDeclaration(node) && node.initializer;
      const isComponent = value && (ts.isFunctionLikeDeclaration(value) || ts.isCallExpression(value));
      if (node.name && ts.isIdentifier(node.name) && !isComponent) found.variables.add(node.name.text);
    } else if (ts.isArrowFunction(node)) {
      const list = node.typeParameters;
      if (list?.length === 1 && !source.slice(list[0]!.end, list.end).includes(","))
        found.typeParameters.push(list[0]!.end);
    } else if (ts.isTypeAssertion(node)) {
      found.assertions.push({ ...spanOf(node), type: spanOf(node.type), value: spanOf(node.expression) });
    } else
      found.hasJsx ||= ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
  }
  found.templates.sort((a, b) => a.tag.end - b.tag.end);
  return found;
}

function isPropertyName(ts: TypeScriptAst, node: Node): boolean {
  const { parent } = node;
  const hasKey =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertySignatureDeclaration(parent);
  return hasKey ? parent.name === node : ts.isBindingElement(parent) && parent.propertyName === node;
}

function exportsDefault(ts: TypeScriptAst, statement: Node): boolean {
  const isDefault = (node: Node): boolean | undefined =>
    ts.isExportSpecifier(node) || ts.isNamespaceExport(node)
      ? node.name.text === "default"
      : ts.isNamedExports(node)
        ? node.forEachChild(isDefault)
        : node.kind === ts.SyntaxKind.DefaultKeyword;
  return ts.isExportAssignment(statement) || Boolean(statement.forEachChild(isDefault));
}

/** One that never ends is left to TypeScript. */
function readTemplate(
  ts: TypeScriptAst,
  { tag, template }: TaggedTemplateExpression,
  source: string,
): TaggedTemplate | undefined {
  const spans = ts.isTemplateExpression(template) ? [...template.templateSpans] : [];
  const literals = [
    ts.isTemplateExpression(template) ? template.head : template,
    ...spans.map((span) => span.literal),
  ];
  const last = literals.at(-1)!;
  if (last.end - last.getStart() < 2 || source[last.end - 1] !== "`") return undefined;

  const chunks = literals.map((literal): Chunk => {
    const { start, end } = spanOf(literal);
    const written = source.slice(start + 1, end - (literal === last ? "`" : "${").length);
    const isInvalid = INVALID_ESCAPE.test(written.replaceAll("\\\\", ""));
    return { text: isInvalid ? null : literal.text, offsets: offsetsOf(written, start + 1), start, end };
  });
  return {
    tag: spanOf(tag),
    chunks,
    expressions: spans.map((_, index) => source.slice(chunks[index]!.end, chunks[index + 1]!.start)),
    shapes: spans.map(({ expression }) => ({ ...shapeOf(ts, expression), texts: textsOf(ts, expression) })),
  };
}

function shapeOf(ts: TypeScriptAst, node: Expression): Shape {
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node))
    return { parameters: { start: node.parameters.pos, end: node.parameters.end } };
  const names: string[] = [];
  let left: Node = ts.isExpressionWithTypeArguments(node) ? node.expression : node;
  for (; ts.isPropertyAccessExpression(left) && !left.questionDotToken; left = left.expression)
    names.unshift(left.name.text);
  const first = ts.isIdentifier(left) ? left.text : "";
  const isName =
    first && names.every((name) => /^[^#]/.test(name)) && (names.length > 0 || !/^[a-z]/.test(first));
  return isName ? { jsxName: [first, ...names].join(".") } : {};
}

const INVALID_ESCAPE =
  /\\(?:[1-9]|0\d|x(?!\p{AHex}{2})|u(?!\p{AHex}{4}|\{0*(?:10|\p{AHex})?\p{AHex}{1,4}\}))/u;
const ONE_CHARACTER = /\\(?:u\{\w+\}|u\w{4}|x\w{2}|\r\n|[^])|\r\n|[^]/g;

function offsetsOf(written: string, start: number): number[] {
  if (!/[\\\r]/.test(written)) return Array.from({ length: written.length }, (_, index) => start + index);
  return [...written.matchAll(ONE_CHARACTER)].flatMap(({ 0: character, index }) =>
    Array<number>(cookedLength(character)).fill(start + index),
  );
}

function cookedLength(written: string): number {
  if (/^\\[\r\n\u2028\u2029]/.test(written)) return 0;
  return written.startsWith("\\u{") && parseInt(written.slice(3), 16) > 0xffff ? 2 : 1;
}
