// Tells whether a package's file is an ES module that a browser can run as it is.
import type { Comment } from "oxc-parser";
import { convertFile } from "../../formats/convert/convert-file.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { outlineAside } from "../../js/outline.ts";
import { importsOf, type Reference } from "../../js/references.ts";

export interface ReadyModule {
  code: string;
  comments: Comment[];
  imports: Reference[];
  exports: string[];
}

/** Words that only a bundler gives a meaning. Before another word or a quote, `require` is in a string. */
const FOR_A_BUNDLER = /\brequire\b(?! [a-z]|["'`])|\bNODE_ENV\b/g;
/** The parser does not list `export {} from "a"` among the imports. */
const EMPTY_EXPORT = /\bexport\s*\{(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*\}/g;

export async function readyModule(bundler: Bundler, file: string): Promise<ReadyModule | undefined> {
  const { inputs, inspector } = bundler;
  if (!/\.m?js$/.test(file) || inspector.overridesOf(file).format || inspector.isScript(file)) return;
  // What this ships or warns of, the bundler would too.
  const converted = await convertFile(bundler, { path: file, suffix: "", with: {} });
  if (converted) return;

  const code = inputs.text(file);
  const { module, errors, comments } = await outlineAside(code, {
    lang: "js",
    sourceType: "module",
    showSemanticErrors: true,
  });
  // With no export, a file may yet mean `module.exports`.
  if (errors.length > 0 || module.staticExports.length === 0 || module.dynamicImports.length > 0) return;
  const isInCode = ({ index }: RegExpExecArray): boolean =>
    !comments.some(({ start, end }) => start <= index && index < end);
  if ([...code.matchAll(FOR_A_BUNDLER), ...code.matchAll(EMPTY_EXPORT)].some(isInCode)) return;

  const imports = importsOf(module, code).sort((a, b) => a.start - b.start);
  if (imports.some(({ specifier, type }) => type || /.[?#]/.test(specifier))) return;
  const exported = module.staticExports.flatMap(({ entries }) => entries.map((entry) => entry.exportName));
  const exports = exported.flatMap(({ kind, name }) => (kind === "Default" ? "default" : (name ?? [])));
  return { code, comments, imports, exports };
}
