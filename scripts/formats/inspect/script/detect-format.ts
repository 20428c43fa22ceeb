// Tells CommonJS, AMD and classic scripts apart, by the names that they use without declaring.
import {
  argumentsOf,
  closest,
  isCallee,
  isFunction,
  isNamed,
  isTypeofOperand,
  memberReadFrom,
  type Node,
  stringOf,
} from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import type { Format } from "../../../project/settings.ts";
import { readsNodeEnv } from "./node-globals.ts";
import { runsWhenRequired, systemTests } from "./umd.ts";

export function formatOf(record: ModuleRecord): Format {
  const { globals, topLevel, nodesOf, program } = record.syntax;
  const uses = (name: string): Node[] => (globals.get(name) ?? []).filter((node) => !isTypeofOperand(node));
  const isSure = (name: string): boolean =>
    uses(name).length > 0 && uses(name).length === globals.get(name)!.length;
  // In Node, `var module = module || {}` still means the module.
  const redeclares =
    topLevel.get("module")?.uses.some((use) => memberReadFrom(use) === "exports") ||
    (topLevel.has("exports") && topLevel.get("exports")!.uses.some(isTypeofOperand));

  const requires = requireCalls(uses("require"));
  // `if (typeof define !== "function") var define = require(…)` is AMD that brings a loader for Node.
  if (topLevel.has("define") && requires.some(({ call }) => isLoaderForNode(call))) return "amd";
  const hasCommonJsBranch =
    record.fact(systemTests).commonjs.length > 0 &&
    requires.some(({ call }) => runsWhenRequired(record, call));
  if (uses("module").length + uses("exports").length > 0 || redeclares || hasCommonJsBranch)
    return "commonjs";
  // With nothing to load, a script that falls back to a global loses nothing by running as one.
  if (uses("define").some(isCallee) && (isSure("define") || record.fact(amdIdsOf).length > 0)) return "amd";
  if (requires.length > 0 && isSure("require")) return "commonjs";
  const expectsNode = ["process", "global", "Buffer"].some(
    (name) => isSure(name) && uses(name).some((node) => runsWhenRequired(record, node)),
  );
  const returnsEarly =
    record.isScriptOnly && nodesOf("ReturnStatement").some((node) => !closest(node, isFunction));
  const isEmpty = program.body.every(
    (node) =>
      node.type === "EmptyStatement" ||
      (node.type === "ExpressionStatement" && node.expression.type === "Literal"),
  );
  return expectsNode || returnsEarly || isEmpty || uses("process").some(readsNodeEnv)
    ? "commonjs"
    : "classic";
}

/** The calls `require("…")`, each with the node of its string. */
export function requireCalls(callees: Node[]): { call: Node; literal: Node; specifier: string }[] {
  return callees.filter(isCallee).flatMap((callee) => {
    const [literal] = argumentsOf(callee)!;
    const specifier = stringOf(literal);
    return specifier === undefined ? [] : { call: callee.parent!, literal: literal!, specifier };
  });
}

function isLoaderForNode(call: Node): boolean {
  const declarator = call.parent?.parent;
  return isCallee(call) && declarator?.type === "VariableDeclarator" && isNamed(declarator.id, "define");
}

/** The modules that a file's `define` calls ask for. */
export function amdIdsOf({ syntax }: ModuleRecord): string[] {
  const callsOf = (name: string) =>
    syntax.nodesOf("CallExpression").filter(({ callee }) => isNamed(callee, name));
  const definitions = callsOf("define");
  const ownIds = definitions.flatMap((call) => stringOf(call.arguments[0]) ?? []);
  // A factory's `require` is a parameter, and so not among the globals.
  const requires = callsOf("require").filter((call) => !isLoaderForNode(call));
  const listed = [...definitions, ...requires]
    .flatMap((call) => call.arguments)
    .flatMap((list) =>
      list.type === "ArrayExpression" ? list.elements.flatMap((id) => stringOf(id) ?? []) : [],
    );
  const required = requireCalls(requires.map(({ callee }) => callee)).map(({ specifier }) => specifier);
  return [...new Set([...listed, ...required])].filter(
    (id) => ![...ownIds, "require", "exports", "module"].includes(id),
  );
}
