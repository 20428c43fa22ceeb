// Small pieces of generated code.
import path from "node:path";
import type { TsconfigRaw } from "esbuild";
import { relative } from "../../base/paths.ts";
import { ModuleRecord } from "../../js/record.ts";

export const quote = (value: unknown): string => JSON.stringify(value);

/** Generated code reaches Bivy's own modules through specifiers of the form "bivy:kind:argument". */
export const virtualSpecifier = (kind: string, argument: string): string => quote(`bivy:${kind}:${argument}`);

/** An expression for one export of a module in runtime/, for code that is CommonJS. */
export const runtimeHelper = (module: string, name: string): string =>
  `require(${virtualSpecifier("runtime", module)}).${name}`;

/** The specifier for exactly this file, in code that stands beside `from`. */
export const exactFileSpecifier = (file: string, from: string): string =>
  virtualSpecifier("file", relative(path.dirname(from), file));

/** A module that passes on all that the one at `specifier` exports. */
export function reexportOf(specifier: string, { syntax, exports }: ModuleRecord): string {
  const hasDefault =
    exports.some(({ name }) => name === "default") ||
    syntax.program.body.some(({ type }) => type === "ExportDefaultDeclaration");
  return (hasDefault ? ["*", "{ default }"] : ["*"])
    .map((what) => `export ${what} from ${quote(specifier)};\n`)
    .join("");
}

export const urlExpression = (url: string): string => `new URL(${quote(url)}, import.meta.url).href`;

/** A script that runs from its text has no address from which to find its source map. */
export const withoutMapUrl = (code: string): string => code.replace(/^\/\/[#@] sourceMappingURL=.*/gm, "");

/** Puts code before a script without moving its lines. */
export function prepend(prelude: string, code: string): string {
  return prelude ? prelude + code.replace(/^#!/, "//") : code;
}

/** Types are dropped and nothing else, as in the browser. Giving this also keeps esbuild from reading any tsconfig.json. */
export const TSCONFIG: TsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
