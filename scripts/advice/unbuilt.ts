// What stops a page's own modules with no build, though a bundler would let it pass.
import { memoizeByFile } from "../base/memoize.ts";
import { isInside, isTypeScript, relative } from "../base/paths.ts";
import type { Edit } from "../base/text.ts";
import { importedBy } from "../js/links.ts";
import { nameOf, type Node } from "../js/nodes.ts";
import type { Reference } from "../js/references.ts";
import type { Module, Scan } from "../project/module.ts";
import { jsxOptionsOf } from "../project/tsconfig.ts";
import type { Fault } from "../strip/fault.ts";
import { normalized } from "../strip/plan.ts";
import { type StripResult, tryPlanStrip } from "../strip/strip.ts";
import type { Finding } from "./finding.ts";
import { statementOf } from "./imports/statements.ts";
import { markAsTypes } from "./imports/types.ts";

/** Reads the normalized source of the module with that key. */
export type Reader = (key: string, source: string) => StripResult | Fault;

export const readStripped: Reader = memoizeByFile((key, source) =>
  tryPlanStrip(source, isTypeScript(key), jsxOptionsOf(key)),
);

type Kind = "value" | "type" | undefined;

export function unbuiltFaults({ modules, eager }: Scan, read: Reader): Finding[] {
  const findings: Finding[] = [];
  const exported = new Map<string, Map<string, Kind>>();
  for (const [key, module] of modules) {
    // The review has reported these.
    if (module.record.error) continue;
    const result = read(key, normalized(module.code));
    if (!("plan" in result)) findings.push(stripErrorFinding(module, result));
    else {
      const kinds = new Map<string, Kind>(result.types.map((name) => [name, "type"]));
      for (const [name] of result.plan.exports) kinds.set(name, "value");
      exported.set(key, kinds);
    }
  }

  /** What a name is among a module's exports. It may be a value wherever that cannot be known. */
  function kindOf(name: string, start: string): Kind {
    let found: Kind;
    // A Set's loop also visits what is added on the way.
    const reached = new Set([start]);
    for (const key of reached) {
      const kind = exported.has(key) ? exported.get(key)!.get(name) : "value";
      if (kind === "value") return kind;
      found ??= kind;
      const { record, targets } = modules.get(key)!;
      for (const star of name === "default" ? [] : record.imports.filter(({ isStar }) => isStar))
        reached.add(targets.get(star) ?? "");
    }
    return found;
  }

  for (const [key, module] of modules) {
    for (const [reference, target] of exported.has(key) ? module.targets : []) {
      if (reference.type || reference.specifier.includes("?")) continue;
      const kinds = reference.names.map((name) => [name, kindOf(name, target)] as const);
      const types = kinds.flatMap(([name, kind]) => (kind === "type" ? name : []));
      // A name that is simply missing from a lazy module may be in code that never runs.
      for (const [name, kind] of kinds)
        if (kind === "type" || (!kind && eager.has(key)))
          findings.push(missingExportFinding(module, reference, name, types));
    }
  }
  return findings;
}

export function outsideWebRoot({ page, modules }: Scan, root: string): Finding[] {
  const { folder } = page.web;
  // A project with no web root may be a part of a larger site, and import from beside itself.
  if (folder === root) return [];
  const own = [...modules.values()].flatMap(({ file, targets }) => [file, ...targets.values()]);
  return own
    .filter((file) => !isInside(folder, file))
    .map((file) => ({
      rule: "outside-web-root",
      isError: true,
      source: { file, code: "" },
      offset: 0,
      what: () => `${relative(root, file)} is imported, but is outside the web root.`,
      remedy: `Move it into ${relative(root, folder)}/, or make its folder a package and import that by name.`,
    }));
}

function stripErrorFinding(module: Module, { message, remedy, offset }: Fault): Finding {
  const code = normalized(module.code);
  const assertions = message.includes("import assertions") ? withForAssert(module) : [];
  return {
    rule: remedy ? message : "syntax",
    isError: true,
    // The offset counts in the normalized source, and the edits in the file.
    source: assertions.length > 0 ? module : { file: module.file, code },
    offset: assertions[0]?.start ?? offset,
    what: (at) => (remedy ? `${message}, at ${at}.` : `Syntax error at ${at}: ${message}`),
    remedy: remedy ?? "Correct it, and try again.",
    fix: assertions.length > 0 ? () => assertions : undefined,
  };
}

function withForAssert({ record, code }: Module): Edit[] {
  return record.imports.flatMap(({ end, whole }) => {
    const at = code.slice(end, whole.end).indexOf("assert");
    return at < 0 ? [] : { start: end + at, end: end + at + "assert".length, text: "with" };
  });
}

/** `types` are all the names of that statement which are types. */
function missingExportFinding(module: Module, reference: Reference, name: string, types: string[]): Finding {
  const { specifier, local } = reference;
  const statement = statementOf(module, reference);
  const specifiers: Node[] = "specifiers" in statement ? statement.specifiers : [];
  const keyword = statement.type === "ImportDeclaration" ? "import" : "export";
  const isDefault = name === "default" && local !== undefined;
  const typed = `${keyword} type ${isDefault ? local : `{ ${name} }`} from "${specifier}"`;
  const offset = (specifiers.find((each) => importedName(each) === name) ?? statement).start;
  const base = { isError: true, source: module, offset };
  if (!types.includes(name)) {
    return {
      ...base,
      rule: "absent-name",
      what: (at) => `"${specifier}" has no export "${name}", at ${at}.`,
      remedy: `Correct the name. If it is a type, write ${typed}`,
    };
  }
  const fix = (): Edit[] => {
    // Every type of the statement is marked by the fix of the first.
    if (name !== types[0]) return [];
    const marked = specifiers.filter((each) => types.includes(importedName(each)));
    return [...markAsTypes(module, reference, marked), ...exportsOfTypes(module, statement, types)];
  };
  return {
    ...base,
    rule: "type-as-value",
    what: (at) => `"${isDefault ? local : name}" is a type, but is ${keyword}ed as a value, at ${at}.`,
    remedy: `With no build, nothing removes it, so write ${typed}`,
    fix: module.record.language.startsWith("ts") ? fix : undefined,
  };
}

function importedName(specifier: Node): string {
  if (specifier.type === "ImportSpecifier") return nameOf(specifier.imported);
  if (specifier.type === "ExportSpecifier") return nameOf(specifier.local);
  return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
}

/** After `import type { A }`, TypeScript wants `export { type A }`. */
function exportsOfTypes({ record }: Module, statement: Node, types: string[]): Edit[] {
  return importedBy(statement)
    .filter(({ imported }) => types.includes(imported) && imported !== "default")
    .flatMap(({ local }) => record.syntax.topLevel.get(local)!.uses)
    .filter(({ parent }) => parent?.type === "ExportSpecifier")
    .map(({ start }) => ({ start, end: start, text: "type " }));
}
