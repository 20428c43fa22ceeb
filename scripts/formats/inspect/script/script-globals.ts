// The globals that a script defines, and those that it expects of other scripts.
import { createRequire } from "node:module";
import { mayRunAtLoad } from "../../../js/load-time.ts";
import {
  argumentsOf,
  isAssigned,
  isCallee,
  isNamed,
  isStrict,
  isTypeofOperand,
  lastName,
  type Node,
  propertyOf,
} from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";
import { type Syntax, variableOf } from "../../../js/scopes.ts";
import type { Format } from "../../../project/settings.ts";
import { isInFallback, runsWhenRequired } from "./umd.ts";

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
  "arguments",
]);
const WINDOW = /^(window|self|globalThis|global|root)$/;

export function globalsOf(record: ModuleRecord, format: Format): ScriptGlobals {
  const { globals, topLevel } = record.syntax;
  const declared = [...topLevel.keys()];
  const implicit = [...globals].flatMap(([name, uses]) =>
    !AMBIENT.has(name) && uses.some((use) => isOverwritten(use) && !isStrict(use)) ? name : [],
  );
  const members = windowMembers(record);
  const assigned = members.flatMap(({ name, node }) => (isAssigned(node) ? name : []));
  const provides = [...new Set([...declared, ...implicit, ...assigned])];
  const isExternal = (name: string): boolean =>
    !provides.includes(name) || (!topLevel.has(name) && isExtended(record, name));
  return {
    declared,
    implicit,
    provides,
    needs: neededGlobals(record, members, format).filter(({ name }) => isExternal(name)),
  };
}

/** `a += 1` and `a++` read the name first, and so cannot make it. */
function isOverwritten(use: Node): boolean {
  const { parent } = use;
  return isAssigned(use) && !(parent && "operator" in parent && parent.operator !== "=");
}

/** Members of the window, as in `window.L`, `this.L`, or `e.L` in the last branch of a UMD header. */
function windowMembers(record: ModuleRecord): Member[] {
  const aliases = windowParameters(record.syntax);
  const isWindow = (object: Node, node: Node): boolean =>
    (object.type === "Identifier" && (WINDOW.test(object.name) || aliases.has(object))) ||
    (object.type === "ThisExpression" && mayRunAtLoad(node)) ||
    (isAssigned(node) &&
      object.type !== "MemberExpression" &&
      (isInFallback(record, node, "commonjs") || isInFallback(record, node, "amd")));
  return record.syntax.nodesOf("MemberExpression").flatMap((node) => {
    const name = propertyOf(node);
    return name && !AMBIENT.has(name) && isWindow(node.object, node) ? { name, node } : [];
  });
}

/** The uses of `w` in `(function (w) { … })(window)`. */
function windowParameters({ nodesOf }: Syntax): Set<Node> {
  const uses = nodesOf("FunctionExpression")
    .filter(isCallee)
    .flatMap((node) => {
      const parameter = node.params[argumentsOf(node)!.findIndex((given) => isNamed(given, "window"))];
      return (parameter && variableOf(parameter)?.uses) ?? [];
    });
  return new Set(uses);
}

/** Whether a script builds on a global before it assigns it, as in `window.L = extend(L)`. */
function isExtended(record: ModuleRecord, name: string): boolean {
  const [first] = record.usesOfGlobal(name);
  if (!first || propertyOf(first.parent) === undefined || !runsWhenRequired(record, first)) return false;
  return !record.syntax
    .nodesOf("AssignmentExpression")
    .some(({ left, end }) => end <= first.start && lastName(left) === name);
}

function neededGlobals(record: ModuleRecord, members: Member[], format: Format): ScriptGlobals["needs"] {
  const isLive = (node: Node): boolean =>
    (format !== "commonjs" && format !== "amd") || !isInFallback(record, node, format);
  const isOptional = new Map<string, boolean>();
  for (const { name, node } of members) {
    if (isAssigned(node) || !isLive(node)) continue;
    // `(function ($) { … })(window.jQuery)` cannot do without.
    const isPassedIn =
      node.parent?.type === "CallExpression" && node.parent.callee.type === "FunctionExpression";
    isOptional.set(name, !isPassedIn && isOptional.get(name) !== false);
  }
  for (const [name, uses] of record.syntax.globals) {
    if (AMBIENT.has(name) || !uses.some(isLive)) continue;
    const isTested = uses.some(isTypeofOperand) || isOptional.get(name) === true;
    const isRequired = uses.some((use) => isTypeofOperand(use) && throwsIfUndefined(use));
    isOptional.set(name, isTested && !isRequired);
  }
  return [...isOptional].map(([name, isOptional]) => ({ name, isOptional }));
}

/** `if (typeof jQuery === "undefined") throw …` */
function throwsIfUndefined(use: Node): boolean {
  const statement = use.parent?.parent?.parent;
  if (statement?.type !== "IfStatement") return false;
  const { consequent } = statement;
  return (consequent.type === "BlockStatement" ? consequent.body[0] : consequent)?.type === "ThrowStatement";
}
