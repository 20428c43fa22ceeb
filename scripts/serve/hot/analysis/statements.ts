// A module's top-level statements, each with what it uses, calls and changes.
import { firstIndex } from "../../../base/sorted.ts";
import { fingerprint } from "../../../js/fingerprint.ts";
import { importedBy } from "../../../js/links.ts";
import {
  bindingsIn,
  contains,
  dottedName,
  isAssigned,
  isFunction,
  type Node,
  propertyOf,
} from "../../../js/nodes.ts";
import type { ModuleRecord } from "../../../js/record.ts";
import { isTypeOnly, variableOf } from "../../../js/scopes.ts";
import { type Binding, dynamicUses, type Use, useAt } from "./uses.ts";
import { assignmentTo, isNewObject, type Write, writeByCall } from "./writes.ts";

/** Each declarator of a `const`, `let` or `var` counts as one. */
export interface Statement {
  file: string;
  node: Node;
  /** What it is known by from one save to the next. */
  key: string;
  /** What it declares. An export with no name of its own is "default". */
  names: string[];
  /** An "action" declares nothing. */
  kind: "function" | "class" | "value" | "action";
  /** The function, class or first value. */
  value?: Node;
  /** An action such as `Card.Title = …` completes a declaration, and the two only run together. */
  augments?: Statement;
  augmentations: Statement[];
  uses: Use[];
  /** With `new`, and tagged templates. */
  calls: Node[];
  writes: Write[];
  globals: Node[];
  /** Its own declarators and function declarations. */
  locals: Node[];
  /** Its JSX and its uses of `this`. */
  jsxAndThis: Node[];
}

export interface TopLevel {
  statements: Statement[];
  byName: Map<string, Statement>;
  byKey: Map<string, Statement>;
  exports: Map<string, Binding>;
  /** Whether each name has one declaration that can be passed over, as `using` and a `var` in a block have not. */
  isSeparable: boolean;
}

export function topLevelOf(record: ModuleRecord, file: string): TopLevel {
  const { program, topLevel, globals, nodesOf } = record.syntax;
  const body = program.body.filter((node) => !isTypeOnly(node));
  const statements = body.flatMap(piecesOf).map((node) => statementOf(node, file));
  const byName = new Map(statements.flatMap((each) => each.names.map((name) => [name, each] as const)));
  const imports = new Map(
    body.flatMap(importedBy).map(({ local, from, imported }) => [local, { from, name: imported }]),
  );
  const at = (node: Node): Statement | undefined => statementAt(statements, node);
  const addWrite = (write?: Write): unknown => write && at(write.node)?.writes.push(write);

  for (const { name, uses } of topLevel.values())
    for (const node of uses) at(node)?.uses.push(useAt(node, imports.get(name) ?? { name }));
  for (const node of nodesOf("ImportExpression")) at(node)?.uses.push(...dynamicUses(node));
  for (const node of [...globals.values()].flat()) at(node)?.globals.push(node);
  for (const node of nodesOf("JSXElement", "JSXFragment", "ThisExpression")) at(node)?.jsxAndThis.push(node);
  for (const node of nodesOf("VariableDeclarator", "FunctionDeclaration"))
    if (at(node)?.node !== node) at(node)?.locals.push(node);
  for (const node of nodesOf("CallExpression", "NewExpression", "TaggedTemplateExpression")) {
    at(node)?.calls.push(node);
    addWrite(writeByCall(node));
  }
  const assigned = [
    ...nodesOf("AssignmentExpression", "ForOfStatement", "ForInStatement").flatMap(({ left }) =>
      bindingsIn(left),
    ),
    ...nodesOf("UpdateExpression").flatMap(({ argument }) => bindingsIn(argument)),
    ...nodesOf("MemberExpression").filter(
      (node) => isAssigned(node) || Reflect.get(node.parent!, "operator") === "delete",
    ),
  ];
  for (const target of assigned) addWrite(assignmentTo(target));

  const byKey = new Map<string, Statement>();
  for (const statement of statements) {
    const augmented = augmentingWriteOf(statement);
    const owner = augmented && byName.get(dottedName(augmented.root));
    // Running the declaration again must make another object, or the members would pile up.
    const isRenewed = owner && (owner.kind !== "value" || (owner.value && isNewObject(owner.value)));
    if (isRenewed || (owner && propertyOf(augmented.target) === "displayName")) statement.augments = owner;
    statement.augments?.augmentations.push(statement);
    const key =
      statement.names.join() ||
      (statement.augments ? dottedName(augmented!.target) : fingerprint([statement.node]));
    for (statement.key = key; byKey.has(statement.key);) statement.key += "'";
    byKey.set(statement.key, statement);
  }

  const isPlain = (name: string): boolean => {
    const { declarations, uses } = topLevel.get(name)!;
    const keyword: string = Reflect.get(byName.get(name)?.node.parent ?? {}, "kind") ?? "";
    const hasUnsupportedWrite = (use: Node): boolean =>
      isAssigned(use) && (keyword === "const" || assignmentTo(use).node.type.startsWith("For"));
    return (
      byName.has(name) &&
      (declarations.length === 1 || /^(let|const)$/.test(keyword)) &&
      !keyword.endsWith("using") &&
      !uses.some(hasUnsupportedWrite)
    );
  };
  return {
    statements,
    byName,
    byKey,
    exports: new Map(
      record.exports.map(({ name, local = "default", from, imported }) => [
        name,
        from === undefined ? (imports.get(local) ?? { name: local }) : { from, name: imported! },
      ]),
    ),
    isSeparable: [...topLevel.keys()].every((name) => imports.has(name) || isPlain(name)),
  };
}

