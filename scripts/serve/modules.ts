// Makes the project's modules ready for a browser to load natively.
import fs from "node:fs";
import { isBare, needsStripping } from "../base/paths.ts";
import { applyEdits, type Edit, lineAt } from "../base/text.ts";
import { cachedStripPlan } from "../deps/write/strip-plans.ts";
import { type ModuleRecord, readModule } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import { isVendored } from "../pages/import-map.ts";
import { applyStripPlan, EMPTY_PLAN, normalized, type StripPlan } from "../strip/plan.ts";
import { debugComments } from "./source-map.ts";

/** Tells a stylesheet that is imported from one that is linked. */
export const AS_MODULE = "import";

type Import = Pick<Reference, "kind" | "specifier" | "isPattern" | "type" | "start" | "end">;

/** Gives the URL to write in place of a specifier, or nothing to leave it. */
export type UrlOf = (specifier: string, reference: Pick<Reference, "kind">) => string | undefined;

interface Options {
  /** By default, that of the file on disk. */
  record?: ModuleRecord;
  /** More changes, at the record's offsets. */
  edits?: Edit[];
  /** The name under which a debugger lists it, with its source as it is written. */
  sourceUrl?: string;
}

/** Whether a browser can run a source, once its types are gone. */
export const canRun = (file: string, { error, code }: ModuleRecord): boolean =>
  !error && (!needsStripping(file) || "plan" in cachedStripPlan(file, normalized(code)));

/** Drops the types, and makes calls of JSX. A source that cannot run becomes a module that throws. */
export function toBrowserModule(file: string, urlOf: UrlOf, options: Options = {}): string {
  const { record = readModule(file, fs.readFileSync(file, "utf8")), edits = [], sourceUrl } = options;
  if (record.error && !needsStripping(file)) return record.code;
  const source = normalized(record.code);
  const result =
    record.error ?? (needsStripping(file) ? cachedStripPlan(file, source) : { plan: EMPTY_PLAN });
  if (!("plan" in result)) {
    const line = lineAt(record.error ? record.code : source, result.offset);
    return `${"\n".repeat(line - 1)}throw new SyntaxError(${JSON.stringify(result.message)});`;
  }

  const { plan } = result;
  const added = withoutCarriageReturns([...edits, ...specifierEdits(record.references, urlOf)], record.code);
  const all = [{ start: 0, end: 0, text: headOf(plan, urlOf) }, ...merged(plan, added, source.length)];
  const blanked = applyStripPlan(source, { runs: plan.runs, edits: [] }).replace(/^#!/, "//");
  const code = applyEdits(blanked, all);
  return sourceUrl ? code + debugComments(sourceUrl, source, blanked, all) : code;
}

/** Writes out the URL of each package, since the page's import map does not reach workers. */
function specifierEdits(references: Import[], urlOf: UrlOf): Edit[] {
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

/** The imports that JSX needs. */
function headOf({ head = "", sites }: StripPlan, urlOf: UrlOf): string {
  const imports = sites.flatMap(([, start, end, specifier]): Import | [] =>
    start < 0
      ? { kind: "static", specifier: specifier!, start: head.length + start, end: head.length + end }
      : [],
  );
  return applyEdits(head, specifierEdits(imports, urlOf));
}

/** Moves edits from a text to its normalized form. */
function withoutCarriageReturns(edits: Edit[], text: string): Edit[] {
  const dropped = [...text.matchAll(/^\ufeff|\r(?=\n)/g)].map(({ index }) => index);
  if (dropped.length === 0) return edits;
  const before = new Uint32Array(text.length + 1);
  for (const [count, at] of dropped.entries())
    before.fill(count + 1, at + 1, (dropped[count + 1] ?? text.length) + 1);
  return edits.map(({ start, end, text }) => ({
    start: start - before[start]!,
    end: end - before[end]!,
    text,
  }));
}

/** The plan's edits, and those of `added` that fall on code which the plan leaves in place. */
function merged({ edits }: StripPlan, added: Edit[], length: number): Edit[] {
  const isReplaced = new Uint8Array(length + 1);
  for (const [start, end] of edits) isReplaced.fill(1, start + 1, end);
  // Where a statement ends in a type, the plan ends it with a semicolon.
  const semicolons = new Set(edits.flatMap(([start, end, text]) => (text === ";" && end > start ? end : [])));
  const closesExpression = ({ start, end, text }: Edit): boolean =>
    start === end && semicolons.has(end) && /^(\)| =)/.test(text);
  return [
    ...added.filter(({ end }) => end === 0),
    ...edits.map(([start, end, text]) => ({ start, end, text })),
    ...added
      .filter(({ start, end }) => end > 0 && !isReplaced[start])
      .map((edit) => (closesExpression(edit) ? { ...edit, start: edit.start - 1, end: edit.end - 1 } : edit)),
  ];
}
