// The globals that a script defines, and those that it expects of other scripts.
import { createRequire } from "node:module";
import { escapeRegExp } from "../../base/text.ts";
import {
  AMD_TEST,
  ancestry,
  COMMONJS_TEST,
  isCallee,
  isInFallback,
  isTypeofOperand,
  type Node,
  propertyOf,
  runsAtLoad,
  type Syntax,
  textOf,
} from "../../js/syntax.ts";
import type { Format } from "../../project/settings.ts";

export interface ScriptGlobals {
  /** The names that it declares at its top level. */
  declared: string[];
  /** The names that it assigns without declaring them. */
  implicit: string[];
  /** The globals that it defines, or would as a plain script. */
  provides: string[];
  /** Other scripts' globals that it reads. An optional one is tested for first. */
  needs: { name: string; isOptional: boolean }[];
}

interface Member {
  name: string;
  node: Node;
}

const { builtin, browser, worker } = createRequire(import.meta.url)("globals");
const AMBIENT = new Set([
  ...Object.keys({ ...builtin, ...browser, ...worker }),
  "process",
  "global",
  "Buffer",
  "module",
  "exports",
  "require",
  "define",
]);
const WINDOW = /^(window|self|globalThis|global|root)$/;

export function globalsOf(syntax: Syntax, format: Format): ScriptGlobals {
  const { free, top } = syntax;
  const declared = top.variables.map(({ name }) => name);
  const writes = top.through
    .filter((use) => use.isWriteOnly() && !use.from.isStrict)
    .map((use) => use.identifier.name);
  const implicit = [...new Set(writes)].filter((name) => free.has(name) && !AMBIENT.has(name));
  const members = windowMembers(syntax);
  const assigned = members.flatMap(({ name, node }) => (isAssigned(node) ? name : []));
  const provides = [...new Set([...declared, ...implicit, ...assigned])];
  const isOthers = (name: string): boolean =>
    !provides.includes(name) || (!declared.includes(name) && isExtended(syntax, name));
  return {
    declared,
    implicit,
    provides,
    needs: neededGlobals(syntax, members, format).filter(({ name }) => isOthers(name)),
  };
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
  const aliases = windowParameters(syntax);
  return syntax.nodes.flatMap((node) => {
    const name = propertyOf(node);
    if (node.type !== "MemberExpression" || !name || AMBIENT.has(name)) return [];
    const { object } = node;
    const isWindow =
      (object.type === "Identifier" && (WINDOW.test(object.name) || aliases.has(object))) ||
      (object.type === "ThisExpression" && isTopLevel(node)) ||
      (isAssigned(node) &&
        object.type !== "MemberExpression" &&
        [COMMONJS_TEST, AMD_TEST].some((test) => isInFallback(syntax, node, test)));
    return isWindow ? { name, node } : [];
  });
}

/** The uses of `w` in `(function (w) { … })(window)`. */
function windowParameters({ scopes }: Syntax): Set<unknown> {
  const uses = scopes.flatMap(({ block, set }) => {
    const node = block as Node;
    if (node.type !== "FunctionExpression" || node.parent?.type !== "CallExpression" || !isCallee(node))
      return [];
    const parameter =
      node.params[
        node.parent.arguments.findIndex((given) => given.type === "Identifier" && given.name === "window")
      ];
    return parameter?.type === "Identifier" ? (set.get(parameter.name)?.references ?? []) : [];
  });
  return new Set(uses.map(({ identifier }) => identifier));
}

/** Whether a script builds on a global before it assigns it, as in `window.L = extend(L)`. */
function isExtended(syntax: Syntax, name: string): boolean {
  const [first] = (syntax.free.get(name) ?? []).toSorted((a, b) => a.start - b.start);
  if (!first || propertyOf(first.parent) === undefined || !runsAtLoad(syntax, first)) return false;
  return !new RegExp(`\\b${escapeRegExp(name)}\\W{0,2}\\s*=[^=]`).test(syntax.code.slice(0, first.start));
}

function neededGlobals(syntax: Syntax, members: Member[], format: Format): ScriptGlobals["needs"] {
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
