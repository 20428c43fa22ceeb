// What a file with no `import` or `export` is, and what it expects of the world around it.
import { createRequire } from "node:module";
import { parseSync } from "oxc-parser";
import type { Span } from "../project/page.ts";
import type { Format } from "../project/settings.ts";
import {
  AMD_TEST,
  ancestry,
  COMMONJS_TEST,
  isCallee,
  isInFallback,
  isInTry,
  isTypeofOperand,
  type Node,
  parseScript,
  propertyOf,
  requireCalls,
  runsAtOnce,
  stringOf,
  type Syntax,
  textOf,
} from "./syntax.ts";

export interface ScriptFacts {
  format: Format;
  error?: Syntax["error"];
  /** Whether it also works as a plain script. */
  isUniversal: boolean;
  /** Whether it would throw or change meaning in strict mode, in a way that no small edit can mend. */
  isSloppy: boolean;
  /** Whether it runs the same inside a function as at the top of a page. */
  isSelfContained: boolean;
  /** The names that it uses without declaring them. */
  free: string[];
  /** The names that it assigns without declaring them. */
  implicit: string[];
  /** The names that it declares at its top level. */
  declared: string[];
  /** The globals that it defines, or would as a plain script. */
  provides: string[];
  /** Other scripts' globals that it reads. An optional one is tested for first. */
  needs: { name: string; isOptional: boolean }[];
  requires: (Span & { specifier: string; runsAtOnce: boolean; isInTry: boolean })[];
  /** The modules that its `define` calls ask for. */
  amdIds: string[];
  /** Where it hands `require` to a function, which makes it a module with its own small `define`. */
  handedRequires: Span[];
  /** The ends of functions that are called on the spot, and expect `this` to be the window. */
  windowThisEnds: number[];
}

interface Member {
  name: string;
  node: Node;
}

const { builtin, browser, worker } = createRequire(import.meta.url)("globals");
const NODE_GLOBALS = ["process", "global", "Buffer"];
const AMBIENT = new Set([
  ...Object.keys({ ...builtin, ...browser, ...worker }),
  ...NODE_GLOBALS,
  "module",
  "exports",
  "require",
  "define",
]);
const WINDOW = /^(window|self|globalThis|global|root)$/;

export function scriptFacts(code: string, forced?: Format): ScriptFacts {
  const syntax = parseScript(code);
  const { free, top, nodes } = syntax;
  const amdIds = amdIdsOf(syntax);
  const format = forced ?? formatOf(syntax, amdIds);
  const declared = top.variables.map(({ name }) => name);
  const writes = top.through
    .filter((use) => use.isWriteOnly() && !use.from.isStrict)
    .map((use) => use.identifier.name);
  const implicit = [...new Set(writes)].filter((name) => free.has(name) && !AMBIENT.has(name));
  const members = windowMembers(syntax);
  const assigned = members.flatMap(({ name, node }) => (isAssigned(node) ? name : []));
  const provides = [...new Set([...declared, ...implicit, ...assigned])];
  const isSloppy = needsSloppyMode(syntax);

  return {
    format,
    error: syntax.error,
    isUniversal: COMMONJS_TEST.test(code) || AMD_TEST.test(code),
    isSloppy,
    isSelfContained:
      !isSloppy &&
      declared.length + implicit.length === 0 &&
      !/currentScript|\beval\b|getElementsByTagName|\b(module|exports|require|define)\b/.test(code) &&
      !nodes.some(({ type }) => type === "ThisExpression"),
    free: [...free.keys()],
    implicit,
    declared,
    provides,
    needs: neededGlobals(syntax, members, format).filter(
      ({ name }) => !provides.includes(name) || (!declared.includes(name) && isExtended(syntax, name)),
    ),
    requires: requireCalls(free.get("require") ?? []).map(({ call, literal, specifier }) => {
      return {
        specifier,
        start: literal.start,
        end: literal.end,
        runsAtOnce: runsAtOnce(syntax, call),
        isInTry: isInTry(call),
      };
    }),
    amdIds,
    handedRequires: (free.get("require") ?? [])
      .filter((node) => node.parent?.type === "CallExpression" && !isCallee(node))
      .map(({ start, end }) => ({ start, end })),
    windowThisEnds: syntax.scopes
      .filter((scope) => !scope.isStrict && scope.type === "function" && scope.thisFound)
      .map((scope) => scope.block as Node)
      .filter((block) => block.type === "FunctionExpression" && isCallee(block))
      .map((block) => block.end),
  };
}

