// A module's static imports and its exports.
import { parse as lex, type StaticImport } from "es-module-lexer";
import type { Program } from "oxc-parser";
import { bindingsIn, nameOf, type Node } from "./nodes.ts";
import { parse } from "./parse.ts";
import type { Reference } from "./references.ts";
import { isTypeOnly } from "./scopes.ts";

export interface Export {
  name: string;
  /** The variable behind it, if it is the module's own. */
  local?: string;
  /** For a name that is passed on, its specifier, and its name there or "*". */
  from?: string;
  imported?: string;
}

/** What only types need is left out. `export *` is among the imports. */
export interface Links {
  importsWhere(test: (specifier: string) => boolean): Reference[];
  specifiers: string[];
  stars: string[];
  exports: Export[];
  /** Whether it has `import`, `export` or `import.meta`. */
  hasModuleSyntax: boolean;
  /** The specifier of each `import()`, where that is a plain string. */
  dynamicImports: (string | undefined)[];
}

export function linksInTree({ body }: Program): Omit<Links, "hasModuleSyntax" | "dynamicImports"> {
  const statements = body.filter((statement) => !isTypeOnly(statement));
  const imported = new Map(statements.flatMap(importedBy).map(({ local, ...origin }) => [local, origin]));
  const exports = statements.flatMap(exportedBy).map((each) => {
    const origin = imported.get(each.local!);
    // A namespace that is imported and then exported is an object of this module.
    return origin && origin.imported !== "*" ? { name: each.name, ...origin } : each;
  });
  const imports = statements.flatMap((statement) => referenceOf(statement) ?? []);
  return {
    exports,
    importsWhere: (test) => imports.filter(({ specifier }) => test(specifier)),
    specifiers: imports.map(({ specifier }) => specifier),
    stars: imports.flatMap(({ isStar, specifier }) => (isStar ? specifier : [])),
  };
}

/** The same for JavaScript, at a tenth of the cost: a lexer finds the statements. Nothing if it cannot read the code. */
export function linksByLexer(code: string): Links | undefined {
  let lexed;
  try {
    // The lexer takes a byte-order mark for a letter, and would miss the statement that follows it.
    lexed = lex(code.replaceAll("\ufeff", " "));
  } catch {
    return undefined;
  }
  const [imports, exports, , hasModuleSyntax] = lexed;
  const statements = imports.filter(
    (each): each is StaticImport => each.type === "static" || each.type === "reexport-star",
  );
  return {
    hasModuleSyntax,
    importsWhere: (test) =>
      referencesOf(
        code,
        statements.filter(({ specifier }) => test(specifier)),
      ),
    specifiers: statements.map(({ specifier }) => specifier),
    stars: exports.flatMap((each) => (each.type === "reexport-all" ? each.from : [])),
    dynamicImports: imports.flatMap((each) =>
      each.type === "dynamic" ? [each.glob ? undefined : each.specifier] : [],
    ),
    exports: exports.flatMap((each): Export | [] => {
      if (each.type === "reexport-all") return [];
      if (each.type === "direct") return { name: each.name, local: each.localName };
      return { name: each.name, from: each.from, imported: each.importName ?? "*" };
    }),
  };
}

/** By their text, as the hundreds of files of a large package mostly hold the same few statements. */
const parsedStatements = new Map<string, Reference | undefined>();

/** The lexer does not say what a statement takes, so those that are new are parsed, all in one call. */
function referencesOf(code: string, statements: StaticImport[]): Reference[] {
  const texts = statements.map(({ importStart, importEnd }) =>
    code.slice(importStart, code[importEnd] === ";" ? importEnd + 1 : importEnd),
  );
  const unread = [...new Set(texts)].filter((text) => !parsedStatements.has(text));
  const body = unread.length > 0 ? parse(unread.join("\n"), "js", "module").program.body : [];
  // A copy, since a slice would keep its whole file in memory.
  for (const [at, statement] of body.entries())
    parsedStatements.set(structuredClone(unread[at]!), referenceOf(statement));

  return texts.flatMap((text, at) => {
    const found = parsedStatements.get(text);
    if (!found) return [];
    const start = statements[at]!.importStart;
    const shift = start - found.whole.start;
    const whole = { start, end: start + text.length };
    return { ...found, start: found.start + shift, end: found.end + shift, whole };
  });
}

function referenceOf(statement: Node | undefined): Reference | undefined {
  if (!statement || !("attributes" in statement && "source" in statement) || !statement.source) return;
  const { source, attributes, start, end } = statement;
  const taken = statement.type === "ImportDeclaration" ? importedBy(statement) : exportedBy(statement);
  const localOf = (name: string): string | undefined =>
    taken.find(({ imported }) => imported === name)?.local;
  const isAll = statement.type === "ExportAllDeclaration";
  return {
    kind: "static",
    specifier: source.value,
    start: source.start,
    end: source.end,
    whole: { start, end },
    names: taken.flatMap(({ imported }) => (imported === "*" ? [] : imported!)),
    local: localOf("default"),
    namespace: isAll ? "*" : localOf("*"),
    isStar: isAll && !statement.exported,
    type: attributes.find(({ key }) => nameOf(key) === "type")?.value.value,
  };
}

/** The variables that a statement imports. */
export function importedBy(statement: Node): Required<Omit<Export, "name">>[] {
  if (statement.type !== "ImportDeclaration") return [];
  return statement.specifiers.flatMap((each) => {
    const whole = each.type === "ImportDefaultSpecifier" ? "default" : "*";
    const imported = each.type === "ImportSpecifier" ? nameOf(each.imported) : whole;
    return isTypeOnly(each) ? [] : { local: each.local.name, from: statement.source.value, imported };
  });
}

function exportedBy(statement: Node): Export[] {
  if (statement.type === "ExportAllDeclaration")
    return statement.exported
      ? [{ name: nameOf(statement.exported), from: statement.source.value, imported: "*" }]
      : [];
  if (statement.type !== "ExportNamedDeclaration" && statement.type !== "ExportDefaultDeclaration") return [];
  const { declaration } = statement;
  if (declaration && isTypeOnly(declaration)) return [];
  const declarators: Node[] =
    declaration?.type === "VariableDeclaration"
      ? declaration.declarations
      : declaration?.type.endsWith("Declaration")
        ? [declaration]
        : [];
  const declared = declarators.flatMap((each) => bindingsIn(Reflect.get(each, "id"))).map(({ name }) => name);
  if (statement.type === "ExportDefaultDeclaration") return [{ name: "default", local: declared[0] }];
  const from = statement.source?.value;
  const listed = statement.specifiers
    .filter((each) => !isTypeOnly(each))
    .map(({ local, exported }) => ({
      name: nameOf(exported),
      ...(from === undefined ? { local: nameOf(local) } : { from, imported: nameOf(local) }),
    }));
  return [...declared.map((name) => ({ name, local: name })), ...listed];
}
