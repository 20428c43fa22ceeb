// A parsed script with its scopes, and questions about where a node stands in it.
import { analyze, type Scope } from "eslint-scope";
import { type Node, parseSync, visitorKeys } from "oxc-parser";

export type { Node };

export interface Syntax {
  code: string;
  nodes: Node[];
  scopes: Scope[];
  top: Scope;
  /** The uses of each name that the file does not declare. */
  free: Map<string, Node[]>;
  error?: { message: string; offset: number };
}

export function parseScript(code: string, sourceType: "commonjs" | "module" = "commonjs"): Syntax {
  const { program, errors } = parseSync("script.js", code, {
    sourceType,
    range: true,
    preserveParens: false,
  });
  // The analyser throws at an import in a script, which `errors` tells better.
  const isModule = sourceType === "module" || program.body.some(({ type }) => type === "ImportDeclaration");
  const { scopes } = analyze(program as never, {
    ecmaVersion: 2024,
    sourceType: isModule ? "module" : "script",
    ignoreEval: true,
    fallback: ({ type }) => visitorKeys[type] ?? [],
  });
  const top = scopes[0] as Scope;

  const nodes: Node[] = [program];
  const adopt = (parent: Node, child?: Node | null): void => {
    if (!child) return;
    (child as { parent?: Node | null }).parent = parent;
    nodes.push(child);
  };
  for (const parent of nodes) {
    for (const key of visitorKeys[parent.type] ?? []) {
      const value = (parent as unknown as Record<string, Node | null | (Node | null)[]>)[key];
      if (Array.isArray(value)) for (const child of value) adopt(parent, child);
      else adopt(parent, value);
    }
  }

  const free = new Map<string, Node[]>();
  for (const { identifier, from } of top.through) {
    const { name } = identifier;
    if (isDeclared(name, from)) continue;
    if (!free.has(name)) free.set(name, []);
    free.get(name)!.push(identifier as Node);
  }
  return {
    code,
    nodes,
    scopes: scopes as Scope[],
    top,
    free,
    error: errors[0] && { message: errors[0].message, offset: errors[0].labels.at(-1)?.start ?? 0 },
  };
}

// Inside `with`, and at the top of a script, the analyser leaves even declared names unresolved.
function isDeclared(name: string, scope: { set: Map<string, unknown>; upper: unknown } | null): boolean {
  return scope !== null && (scope.set.has(name) || isDeclared(name, scope.upper as typeof scope));
}

export function* ancestry(node: Node): Generator<[parent: Node, child: Node]> {
  for (let child = node; child.parent; child = child.parent) yield [child.parent, child];
}

export const textOf = ({ code }: Syntax, { start, end }: Node): string => code.slice(start, end);

export const isTypeofOperand = ({ parent }: Node): boolean =>
  parent?.type === "UnaryExpression" && parent.operator === "typeof";

export function isCallee(node: Node): boolean {
  return node.parent?.type === "CallExpression" && node.parent.callee === node;
}

export function stringOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]!.value.cooked ?? undefined;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The `b` of `a.b` or `a["b"]`. */
export function propertyOf(node: Node | null | undefined): string | undefined {
  if (node?.type !== "MemberExpression") return;
  return node.computed ? stringOf(node.property) : node.property.name;
}

export function isInTry(node: Node): boolean {
  return [...ancestry(node)].some(
    ([parent, child]) => parent.type === "TryStatement" && parent.block === child,
  );
}

/** Whether a node runs only when `test` fails, as the "browser globals" branch of a UMD header does. */
export function isInFallback(syntax: Syntax, node: Node, test: RegExp): boolean {
  return [...ancestry(node)].some(
    ([parent, child]) =>
      (parent.type === "IfStatement" || parent.type === "ConditionalExpression") &&
      parent.alternate === child &&
      test.test(textOf(syntax, parent.test)),
  );
}

/** Whether a node runs only when `test` holds, and something else runs when it fails. */
export function hasFallback(syntax: Syntax, node: Node, test: RegExp): boolean {
  return [...ancestry(node)].some(
    ([parent, child]) =>
      (parent.type === "IfStatement" || parent.type === "ConditionalExpression") &&
      parent.consequent === child &&
      test.test(textOf(syntax, parent.test)) &&
      (parent.alternate !== null || /\breturn\b/.test(syntax.code.slice(child.start, node.start))),
  );
}

export const COMMONJS_TEST = /typeof\s*\(?\s*(module|exports)\b/;
export const AMD_TEST = /typeof\s*\(?\s*define\b|\bdefine\.amd\b/;

/** Whether a node is sure to run as soon as its file does. The CommonJS branch of a UMD header is. */
export function runsAtLoad(syntax: Syntax, node: Node): boolean {
  return [...ancestry(node)].every(([parent, child]) => {
    switch (parent.type) {
      case "IfStatement":
      case "ConditionalExpression":
        if (parent.test === child) return true;
        return (parent.consequent === child ? COMMONJS_TEST : AMD_TEST).test(textOf(syntax, parent.test));
      case "LogicalExpression":
        return parent.left === child;
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return isCallee(parent);
      default:
        return !/^(FunctionDeclaration|PropertyDefinition|AssignmentPattern|SwitchCase|Try|While|For)/.test(
          parent.type,
        );
    }
  });
}

/** The calls `require("…")`, each with the node of its string. */
export function requireCalls(callees: Node[]): { call: Node; literal: Node; specifier: string }[] {
  return callees.filter(isCallee).flatMap(({ parent: call }) => {
    const literal = call?.type === "CallExpression" ? call.arguments[0] : undefined;
    const specifier = stringOf(literal);
    return specifier === undefined ? [] : { call: call!, literal: literal!, specifier };
  });
}
