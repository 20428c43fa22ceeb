// Makes the project's modules ready for a browser to load natively.
import fs from "node:fs";
import { stripTypes } from "../browser/strip-types.ts";
import { readCache, toolStamp, writeCache } from "../deps/cache.ts";
import { shortHash } from "../project/files.ts";
import { isBare, isTypeScript } from "../project/paths.ts";
import { readModule } from "../project/references.ts";
import { rememberLast } from "../project/remember-last.ts";
import { type Edit, lineAt, splice } from "../project/text.ts";

/** Tells a stylesheet that is imported from one that is linked. */
export const AS_MODULE = "import";

const TOOLS = toolStamp();

/** Sucrase is slow until it has warmed up, so each file's last result is also kept between runs. */
const stripped = rememberLast((file, code) => {
  const [name, key] = [`stripped-${shortHash([file])}`, TOOLS + code];
  return readCache<string>(name, key) ?? writeCache(name, key, stripTypes(code));
});

/**
 * Drops the types, and writes out the URL of each package, since the page's import map does not reach workers.
 * A syntax error becomes a module that throws it.
 */
export function toBrowserModule(
  file: string,
  urlOf: (specifier: string) => string | undefined,
  source = fs.readFileSync(file, "utf8"),
): string {
  const { references, error } = readModule(file, source);
  if (error && isTypeScript(file)) {
    return `${"\n".repeat(lineAt(source, error.offset) - 1)}throw new SyntaxError(${JSON.stringify(error.message)});`;
  }
  const edits = references.flatMap(({ kind, specifier, isPattern, type, start, end }): Edit | [] => {
    if (kind === "url" || isPattern) return [];
    const url = isBare(specifier) ? urlOf(specifier) : undefined;
    const isImportedSheet =
      kind !== "resolve" && !type && (url ?? specifier).endsWith(".css") && (url || !isBare(specifier));
    const rewritten = isImportedSheet ? `${url ?? specifier}?${AS_MODULE}` : url;
    return rewritten ? { start, end, text: JSON.stringify(rewritten) } : [];
  });
  const code = splice(source, edits);
  return isTypeScript(file) ? stripped(file, code) : code;
}
