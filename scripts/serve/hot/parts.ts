// Takes a module apart into its top-level declarations and statements, and finds what each one uses.
import type { Scope } from "eslint-scope";
import type { Span } from "../../base/text.ts";
import { type Node, stringOf } from "../../js/nodes.ts";
import { hooksIn, type Role, roleOf } from "./roles.ts";
import { parseScript, type Syntax } from "./syntax.ts";
import { type Binding, dynamicUses, isComparedWithType, type Use, useAt } from "./uses.ts";

export interface Part extends Span, Role {
  /** What it is known by from one save to the next. */
  key: string;
  /** The bindings that it declares. An export with no name of its own is "default". */
  names: string[];
  /** "declaration" is a named function or class, and "variable" one name or pattern of a `const`, `let` or `var`. */
  form: "declaration" | "variable" | "default" | "statement";
  /** Where a variable's name or pattern ends. */
  idEnd?: number;
  text: string;
  /** Its calls of hooks, as far as they decide which state is which. */
  hooks: string;
  isReassigned: boolean;
  uses: Use[];
}

export interface Anatomy {
  parts: Part[];
  exports: [name: string, binding: Binding][];
  /** The specifiers of `export * from`. */
  stars: string[];
  /** The specifiers of imports that take nothing. */
  effectImports: string[];
  /** The `Tab` of each `child.type === Tab`. */
  comparedTypes: Span[];
  /** Whether every top-level name belongs to a part, as a `var` in a block does not. */
  isComplete: boolean;
}

const nameOf = (node: Node): string => (node.type === "Identifier" ? node.name : stringOf(node)!);
const isWithin = (outer: Span, { start }: Span): boolean => outer.start <= start && start < outer.end;

/** `code` is JavaScript. */
export function anatomyOf(code: string): Anatomy {
  const syntax = parseScript(code, "module");
  const { body } = syntax.nodes[0] as Node & { type: "Program" };
  const scope = syntax.scopes.find(({ type }) => type === "module")!;
  const imports = importsOf(body);
  const parts = body.flatMap(piecesOf).map((node) => partOf(node, syntax, scope));
  const partAt = (node: Span): Part | undefined => parts.find((part) => isWithin(part, node));

  for (const { name, references } of scope.variables) {
    for (const reference of references.filter(({ init }) => !init)) {
      const node = reference.identifier as Node;
      partAt(node)?.uses.push(useAt(node, imports.get(name) ?? { name }));
      const owner = reference.isWrite() && parts.find(({ names }) => names.includes(name));
      if (owner) owner.isReassigned = true;
    }
  }
  for (const node of syntax.nodes) {
    if (node.type === "ImportExpression") partAt(node)?.uses.push(...dynamicUses(node, code));
  }

  const declared = new Set(parts.flatMap(({ names }) => names));
  return {
    parts,
    exports: body.flatMap((statement) => exportsOf(statement, parts, imports)),
    stars: body.flatMap((each) =>
      each.type === "ExportAllDeclaration" && !each.exported ? each.source.value : [],
    ),
    effectImports: body.flatMap((each) =>
      each.type === "ImportDeclaration" && each.specifiers.length === 0 ? each.source.value : [],
    ),
    comparedTypes: syntax.nodes.filter(isComparedWithType).map(({ start, end }) => ({ start, end })),
    isComplete: !syntax.error && scope.variables.every(({ name }) => declared.has(name) || imports.has(name)),
  };
}

function piecesOf(statement: Node): Node[] {
  switch (statement.type) {
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "EmptyStatement":
      return [];
    case "ExportNamedDeclaration":
      return statement.declaration ? piecesOf(statement.declaration) : [];
    case "ExportDefaultDeclaration": {
      const { declaration } = statement;
      return [
        declaration.type.endsWith("Declaration") && Reflect.get(declaration, "id") ? declaration : statement,
      ];
    }
    case "VariableDeclaration":
      return statement.kind.endsWith("using") ? [] : statement.declarations;
    default:
      return [statement];
  }
}

const FORMS: Record<string, Part["form"]> = {
  FunctionDeclaration: "declaration",
  ClassDeclaration: "declaration",
  VariableDeclarator: "variable",
  ExportDefaultDeclaration: "default",
};

function partOf(node: Node, { code, nodes }: Syntax, scope: Scope): Part {
  const { start, end } = node;
  const form = FORMS[node.type] ?? "statement";
  const declared = scope.variables.filter(({ defs }) => defs.some((each) => each.node === node));
  const names = form === "default" ? ["default"] : declared.map(({ name }) => name);
  const text = code.slice(start, end);
  const calls = nodes.filter(
    (each) => isWithin(node, each) && /^(Call|New|TaggedTemplate)Expr/.test(each.type),
  );
  return {
    start,
    end,
    form,
    names,
    text,
    key: names.join() || text,
    idEnd: node.type === "VariableDeclarator" ? node.id.end : undefined,
    hooks: hooksIn(calls, code),
    isReassigned: false,
    uses: [],
    ...roleOf(node, names, calls, code),
  };
}

function importsOf(body: Node[]): Map<string, Binding> {
  const imports = new Map<string, Binding>();
  for (const statement of body) {
    if (statement.type !== "ImportDeclaration") continue;
    for (const each of statement.specifiers) {
      const whole = each.type === "ImportDefaultSpecifier" ? "default" : "*";
      const name = each.type === "ImportSpecifier" ? nameOf(each.imported) : whole;
      imports.set(each.local.name, { from: statement.source.value, name });
    }
  }
  return imports;
}

function exportsOf(statement: Node, parts: Part[], imports: Map<string, Binding>): Anatomy["exports"] {
  const declared = (): string[] =>
    parts.filter((part) => isWithin(statement, part)).flatMap(({ names }) => names);
  if (statement.type === "ExportDefaultDeclaration") return [["default", { name: declared()[0]! }]];
  if (statement.type === "ExportAllDeclaration" && statement.exported)
    return [[nameOf(statement.exported), { from: statement.source.value, name: "*" }]];
  if (statement.type !== "ExportNamedDeclaration") return [];
  if (statement.declaration) return declared().map((name) => [name, { name }]);
  return statement.specifiers.map(({ local, exported }) => {
    const [from, name] = [statement.source?.value, nameOf(local)];
    return [nameOf(exported), from ? { from, name } : (imports.get(name) ?? { name })];
  });
}
