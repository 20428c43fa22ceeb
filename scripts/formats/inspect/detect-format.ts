// Tells CommonJS, AMD and classic scripts apart, by the names that they use without declaring.
import {
  ancestry,
  COMMONJS_TEST,
  isCallee,
  isTypeofOperand,
  type Node,
  requireCalls,
  runsAtLoad,
  stringOf,
  type Syntax,
} from "../../js/syntax.ts";
import type { Format } from "../../project/settings.ts";

export function formatOf(syntax: Syntax, amdIds: string[]): Format {
  const { free, code, top, nodes } = syntax;
  const uses = (name: string): Node[] => (free.get(name) ?? []).filter((node) => !isTypeofOperand(node));
  const isSure = (name: string): boolean =>
    uses(name).length > 0 && uses(name).length === free.get(name)!.length;
  // In Node, `var module = module || {}` still means the module.
  const redeclares =
    ["module", "exports"].some((name) => top.set.has(name)) &&
    /\bmodule\.exports\b|typeof exports/.test(code);

  const requires = requireCalls(uses("require"));
  // `if (typeof define !== "function") var define = require(…)` is AMD that brings a loader for Node.
  if (top.set.has("define") && requires.some(({ call }) => isLoaderForNode(call))) return "amd";
  const hasCommonJsBranch = COMMONJS_TEST.test(code) && requires.some(({ call }) => runsAtLoad(syntax, call));
  if (uses("module").length + uses("exports").length > 0 || redeclares || hasCommonJsBranch)
    return "commonjs";
  // With nothing to load, a script that falls back to a global loses nothing by running as one.
  if (uses("define").some(isCallee) && (isSure("define") || amdIds.length > 0)) return "amd";
  if (requires.length > 0 && isSure("require")) return "commonjs";
  const expectsNode = ["process", "global", "Buffer"].some(
    (name) => isSure(name) && uses(name).some((node) => runsAtLoad(syntax, node)),
  );
  const returnsEarly = nodes.some(
    (node) =>
      node.type === "ReturnStatement" && ![...ancestry(node)].some(([{ type }]) => type.includes("Function")),
  );
  const isEmpty = nodes.every(({ type }) =>
    ["Program", "ExpressionStatement", "Literal", "EmptyStatement"].includes(type),
  );
  return expectsNode || returnsEarly || isEmpty || /\bprocess\.env\.NODE_ENV\b/.test(code)
    ? "commonjs"
    : "classic";
}

function isLoaderForNode(call: Node): boolean {
  const declarator = call.parent?.parent;
  return (
    isCallee(call) &&
    declarator?.type === "VariableDeclarator" &&
    declarator.id.type === "Identifier" &&
    declarator.id.name === "define"
  );
}

/** The modules that a file's `define` calls ask for. */
export function amdIdsOf({ code, nodes }: Syntax): string[] {
  if (!/\bdefine\b|\(require\b/.test(code)) return [];
  const called = (name: string): Node[] =>
    nodes.filter((node) => node.type === "Identifier" && node.name === name && isCallee(node));
  const calls = called("define").map(({ parent }) => parent!);
  const argumentsOf = (call: Node): Node[] => (call.type === "CallExpression" ? call.arguments : []);
  const ownIds = calls.flatMap((call) => stringOf(argumentsOf(call)[0]) ?? []);
  // A factory's `require` is a parameter, and so not among the free names.
  const requires = called("require").filter(({ parent }) => !isLoaderForNode(parent!));
  const lists = [...calls, ...requires.map(({ parent }) => parent!)].flatMap(argumentsOf);
  const listed = lists.flatMap((list) =>
    list.type === "ArrayExpression" ? list.elements.flatMap((id) => stringOf(id) ?? []) : [],
  );
  const ids = new Set([...listed, ...requireCalls(requires).map(({ specifier }) => specifier)]);
  return [...ids].filter((id) => ![...ownIds, "require", "exports", "module"].includes(id));
}
