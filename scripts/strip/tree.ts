// A source's syntax tree, and ways through it.
import { parse, type ParserPlugin } from "@babel/parser";
import type { File, Identifier, Node, StringLiteral } from "@babel/types";
import { SourceError } from "./fault.ts";

// Some of this is read only so that it can be refused with a reason.
const SYNTAX: ParserPlugin[] = [
  "decorators",
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "sourcePhaseImports",
];
const TYPESCRIPT: ParserPlugin[] = ["typescript"];
const JSX: ParserPlugin[] = ["jsx"];

export function treeOf(source: string, isTyped: boolean, isJsx = false): File {
  try {
    const file = parse(source, {
      sourceType: "module",
      plugins: [...(isTyped ? TYPESCRIPT : []), ...(isJsx ? JSX : []), ...SYNTAX],
      // What the parser can read past is left for the browser or the type checker to judge.
      errorRecovery: true,
      createImportExpressions: true,
      createParenthesizedExpressions: true,
      attachComment: false,
    });
    // But no browser gets to see JSX, such as a closing tag with the wrong name.
    const ofJsx = file.errors?.find((error) => "syntaxPlugin" in error && error.syntaxPlugin === "jsx");
    if (ofJsx) throw ofJsx;
    return file;
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    throw new SourceError(message.replace(/\.? \(\d+:\d+\)$/, ""), pos);
  }
}

/** Calls `visit` on a node and all below it, but not below one for which it returns false. */
export function walk(node: Node, visit: (node: Node, parent: Node) => boolean | void, parent = node): void {
  if (visit(node, parent) === false) return;
  for (const value of Object.values(node)) {
    if (typeof value !== "object") continue;
    for (const child of Array.isArray(value) ? value : [value]) if (child?.type) walk(child, visit, node);
  }
}

export const nameOf = (node: Identifier | StringLiteral): string => ("name" in node ? node.name : node.value);

/** The declaration in an `export`, or else the statement itself. */
export const unexported = (node: Node): Node => ("declaration" in node && node.declaration) || node;

/** The names that a declaration or a pattern brings into scope. */
export function namesBoundBy(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case undefined:
      return [];
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(namesBoundBy);
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    case "ObjectPattern":
      return node.properties.flatMap(namesBoundBy);
    case "ObjectProperty":
      return namesBoundBy(node.value);
    case "ArrayPattern":
      return node.elements.flatMap(namesBoundBy);
    case "AssignmentPattern":
      return namesBoundBy(node.left);
    case "RestElement":
      return namesBoundBy(node.argument);
    default:
      return node && "id" in node ? namesBoundBy(node.id) : [];
  }
}
