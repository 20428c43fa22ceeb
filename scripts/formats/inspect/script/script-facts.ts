// What a file with no `import` or `export` is, and what it expects of the world around it.
import type { Span } from "../../../base/text.ts";
import {
  argumentsOf,
  closest,
  dottedName,
  isAssigned,
  isCallee,
  isFunction,
  isInTry,
  isStrict,
  memberReadFrom,
  type Node,
  propertyOf,
  stringOf,
} from "../../../js/nodes.ts";
import { parse } from "../../../js/parse.ts";
import { ModuleRecord } from "../../../js/record.ts";
import type { Format } from "../../../project/settings.ts";
import { assemblesExports, assignedNames } from "./assigned-exports.ts";
import { amdIdsOf, formatOf, requireCalls } from "./detect-format.ts";
import { installerArguments } from "./installer.ts";
import { type NodeGlobalUse, nodeGlobalUses } from "./node-globals.ts";
import { globalsOf, type ScriptGlobals } from "./script-globals.ts";
import { hasFallback, runsWhenRequired, systemTests } from "./umd.ts";

export interface ScriptFacts extends ScriptGlobals {
  format: Format;
  error?: ModuleRecord["error"];
  /** Whether it also works as a plain script. */
  isUniversal: boolean;
  /** Whether it would throw or change meaning in strict mode, in a way that no small edit can mend. */
  isSloppy: boolean;
  /** Whether it runs the same inside a function as at the top of a page. */
  isSelfContained: boolean;
  /** The names that it uses without declaring them. */
  free: string[];
  requires: (Span & { specifier: string; runsAtLoad: boolean })[];
  /** The modules that its `define` calls ask for. */
  amdIds: string[];
  /** Whether it has a branch for when there is no AMD loader. */
  worksWithoutAmd: boolean;
  /** Where it hands `require` to a function, which makes it a module with its own small `define`. */
  escapingRequires: Span[];
  /** For a plugin that exports its installer, the modules to call that with. */
  installsWith?: string[];
  /** The ends of functions that are called on the spot, and expect `this` to be the window. */
  windowThisEnds: number[];
  /** Whether it assigns to `exports`, and also uses `this`. */
  rebindsExports: boolean;
  assignedNames: string[];
  assemblesExports: boolean;
  nodeGlobals: NodeGlobalUse[];
  /** If it asks where it was loaded from, to find files beside it: each `document.currentScript`. */
  ownScriptReads?: Span[];
}

const spanOf = ({ start, end }: Node): Span => ({ start, end });
/** Inside a function or a bundle, these would mean something else than at the top of a page. */
const SCOPE_SENSITIVE = ["eval", "module", "exports", "require", "define"];

export function scriptFacts(record: ModuleRecord, forced?: Format): ScriptFacts {
  const { globals, nodesOf } = record.syntax;
  const usesOf = (name: string): Node[] => globals.get(name) ?? [];
  const format = forced ?? formatOf(record);
  const scriptGlobals = globalsOf(record, format);
  const isSloppy = needsSloppyMode(record);
  const escapingRequires = usesOf("require").filter(
    (node) => node.parent?.type === "CallExpression" && !isCallee(node),
  );
  const usesThis = nodesOf("ThisExpression").length > 0;
  const readsOwnScriptUrl =
    /currentScript|getElementsByTagName/.test(record.code) &&
    record.allMembers.some((name) => name === "currentScript" || name === "getElementsByTagName");
  return {
    ...scriptGlobals,
    format,
    error: record.error ?? moduleSyntaxIn(record),
    isUniversal: Object.values(record.fact(systemTests)).some((tests) => tests.length > 0),
    isSloppy,
    isSelfContained:
      !isSloppy &&
      !usesThis &&
      !readsOwnScriptUrl &&
      scriptGlobals.declared.length + scriptGlobals.implicit.length === 0 &&
      !SCOPE_SENSITIVE.some((name) => globals.has(name)),
    free: [...globals.keys()],
    requires: requireCalls(usesOf("require")).map(({ call, literal, specifier }) => ({
      ...spanOf(literal),
      specifier,
      runsAtLoad: runsWhenRequired(record, call),
    })),
    amdIds: format === "amd" || escapingRequires.length > 0 ? record.fact(amdIdsOf) : [],
    worksWithoutAmd: usesOf("define").some((node) => isCallee(node) && hasFallback(record, node, "amd")),
    installsWith: installerArguments(record.syntax),
    escapingRequires: escapingRequires.map(spanOf),
    windowThisEnds: functionsWithWindowThis(record).map(({ end }) => end),
    rebindsExports: usesThis && usesOf("exports").some(isAssigned),
    assignedNames: assignedNames(record),
    assemblesExports: assemblesExports(record),
    nodeGlobals: nodeGlobalUses(record),
    ownScriptReads: readsOwnScriptUrl ? ownScriptReads(record)?.map(spanOf) : undefined,
  };
}

/** Only a setting can have a module taken for a script. */
function moduleSyntaxIn({ syntax }: ModuleRecord): ScriptFacts["error"] {
  const statement = syntax.program.body.find(({ type }) => /^(Import|Export)/.test(type));
  return statement && { message: "A script cannot hold import or export.", offset: statement.start };
}

function needsSloppyMode(record: ModuleRecord): boolean {
  if (isStrict(record.syntax.program)) return false;
  // A top-level `return` keeps it from being a module, but not from being strict.
  const strict = (): string => `"use strict";${record.code.replace(/^#!.*/, "")}`;
  if (record.isScriptOnly && parse(strict(), "js", "commonjs").errors.length > 0) return true;
  return record.usesOfGlobal("arguments").some((use) => memberReadFrom(use) === "callee" && !isInTry(use));
}

function functionsWithWindowThis({ syntax }: ModuleRecord): Node[] {
  const bindsThis = (node: Node): boolean =>
    node.type === "ClassBody" || (isFunction(node) && node.type !== "ArrowFunctionExpression");
  const owners = isStrict(syntax.program)
    ? []
    : syntax.nodesOf("ThisExpression").map((node) => closest(node, bindsThis));
  return [...new Set(owners)].flatMap((node) =>
    node?.type === "FunctionExpression" && isCallee(node) && !isStrict(node.body!) ? node : [],
  );
}

function ownScriptReads(record: ModuleRecord): Node[] | undefined {
  const members = record.syntax.nodesOf("MemberExpression");
  const findsElement = (node: Node): boolean =>
    propertyOf(node) === "currentScript" ||
    (propertyOf(node) === "getElementsByTagName" && stringOf(argumentsOf(node)?.[0]) === "script");
  const readsSource = record.allMembers.includes("src") || record.strings.includes("src");
  if (!readsSource || !members.some(findsElement)) return;
  return members.filter(
    (node) =>
      propertyOf(node) === "currentScript" &&
      /^((window|self|globalThis)\.)?document$/.test(dottedName(node.object)),
  );
}
