// What a file with no `import` or `export` is, and what it expects of the world around it.
import type { Span } from "../../base/text.ts";
import { outline } from "../../js/outline.ts";
import {
  AMD_TEST,
  COMMONJS_TEST,
  hasFallback,
  isCallee,
  isInTry,
  type Node,
  parseScript,
  propertyOf,
  requireCalls,
  runsAtLoad,
  type Syntax,
} from "../../js/syntax.ts";
import type { Format } from "../../project/settings.ts";
import { amdIdsOf, formatOf } from "./detect-format.ts";
import { installerArguments } from "./installer.ts";
import { globalsOf, type ScriptGlobals } from "./script-globals.ts";

export interface ScriptFacts extends ScriptGlobals {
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
  requires: (Span & { specifier: string; runsAtLoad: boolean })[];
  /** The modules that its `define` calls ask for. */
  amdIds: string[];
  /** Whether it has a branch for when there is no AMD loader. */
  worksWithoutAmd: boolean;
  /** Where it hands `require` to a function, which makes it a module with its own small `define`. */
  handedRequires: Span[];
  /** For a plugin that exports its installer, the modules to call that with. */
  installsWith?: string[];
  /** The ends of functions that are called on the spot, and expect `this` to be the window. */
  windowThisEnds: number[];
}

export function scriptFacts(code: string, forced?: Format): ScriptFacts {
  const syntax = parseScript(code);
  const { free, nodes } = syntax;
  const amdIds = amdIdsOf(syntax);
  const format = forced ?? formatOf(syntax, amdIds);
  const { declared, implicit, provides, needs } = globalsOf(syntax, format);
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
    needs,
    requires: requireCalls(free.get("require") ?? []).map(({ call, literal, specifier }) => {
      return {
        specifier,
        start: literal.start,
        end: literal.end,
        runsAtLoad: runsAtLoad(syntax, call),
      };
    }),
    amdIds,
    worksWithoutAmd: (free.get("define") ?? []).some(
      (node) => isCallee(node) && hasFallback(syntax, node, AMD_TEST),
    ),
    installsWith: installerArguments(syntax),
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

function needsSloppyMode({ code, nodes }: Syntax): boolean {
  if (/^["']use strict["']/.test(code)) return false;
  const strict = `"use strict";${code.replace(/^#!.*/, "")}`;
  if (outline(strict, { sourceType: "commonjs", showSemanticErrors: true }).errors.length > 0) return true;
  const isCalleeOfArguments = (node: Node): boolean =>
    node.type === "Identifier" && node.name === "arguments" && propertyOf(node.parent) === "callee";
  return nodes.some((node) => isCalleeOfArguments(node) && !isInTry(node));
}
