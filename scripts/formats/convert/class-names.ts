// Minifying renames classes. Those whose name some code reads get it back, in a way that tree shaking sees through.
import { isBare } from "../../base/paths.ts";
import { type Edit, escapeRegExp } from "../../base/text.ts";
import { mayReadClassName } from "../../js/class-mentions.ts";
import { type Class, type Classes, classesIn, type Origin } from "../../js/classes.ts";
import type { ModuleRecord } from "../../js/record.ts";
import {
  ALL,
  declarationOf,
  ERRORS,
  isClass,
  isImported,
  namesReadByPackage,
  originsOfVariable,
  ownerOf,
} from "../inspect/exports/class-name-reads.ts";
import { quote } from "./code.ts";
import type { Conversion } from "./conversion.ts";

export function keepClassNames(tools: Conversion, file: string, record: ModuleRecord): Edit[] {
  if (!tools.output.minify) return [];
  const owner = ownerOf(tools, file);
  if (owner) for (const read of namesReadByPackage(tools, file, record)) tools.usage.add(read);
  if (!/\bclass\b(?!=)|\.prototype\b|__extends|inherits/.test(record.code)) return [];
  const wanted = tools.lookups.classNamesRead(owner);
  if (owner && !mayNeedNames(tools, file, record, wanted)) return [];

  const classes = record.fact(classesIn);
  const { all, named, compared, readsOfAny } = classes;
  // A package that asks for the class of `a.b` is looking at data, such as a typed array.
  const keepsAll = wanted.includes(ALL) || readsOfAny.some(({ value }) => value.type !== "MemberExpression");
  const isRead = (each: Class): boolean =>
    keepsAll ||
    named.includes(each) ||
    [wanted, compared].some((names) => names.includes(each.name)) ||
    inheritsNameRead(tools, file, classes, [each], wanted.includes(ERRORS));
  return all.filter((each) => each.name && isRead(each)).flatMap(nameRestoringEdit);
}

/** A `static name` that the class has of its own comes later, and wins. */
function nameRestoringEdit({ node, name }: Class): Edit | [] {
  const at = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });
  if (node.type === "ClassDeclaration" || node.type === "ClassExpression")
    return at(node.body.start + 1, `static get name(){return ${quote(name)}}`);
  const isInList = /^(Program|BlockStatement|Export\w+)$/.test(node.parent!.type);
  return isInList
    ? at(node.end, `;globalThis.Object.defineProperty(${name},"name",{value:${quote(name)}});`)
    : [];
}

/**
 * Whether one of `origins` is a class with code that reads its name, or extends one. Of another package's classes,
 * that is assumed.
 */
function inheritsNameRead(
  tools: Conversion,
  file: string,
  classes: Classes,
  origins: Origin[],
  keepsErrors: boolean,
): boolean {
  const lineage = new Set(origins);
  for (const origin of lineage)
    if (isClass(origin)) for (const base of origin.bases.flatMap(classes.originsOf)) lineage.add(base);
  return [...lineage].some((origin) => {
    if (isClass(origin)) return classes.readingOwnName.has(origin);
    if (!isImported(origin))
      return origin === "require" || (keepsErrors && /(Error|Exception)$/.test(origin));
    const found = !isForeign(tools, file, origin.from) && declarationOf(tools, file, origin);
    if (!found || ownerOf(tools, found.file) !== ownerOf(tools, file)) return true;
    if (!found.local) return false;
    // Modules that import each other would otherwise ask for ever.
    const answer = tools.inspector.once(`names itself ${keepsErrors} ${found.local} ${found.file}`, () => ({
      isAsked: false,
      is: false,
    }));
    if (answer.isAsked) return answer.is;
    answer.isAsked = true;
    const record = tools.inputs.record(found.file);
    const next = originsOfVariable(record, found.local);
    return (answer.is = inheritsNameRead(tools, found.file, record.fact(classesIn), next, keepsErrors));
  });
}

const isForeign = (tools: Conversion, file: string, specifier: string): boolean =>
  isBare(specifier) && !specifier.startsWith("#") && ownerOf(tools, file) !== "";

/** A look at the text, which spares most of a package's files a parse. */
function mayNeedNames(tools: Conversion, file: string, record: ModuleRecord, wanted: string[]): boolean {
  const { code } = record;
  const hasSigns = (each: ModuleRecord): boolean =>
    each.fact(mayReadClassName) || (wanted.includes(ERRORS) && /Error|Exception/.test(each.code));
  if (hasSigns(record) || wanted.some((name) => code.includes(name))) return true;
  if (/(__extends|inherits\w*)\)?\(/.test(code))
    return record.specifiers.length > 0 || code.includes("require(");
  const bases = [...code.matchAll(/\bclass(?:\s+[\w$]+)?\s+extends\b([^{]{1,100})/g)];
  const words = [...new Set(bases.flatMap(([, base]) => base!.match(/[\w$]+/g) ?? []))];
  if (words.length === 0 || code.includes("require(")) return words.length > 0;
  const base = new RegExp(`(?<![\\w$])(${words.map(escapeRegExp).join("|")})(?![\\w$])`);
  return record.imports.some(({ specifier, whole, start }) => {
    if (!base.test(code.slice(whole.start, start))) return false;
    const part = !isForeign(tools, file, specifier) && tools.resolver.fileOf(specifier, file);
    const other = part && tools.inputs.record(part);
    return !other || hasSigns(other) || other.specifiers.length > 0 || !other.hasModuleSyntax;
  });
}