function piecesOf(node: Node): Node[] {
  if (/^(Import|ExportAll)Declaration$|^EmptyStatement$/.test(node.type) || isTypeOnly(node)) return [];
  if (node.type === "VariableDeclaration") return node.declarations;
  if (node.type === "ExportNamedDeclaration") return node.declaration ? piecesOf(node.declaration) : [];
  if (node.type !== "ExportDefaultDeclaration") return [node];
  const { declaration } = node;
  if (isTypeOnly(declaration)) return [];
  return [declaration.type.endsWith("Declaration") && Reflect.get(declaration, "id") ? declaration : node];
}

function statementOf(node: Node, file: string): Statement {
  const isDefault = node.type === "ExportDefaultDeclaration";
  const declares = isDefault || /Declara(tor|tion)$/.test(node.type);
  const names = isDefault
    ? ["default"]
    : bindingsIn(declares ? Reflect.get(node, "id") : undefined).map(({ name }) => name);
  const value: Node | undefined = isDefault
    ? node.declaration
    : node.type === "VariableDeclarator"
      ? (node.init ?? undefined)
      : node;
  const kind =
    names.length === 0
      ? "action"
      : value && isFunction(value)
        ? "function"
        : value?.type.startsWith("Class")
          ? "class"
          : "value";
  const lists = {
    augmentations: [],
    uses: [],
    calls: [],
    writes: [],
    globals: [],
    locals: [],
    jsxAndThis: [],
  };
  return { file, node, key: "", names, kind, value, ...lists };
}

function statementAt(statements: Statement[], node: Node): Statement | undefined {
  const found = statements[firstIndex(statements, (each) => each.node.start > node.start) - 1];
  return found && contains(found.node, node) ? found : undefined;
}

/** The write that is the whole of a statement, if it sets a member of a variable. */
export function augmentingWriteOf({ node, value, writes }: Statement): Write | undefined {
  const whole = node.type === "ExpressionStatement" ? node.expression : value;
  const write = writes.find(
    (each) => each.node === whole && !each.isRebinding && each.root.type === "Identifier",
  );
  // `const Card = Object.assign(Root, { Title })` is one too.
  return whole !== value || write?.target === Reflect.get(value ?? {}, "arguments")?.[0] ? write : undefined;
}

/** Some code of a statement, with the declarations of the local names that it needs. */
export function withLocals({ locals }: Statement, nodes: Node[]): Node[] {
  const found = new Set(nodes);
  const usesOf = (local: Node): Node[] =>
    bindingsIn(Reflect.get(local, "id")).flatMap((id) => variableOf(id)?.uses ?? []);
  for (const outer of found)
    for (const local of locals)
      if (!contains(outer, local) && usesOf(local).some((use) => contains(outer, use))) found.add(local);
  return [...found];
}

/** The write that changes what a use stands for, or something within it. */
export const writeThrough = ({ writes }: Statement, { node }: Use): Write | undefined =>
  writes.find(({ root, target }) => root.start === node.start && contains(target, node));

export const isWithin = (nodes: Node[], node: Node): boolean => nodes.some((outer) => contains(outer, node));
