// The one walk over a syntax tree. It gives each node its parent, lists the nodes by type, and ties each use of a name
// to its variable. It sees what runs: types are passed over, and a cast gives way to the expression inside it.
// eslint-scope reads no TypeScript, and takes longer than parsing does.
import { type Program, visitorKeys } from "oxc-parser";
import { bindingsIn, isFunction, type Node, type NodeOf } from "./nodes.ts";

export interface Variable {
  name: string;
  /** The identifiers that declare it. */
  declarations: Node[];
  /** The identifiers that read or assign it, in the order of the source. */
  uses: Node[];
}

export interface Syntax {
  program: Program;
  /** What the top level declares, imports included. */
  topLevel: Map<string, Variable>;
  /** The uses of each name that the file does not declare. */
  globals: Map<string, Node[]>;
  /** The nodes of these types: each type's in the order of the source. */
  nodesOf<Type extends Node["type"]>(...types: Type[]): NodeOf<Type>[];
}

interface Scope {
  outer?: Scope;
  /** For a block, the scope to which a `var` in it belongs. */
  hoistsTo?: Scope;
  variables?: Map<string, Variable>;
}
type Walked = Node & { variable?: Variable } & Record<string, unknown>;

/** The variable that an identifier declares or uses. A global has none. */
export const variableOf = (identifier: Node): Variable | undefined => (identifier as Walked).variable;

const TYPE_KEY = /^(type(Annotation|Parameters|Arguments)|returnType|superTypeArguments|implements)$/;
const TYPE_NODE =
  /^TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction|IndexSignature|Abstract\w+|EmptyBodyFunctionExpression|NamespaceExportDeclaration)$/;
const CAST = /^TS(AsExpression|SatisfiesExpression|NonNullExpression|TypeAssertion|InstantiationExpression)$/;
const BLOCK = /^(BlockStatement|For\w*Statement|SwitchStatement|CatchClause|ClassExpression|TSEnumBody)$/;
/** Under these keys an identifier is only a name, unless it is computed. */
const NAME_KEYS = new Set(["key", "property", "label", "imported", "exported", "meta"]);

const KINDS = new Map(
  Object.entries(visitorKeys).map(([type, keys]) => [
    type,
    {
      keys: keys.filter((key) => !TYPE_KEY.test(key)).reverse(),
      isType: TYPE_NODE.test(type),
      isCast: CAST.test(type),
      isBlock: BLOCK.test(type),
    },
  ]),
);

/** In sloppy code, `hoistsFunctions` lets a function that is declared in a block be used outside it. */
export function analyzeScopes(program: Program, isTyped: boolean, hoistsFunctions: boolean): Syntax {
  const top: Scope = { variables: new Map() };
  const byType = new Map<string, Node[]>();
  const [uses, scopesOfUses]: [Walked[], Scope[]] = [[], []];
  // A stack, as a long chain of `+` or of calls is deeper than recursion allows.
  const [waiting, scopes] = [[program as unknown as Walked], [top]];

  const adopt = (parent: Walked, key: string, given: Walked | null, scope: Scope): Walked | null => {
    let child = given;
    while (isTyped && child && KINDS.get(child.type)!.isCast) child = child.expression as Walked;
    if (!child || (isTyped && isTypeOnly(child))) return child;
    child.parent = parent;
    if (child.type === "Identifier" || child.type === "JSXIdentifier") {
      if (child.variable || !isUse(child, parent, key)) return child;
    }
    waiting.push(child);
    scopes.push(scope);
    return child;
  };

  for (let node; (node = waiting.pop());) {
    const outer = scopes.pop()!;
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      uses.push(node);
      scopesOfUses.push(outer);
      continue;
    }
    if (byType.get(node.type)?.push(node) === undefined) byType.set(node.type, [node]);
    const { keys, isBlock } = KINDS.get(node.type)!;
    const scope = enter(
      node,
      isBlock ? { outer, hoistsTo: outer.hoistsTo ?? outer } : outer,
      hoistsFunctions,
    );
    for (const key of keys) {
      const value = node[key] as Walked | (Walked | null)[] | null | undefined;
      if (Array.isArray(value))
        for (let at = value.length; at--;) value[at] = adopt(node, key, value[at]!, scope);
      else if (value) node[key] = adopt(node, key, value, scope);
    }
  }

  const globals = new Map<string, Node[]>();
  for (const [at, use] of uses.entries()) {
    const name = use.name as string;
    let variable: Variable | undefined;
    for (let scope = scopesOfUses[at]; scope && !variable; scope = scope.outer)
      variable = scope.variables?.get(name);
    if (variable) (use.variable = variable).uses.push(use);
    else if (globals.get(name)?.push(use) === undefined) globals.set(name, [use]);
  }
  const nodesOf = (...types: string[]): Node[] =>
    types.length === 1 ? (byType.get(types[0]!) ?? []) : types.flatMap((type) => nodesOf(type));
  return { program, topLevel: top.variables!, globals, nodesOf: nodesOf as Syntax["nodesOf"] };
}