function formatOf(syntax: Syntax, amdIds: string[]): Format {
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
  const hasCommonJsBranch = COMMONJS_TEST.test(code) && requires.some(({ call }) => runsAtOnce(syntax, call));
  if (uses("module").length + uses("exports").length > 0 || redeclares || hasCommonJsBranch)
    return "commonjs";
  // With nothing to load, a script that falls back to a global loses nothing by running as one.
  if (uses("define").some(isCallee) && (isSure("define") || amdIds.length > 0)) return "amd";
  if (requires.length > 0 && isSure("require")) return "commonjs";
  const expectsNode = NODE_GLOBALS.some(
    (name) => isSure(name) && uses(name).some((node) => runsAtOnce(syntax, node)),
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

function amdIdsOf({ code, nodes }: Syntax): string[] {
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

function needsSloppyMode({ code, nodes }: Syntax): boolean {
  const strict = `"use strict";${code.replace(/^#!.*/, "")}`;
  if (parseSync("strict.js", strict, { sourceType: "commonjs", showSemanticErrors: true }).errors.length > 0)
    return true;
  const isCalleeOfArguments = (node: Node): boolean =>
    node.type === "Identifier" && node.name === "arguments" && propertyOf(node.parent) === "callee";
  return nodes.some((node) => isCalleeOfArguments(node) && !isInTry(node));
}

const isAssigned = (node: Node): boolean =>
  node.parent?.type === "AssignmentExpression" && node.parent.left === node;

/** Members of the window, as in `window.L`, `this.L`, or `e.L` in the last branch of a UMD header. */
function windowMembers(syntax: Syntax): Member[] {
  const isTopLevel = (node: Node): boolean =>
    [...ancestry(node)].every(
      ([parent]) =>
        parent.type !== "FunctionDeclaration" &&
        (parent.type !== "FunctionExpression" || isCallee(parent) || propertyOf(parent.parent) === "call"),
    );
  return syntax.nodes.flatMap((node) => {
    const name = propertyOf(node);
    if (node.type !== "MemberExpression" || !name || AMBIENT.has(name)) return [];
    const { object } = node;
    const isWindow =
      (object.type === "Identifier" && WINDOW.test(object.name)) ||
      (object.type === "ThisExpression" && isTopLevel(node)) ||
      (isAssigned(node) &&
        object.type !== "MemberExpression" &&
        [COMMONJS_TEST, AMD_TEST].some((test) => isInFallback(syntax, node, test)));
    return isWindow ? { name, node } : [];
  });
}

/** Whether a script builds on a global before it assigns it, as in `window.L = extend(L)`. */
function isExtended(syntax: Syntax, name: string): boolean {
  const [first] = (syntax.free.get(name) ?? []).toSorted((a, b) => a.start - b.start);
  if (!first || propertyOf(first.parent) === undefined || !runsAtOnce(syntax, first)) return false;
  return !new RegExp(`\\b${name.replaceAll("$", "\\$")}\\W{0,2}\\s*=[^=]`).test(
    syntax.code.slice(0, first.start),
  );
}

function neededGlobals(syntax: Syntax, members: Member[], format: Format): ScriptFacts["needs"] {
  const skippedBranch = { commonjs: COMMONJS_TEST, amd: AMD_TEST }[format as string];
  const isLive = (node: Node): boolean => !skippedBranch || !isInFallback(syntax, node, skippedBranch);
  const isOptional = new Map<string, boolean>();
  for (const { name, node } of members) {
    if (isAssigned(node) || !isLive(node)) continue;
    // `(function ($) { … })(window.jQuery)` cannot do without.
    const isPassedIn =
      node.parent?.type === "CallExpression" && node.parent.callee.type === "FunctionExpression";
    isOptional.set(name, !isPassedIn && isOptional.get(name) !== false);
  }
  for (const [name, uses] of syntax.free) {
    if (AMBIENT.has(name) || !uses.some(isLive)) continue;
    const isTested = uses.some(isTypeofOperand) || isOptional.get(name) === true;
    const insists = uses.some((use) => isTypeofOperand(use) && isThrownWithout(syntax, use));
    isOptional.set(name, isTested && !insists);
  }
  return [...isOptional].map(([name, isOptional]) => ({ name, isOptional }));
}

/** `if (typeof jQuery === "undefined") throw …` */
function isThrownWithout(syntax: Syntax, use: Node): boolean {
  const statement = use.parent?.parent?.parent;
  return statement?.type === "IfStatement" && /^\{?\s*throw\b/.test(textOf(syntax, statement.consequent));
}
