// Finds what a module refers to: its imports, and the files that it locates through `import.meta`.
import type { EcmaScriptModule } from "oxc-parser";
import { memoizeByFile } from "../base/memoize.ts";
import { isTypeScript } from "../base/paths.ts";
import { escapeRegExp, type Span } from "../base/text.ts";
import { outline } from "./outline.ts";

/** The span covers the specifier with its quotes. */
export interface Reference extends Span {
  /** "resolve" is `import.meta.resolve(…)`, and "url" is `new URL(…, import.meta.url)`. */
  kind: "static" | "dynamic" | "resolve" | "url";
  /** Each computed part stands as `*`, and sets `isPattern`. */
  specifier: string;
  isPattern?: boolean;
  /** The whole import statement, call or `new URL(…)`. */
  whole: Span;
  /** The names that are imported. */
  names: string[];
  /** The local name of `import * as`, or "*" for `export *`. */
  namespace?: string;
  /** The local name of the default import. */
  local?: string;
  /** The `type` of `with { type }`. */
  type?: string;
}

export interface ModuleRecord {
  references: Reference[];
  /** Uses of `import.meta.url` that belong to no reference. */
  ownUrls: Span[];
  hasModuleSyntax: boolean;
  /** Where `import()` takes a value of which nothing is known. */
  opaqueImports: number[];
  error?: { message: string; offset: number };
}

