// A parsed script with its scopes, and questions about where a node stands in it.
import { analyze, type Scope } from "eslint-scope";
import { type Node, parseSync, visitorKeys } from "oxc-parser";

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
