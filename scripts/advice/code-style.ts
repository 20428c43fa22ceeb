// New code in the manner of the file that it goes into.
import type { ModuleRecord } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import type { Module } from "../project/module.ts";

export interface CodeStyle {
  quote(text: string): string;
  /** ";" or "". */
  semicolon: string;
  lineEnd: string;
}

export const lineEndOf = (text: string): string => (text.includes("\r\n") ? "\r\n" : "\n");

export function quoted(text: string, sign: string): string {
  const json = JSON.stringify(text);
  return sign === "'" ? `'${json.slice(1, -1).replaceAll("'", "\\'")}'` : json;
}

export function codeStyle({ syntax, code }: ModuleRecord): CodeStyle {
  const string = syntax
    .nodesOf("Literal")
    .find(({ value, parent }) => typeof value === "string" && parent?.type !== "JSXAttribute");
  const [statement] = syntax.nodesOf("ImportDeclaration", "VariableDeclaration", "ExpressionStatement");
  return {
    quote: (text) => quoted(text, string ? code[string.start]! : '"'),
    semicolon: !statement || code[statement.end - 1] === ";" ? ";" : "",
    lineEnd: lineEndOf(code),
  };
}

/** The code for a specifier that leads `to` somewhere else. A computed one keeps all but its start and its query. */
export function specifierCode({ code }: Module, reference: Reference, to: string): string {
  const written = code.slice(reference.start, reference.end);
  if (!reference.isPattern) return quoted(to, written[0]!);
  const [from, start] = [reference.specifier, to].map((each) => each.split("*")[0]!);
  return written.replace(from!, () => start!).replace(/\?[\w&-]+(?=["'`]$)/, "");
}

/** "./img/my-logo.svg" gives "myLogo". */
export function nameForFile(specifier: string): string {
  const words = /([^/.?]*)[^/]*$/.exec(specifier)![1]!.match(/[a-z\d]+/gi) ?? [];
  const name = words.map((word, at) => (at ? word[0]!.toUpperCase() + word.slice(1) : word)).join("");
  return /^[a-z]/i.test(name) ? name : `file${name}`;
}