/** The names that any scope of a file declares. */
export function declaredNames({ nodesOf, topLevel }: Syntax): string[] {
  const functions = nodesOf("FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression");
  const patterns = [
    ...nodesOf("VariableDeclarator", "ClassDeclaration", "ClassExpression").map(({ id }) => id),
    ...functions.flatMap(({ id, params }) => [id, ...params]),
    ...nodesOf("CatchClause").map(({ param }) => param),
  ];
  return [...topLevel.keys(), ...patterns.flatMap(bindingsIn).map(({ name }) => name)];
}

/** Whether a node exists for the type checker alone. */
export function isTypeOnly(node: Node): boolean {
  const { declare, importKind, exportKind } = node as Walked;
  return KINDS.get(node.type)!.isType || declare === true || importKind === "type" || exportKind === "type";
}

function isUse(node: Node, parent: Walked, key: string): boolean {
  if (NAME_KEYS.has(key)) return parent.computed === true;
  if (parent.type === "ExportSpecifier") return !(parent.parent as Walked).source;
  if (node.type !== "JSXIdentifier") return parent.type !== "TSQualifiedName" || key === "left";
  return key === "object" || (parent.type === "JSXOpeningElement" && !/^[a-z]|-/.test(node.name));
}

/** Declares what a node brings into `scope`, and gives the scope of its children. */
function enter(node: Node, scope: Scope, hoistsFunctions: boolean): Scope {
  switch (node.type) {
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression": {
      const inner: Scope = { outer: scope };
      if (node.type === "FunctionDeclaration")
        declare(hoistsFunctions ? (scope.hoistsTo ?? scope) : scope, node.id);
      else if (node.id) declare((inner.outer = { outer: scope }), node.id);
      for (const parameter of node.params) declare(inner, parameter);
      return inner;
    }
    case "BlockStatement":
      return isFunction(node.parent!) ? scope.outer! : scope;
    case "StaticBlock":
    case "TSModuleBlock":
      return { outer: scope };
    case "VariableDeclaration":
      for (const { id } of node.declarations)
        declare(node.kind === "var" ? (scope.hoistsTo ?? scope) : scope, id);
      break;
    case "CatchClause":
      declare(scope, node.param);
      break;
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      declare(scope, node.local);
      break;
    case "ClassDeclaration":
    case "ClassExpression":
    case "TSEnumDeclaration":
    case "TSEnumMember":
    case "TSModuleDeclaration":
    case "TSImportEqualsDeclaration":
      declare(scope, node.id);
  }
  return scope;
}

function declare(scope: Scope, pattern: Node | null): void {
  for (const identifier of bindingsIn(pattern)) {
    const { name } = identifier;
    const variables = (scope.variables ??= new Map<string, Variable>());
    if (!variables.has(name)) variables.set(name, { name, declarations: [], uses: [] });
    ((identifier as Walked).variable = variables.get(name)!).declarations.push(identifier);
  }
}
