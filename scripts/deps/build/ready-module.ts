// Tells whether a package's file is an ES module that a browser can run as it is.
import type { Comment } from "oxc-parser";
import { isBare } from "../../base/paths.ts";
import { convertFile } from "../../formats/convert/convert-file.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { mentionsOf } from "../../js/mentions.ts";
import { checkModule } from "../../js/parse.ts";
import type { Reference } from "../../js/references.ts";

export interface BrowserReadyModule {
  code: string;
  comments: Comment[];
  imports: Reference[];
  exports: string[];
}

export async function browserReadyModule(
  bundler: Bundler,
  file: string,
  mostParts: number,
): Promise<BrowserReadyModule | undefined> {
  const { inputs, inspector } = bundler;
  if (!/\.m?js$/.test(file) || inspector.overridesOf(file).format || inspector.isScript(file)) return;
  // What this ships or warns of, the bundler would too.
  const converted = await convertFile(bundler, { path: file, suffix: "", with: {} });
  if (converted) return;

  const record = inputs.record(file);
  const { code, exports, stars, dynamicImports } = record;
  // With no export, a file may yet mean `module.exports`.
  if (dynamicImports.length > 0 || exports.length + stars.length === 0) return;
  if (new Set(record.specifiers.filter((specifier) => !isBare(specifier))).size > mostParts) return;
  const { imports } = record;
  if (imports.some(({ specifier, type }) => type || /.[?#]/.test(specifier))) return;
  const { errors, comments } = await checkModule(code);
  // Only a bundler gives these a meaning.
  const words = [
    ...mentionsOf("require", code),
    ...[...code.matchAll(/NODE_ENV/g)].map(({ index }) => index),
  ];
  const isInCode = (offset: number): boolean =>
    !comments.some(({ start, end }) => start <= offset && offset < end);
  if (errors.length > 0 || words.some(isInCode)) return;
  return { code, comments, imports, exports: exports.map(({ name }) => name) };
}
