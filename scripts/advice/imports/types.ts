// Names that are imported as values, but are types or are used only as types. A compiler drops them; stripping does not.
import type { Edit } from "../../base/text.ts";
import type { Node } from "../../js/nodes.ts";
import type { Reference } from "../../js/references.ts";
import { isTypeOnly } from "../../js/scopes.ts";
import { jsxOptionsIn } from "../../project/jsx-imports.ts";
import type { Module } from "../../project/module.ts";
import { compilerOptionsOf } from "../../project/tsconfig.ts";
import { codeStyle } from "../code-style.ts";
import type { Finding } from "../finding.ts";
import { statementOf } from "./statements.ts";

/** The imports of a module that TypeScript would drop, whole or in part. It walks the module's scopes. */
export function* droppedImports(
  module: Module,
): Generator<Finding & { reference: Reference; isWhole: boolean }> {
  const { record, file } = module;
  if (!record.language.startsWith("ts") || record.error) return;
  const { verbatimModuleSyntax, preserveValueImports } = compilerOptionsOf(file);
  if (verbatimModuleSyntax || preserveValueImports) return;
  const jsx = record.hasJsx ? jsxOptionsIn(file, record) : undefined;
  const implied =
    jsx?.runtime === "classic" ? [jsx.factory, jsx.fragment].map((name) => name.split(".")[0]) : [];
  // `import { Id } from "./id"; const Id = …` is allowed where the first is a type.
  const isUnused = (name: string): boolean => {
    const { uses, declarations } = record.syntax.topLevel.get(name)!;
    return declarations.length > 1 || (uses.length === 0 && !implied.includes(name));
  };

  for (const reference of record.imports) {
    const statement = statementOf(module, reference);
    if (statement.type !== "ImportDeclaration" || statement.specifiers.length === 0) continue;
    const values = statement.specifiers.filter((each) => !isTypeOnly(each));
    const unused = values.filter(({ local }) => isUnused(local.name));
    if (unused.length === 0 && values.length > 0) continue;
    yield {
      rule: "unused-as-value",
      reference,
      isWhole: unused.length === values.length,
      source: module,
      offset: reference.start,
      what: (at) =>
        `"${reference.specifier}", imported by ${at}, gives nothing but types, and yet runs, as no compiler drops the import.`,
      remedy: "Write import type.",
      fix: () => markAsTypes(module, reference, unused),
    };
  }
}

/** Edits that put `type` before some specifiers of a statement, or before all of them at once. */
export function markAsTypes(module: Module, reference: Reference, types: Node[]): Edit[] {
  const { code, record } = module;
  const statement = statementOf(module, reference);
  const specifiers: Node[] = "specifiers" in statement ? statement.specifiers : [];
  const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
  const [first, second] = specifiers;
  const isWhole = specifiers.every((each) => isTypeOnly(each) || types.includes(each));

  // `import type` takes a default or other names, never both. So the statement is split, and the next pass goes on.
  if (
    first?.type === "ImportDefaultSpecifier" &&
    second &&
    types.some(({ type }) => type !== "ImportSpecifier")
  ) {
    const { semicolon, lineEnd } = record.fact(codeStyle);
    const text = ` from ${code.slice(reference.start, reference.end)}${semicolon}${lineEnd}import`;
    return [{ start: first.end, end: code.indexOf(",", first.end) + 1, text }];
  }
  if (!isWhole) return types.map(({ start }) => insert(start, "type "));
  const marks = specifiers.filter(isTypeOnly).map((each) => {
    const name = each.type === "ImportSpecifier" ? each.imported : (each as Node & { local: Node }).local;
    return { start: each.start, end: name.start, text: "" };
  });
  return [insert(statement.start + "import".length, " type"), ...marks];
}
