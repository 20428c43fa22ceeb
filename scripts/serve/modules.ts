// Makes the project's modules ready for a browser to load natively.
import fs from "node:fs";
import { isBare, needsStripping } from "../base/paths.ts";
import { applyEdits, type Edit, lineAt } from "../base/text.ts";
import { cachedStripPlan } from "../deps/write/strip-plans.ts";
import { readModule } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import { isVendored } from "../pages/import-map.ts";
import { applyStripPlan, normalized } from "../strip/plan.ts";

/** Tells a stylesheet that is imported from one that is linked. */
export const AS_MODULE = "import";

/** Gives the URL to write in place of a specifier, or nothing to leave it. */
export type UrlOf = (specifier: string, reference: Reference) => string | undefined;

/** Drops the types, and makes calls of JSX. A source that cannot run becomes a module that throws. */
export function toJavaScript(file: string, text: string): string {
  if (!needsStripping(file)) return text;
  const source = normalized(text);
  const { error } = readModule(file, text);
  const reading = error ?? cachedStripPlan(file, source);
  if ("plan" in reading) return applyStripPlan(source, reading.plan);
  return `${"\n".repeat(lineAt(error ? text : source, reading.offset) - 1)}throw new SyntaxError(${JSON.stringify(reading.message)});`;
}

/** Whether a browser can run a source, once its types are gone. */
export const canRun = (file: string, text: string): boolean =>
  !readModule(file, text).error && "plan" in cachedStripPlan(file, normalized(text));

/** `code` is what `toJavaScript` gave for the file. */
export const referencesIn = (file: string, code: string): Reference[] =>
  readModule(needsStripping(file) ? `${file}.js` : file, code).references;

/** Writes out the URL of each package, since the page's import map does not reach workers. */
export function specifierEdits(references: Reference[], urlOf: UrlOf): Edit[] {
  return references.flatMap((reference): Edit | [] => {
    const { kind, specifier, isPattern, type, start, end } = reference;
    if (isPattern || (kind === "url" && !isBare(specifier))) return [];
    const url = urlOf(specifier, reference);
    if (kind === "url") return url && isVendored(url) ? { start, end, text: JSON.stringify(url) } : [];
    const isImportedSheet =
      kind !== "resolve" && !type && (url ?? specifier).endsWith(".css") && (url || !isBare(specifier));
    const rewritten = isImportedSheet ? `${url ?? specifier}?${AS_MODULE}` : url;
    return rewritten ? { start, end, text: JSON.stringify(rewritten) } : [];
  });
}

export function toBrowserModule(file: string, urlOf: UrlOf, source = fs.readFileSync(file, "utf8")): string {
  const code = toJavaScript(file, source);
  return applyEdits(code, specifierEdits(referencesIn(file, code), urlOf));
}