const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`/.source;
const GAP = /(?:\s|\/\*[^]*?\*\/)*/.source;
const RESOLVE_CALL = new RegExp(`^(\\s*\\.resolve\\(${GAP})(${STRING})\\s*,?\\s*\\)`);
const NEW_URL = new RegExp(`(new\\s+URL\\(${GAP})(${STRING})\\s*,\\s*$`);
const LITERAL = new RegExp(`^(?:${STRING})$`);
const CONCATENATION = new RegExp(`^(${STRING})\\s*\\+[^]*?(${STRING})?$`);

export const readModule: (file: string, code: string) => ModuleRecord = memoizeByFile(parseModule);

function parseModule(file: string, code: string): ModuleRecord {
  const { module, errors } = outline(code, {
    lang: isTypeScript(file) ? "ts" : "js",
    sourceType: "module",
  });
  const record: ModuleRecord = {
    references: importsOf(module, code),
    ownUrls: [],
    hasModuleSyntax: module.hasModuleSyntax,
    opaqueImports: [],
  };
  for (const meta of module.importMetas) readMeta(meta, code, record);
  record.references.push(...record.ownUrls.flatMap((span) => urlsThroughConstant(span, code)));
  const isKnown = ({ start, end }: Span): boolean =>
    record.references.some((each) => start <= each.start && each.end <= end);
  record.opaqueImports = module.dynamicImports.filter((call) => !isKnown(call)).map(({ start }) => start);
  record.references.sort((a, b) => a.start - b.start);
  const [error] = errors;
  return error
    ? { ...record, error: { message: error.message, offset: error.labels.at(-1)?.start ?? 0 } }
    : record;
}

export function importsOf(module: EcmaScriptModule, code: string): Reference[] {
  const found: Reference[] = [];
  const add = (kind: Reference["kind"], whole: Span, at: Span, details: Partial<Reference> = {}): void => {
    const type = /\btype["']?\s*:\s*["'](\w+)/.exec(code.slice(at.end, whole.end))?.[1];
    const reference = referenceAt(kind, code, at, whole);
    const isTypeOnly = /^(import|export)\s+type\b(?!\s*(,|from\s*["']))/.test(
      code.slice(whole.start, at.end),
    );
    if (reference && !isTypeOnly) found.push({ ...reference, type, ...details });
  };

  for (const { entries, moduleRequest, start, end } of module.staticImports) {
    const values = entries.filter(({ isType }) => !isType);
    add("static", { start, end }, moduleRequest, {
      names: values.flatMap(({ importName }) =>
        importName.kind === "Default" ? "default" : (importName.name ?? []),
      ),
      local: values.find(({ importName }) => importName.kind === "Default")?.localName.value,
      namespace: values.find(({ importName }) => importName.kind === "NamespaceObject")?.localName.value,
    });
  }
  for (const { entries, start, end } of module.staticExports) {
    const request = entries[0]?.moduleRequest;
    // `import { a } from "x"; export { a }` is listed here a second time.
    if (!request || found.some((reference) => reference.start === request.start)) continue;
    const { kind } = entries[0]!.importName;
    add("static", { start, end }, request, {
      names: entries.flatMap(({ importName, isType }) => (isType ? [] : (importName.name ?? []))),
      namespace: kind === "All" || kind === "AllButDefault" ? "*" : undefined,
    });
  }
  for (const { moduleRequest, start, end } of module.dynamicImports)
    add("dynamic", { start, end }, moduleRequest);
  return found;
}

function readMeta({ start, end }: Span, code: string, record: ModuleRecord): void {
  const after = code.slice(end, end + 500);
  const call = RESOLVE_CALL.exec(after);
  const url = /^\s*\.url\b(\s*,?\s*\))?/.exec(after);
  const opening = url?.[1] ? NEW_URL.exec(code.slice(Math.max(0, start - 500), start)) : null;
  const literal = (from: number, match: RegExpExecArray): Span => ({
    start: from + match[1]!.length,
    end: from + match[1]!.length + match[2]!.length,
  });

  let reference: Reference | undefined;
  if (call)
    reference = referenceAt("resolve", code, literal(end, call), { start, end: end + call[0].length });
  if (url && opening) {
    const whole = { start: start - opening[0].length, end: end + url[0].length };
    reference = referenceAt("url", code, literal(whole.start, opening), whole);
  }
  if (reference) record.references.push(reference);
  else if (url) record.ownUrls.push({ start, end: end + url[0].length - (url[1]?.length ?? 0) });
}

/** After `const here = import.meta.url`, each `new URL("./a.png", here)`, unless the name means other things too. */
function urlsThroughConstant({ start, end }: Span, code: string): Reference[] {
  const name = /([\w$]+)\s*(?::\s*string\s*)?=\s*$/.exec(code.slice(Math.max(0, start - 100), start))?.[1];
  if (!name || !/^[ \t]*[;,\r\n]/.test(code.slice(end, end + 20))) return [];
  const word = `(?<![\\w$.])${escapeRegExp(name)}(?![\\w$])`;
  const bindings = code.match(
    new RegExp(`${word}(?:\\s*(?::\\s*string\\s*)?=(?!=)|[^()]{0,80}\\)\\s*(?:=>|\\{))`, "g"),
  );
  if (bindings?.length !== 1) return [];
  const calls = code.matchAll(
    new RegExp(`(new\\s+URL\\(${GAP})(${STRING})\\s*,\\s*${word}\\s*,?\\s*\\)`, "g"),
  );
  return [...calls].flatMap(({ 0: call, 1: opening, 2: literal, index }) => {
    const at = { start: index + opening!.length, end: index + opening!.length + literal!.length };
    const reference = referenceAt("url", code, at, { start: index, end: index + call.length });
    // A name that is computed from its start could mean any file of the folder.
    return reference && !/^(\.\/)?\*$/.test(reference.specifier) ? reference : [];
  });
}

/** Reads a string, or an expression that starts with one: `"./a/" + name + ".js"` gives "./a/*.js". */
function referenceAt(
  kind: Reference["kind"],
  code: string,
  { start, end }: Span,
  whole: Span,
): Reference | undefined {
  const source = code.slice(start, end);
  const unquote = (text = '""'): string => text.slice(1, -1).replace(/\\(.)/g, "$1");
  const joined = CONCATENATION.exec(source);
  if (!joined && !LITERAL.test(source)) return;
  const written = joined ? `${unquote(joined[1])}\${}${unquote(joined[2])}` : unquote(source);
  const specifier = joined || source[0] === "`" ? written.replace(/\$\{[^}]*\}+/g, "*") : written;
  if (specifier.startsWith("*")) return;
  return { kind, specifier, isPattern: specifier !== written, start, end, whole, names: [] };
}

/** Whether an import takes nothing, as in `import "x"`, and so is there for its effect alone. */
export function isSideEffectImport({
  kind,
  names,
  namespace,
}: Pick<Reference, "kind" | "names" | "namespace">): boolean {
  return kind === "static" && !namespace && names.length === 0;
}
