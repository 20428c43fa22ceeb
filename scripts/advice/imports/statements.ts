// Edits to whole import statements.
import type { Edit, Span } from "../../base/text.ts";
import { nameOf, type Node, type NodeOf } from "../../js/nodes.ts";
import type { Reference } from "../../js/references.ts";
import { isTypeOnly } from "../../js/scopes.ts";
import type { Module } from "../../project/module.ts";
import { codeStyle } from "../code-style.ts";

export type ImportStatement = NodeOf<"ImportDeclaration" | "ExportNamedDeclaration" | "ExportAllDeclaration">;

export const statementOf = ({ record }: Module, { whole }: Pick<Reference, "whole">): ImportStatement =>
  record.syntax.program.body.find(({ start }) => start === whole.start) as ImportStatement;

/** What an `export … from` hands on. */
export function exportsOf(module: Module, reference: Reference): { name: string; imported: string }[] {
  const statement = statementOf(module, reference);
  if (statement.type === "ExportAllDeclaration")
    return statement.exported ? [{ name: nameOf(statement.exported), imported: "*" }] : [];
  if (statement.type === "ImportDeclaration") return [];
  return statement.specifiers.map(({ exported, local }) => ({
    name: nameOf(exported),
    imported: nameOf(local),
  }));
}

/** The span with its line, if nothing else is on that. */
export function withItsLine(code: string, { start, end }: Span): Span {
  const lineStart = code.lastIndexOf("\n", start - 1) + 1;
  const rest = /^[ \t]*(\r?\n|$)/.exec(code.slice(end, end + 200))?.[0];
  const isAlone = rest !== undefined && /^[ \t]*$/.test(code.slice(lineStart, start));
  return isAlone ? { start: lineStart, end: end + rest.length } : { start, end };
}

/** An import is hoisted and a constant is not, so one that stood below other code moves above that. */
export function declareInPlaceOf(module: Module, { whole }: Reference, statements: string[]): Edit[] {
  const { code, record } = module;
  const { semicolon, lineEnd } = record.fact(codeStyle);
  const removal = { ...withItsLine(code, whole), text: "" };
  if (statements.length === 0) return [removal];
  // An import ends with its line, but a constant would go on into a bracket below it.
  const needsSemicolon = code[whole.end - 1] === ";" || /^\s*[([`]/.test(code.slice(whole.end));
  const text = statements.join("; ") + (needsSemicolon ? ";" : "");
  const first = record.syntax.program.body.find(isCode);
  if (!first || first.start > whole.start) return [{ ...whole, text }];
  const moved = statements.join("; ") + semicolon + lineEnd;
  return [{ start: first.start, end: first.start, text: moved }, removal];
}

const isCode = (statement: Node): boolean =>
  !("source" in statement && statement.source) &&
  !("directive" in statement && statement.directive) &&
  !isTypeOnly(statement);
