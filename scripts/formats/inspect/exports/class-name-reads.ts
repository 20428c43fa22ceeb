// The classes whose names are read from other files than their own.
import { isBare } from "../../../base/paths.ts";
import { mayReadClassName } from "../../../js/class-mentions.ts";
import { type Class, classesIn, type Imported, type Origin } from "../../../js/classes.ts";
import { isInvoked, type Node, propertyOf } from "../../../js/nodes.ts";
import type { ModuleRecord } from "../../../js/record.ts";
import type { Module, Scan } from "../../../project/module.ts";
import type { Inspecting } from "../inspector.ts";
import { type ExportOrigin, originsAlong } from "./export-origin.ts";

/** Stands for every package, or every class. */
export const ALL = "*";
/** Stands for every class of errors. */
export const ERRORS = "*Error";

/** `owner` is the folder of the class's package, or "" for the project. */
export interface NameRead {
  owner: string;
  className: string;
}

export const ownerOf = ({ packages }: Inspecting, file: string): string =>
  packages.ownerOf(file)?.folder ?? "";
export const isClass = (origin: Origin): origin is Class => typeof origin === "object" && "node" in origin;
export const isImported = (origin: Origin): origin is Imported =>
  typeof origin === "object" && "from" in origin;

/** What the project's own code can be seen to read. */
export function classNamesReadIn(tools: Inspecting, scans: Scan[]): NameRead[] {
  const readers = modulesIn(scans).filter(({ code }) => /\bname\b/.test(code));
  const byName = readers.flatMap(({ file, record }) => {
    const { named, compared } = record.fact(classesIn);
    return [...namesOf(tools, file, named), ...compared.map((className) => ({ owner: ALL, className }))];
  });
  if (!readers.some(({ record }) => record.fact(classesIn).readsOfAny.length > 0)) return byName;
  // A value whose class is asked for is mostly an error, or of a class that the project has or imports.
  const imported = scans
    .flatMap(({ requests }) => requests)
    .flatMap(({ specifier, names, importer }) => {
      const owner = ownerOf(tools, tools.resolver.fileOf(specifier, importer.file) ?? importer.file);
      return names.flatMap((className) => (/^[A-Z]/.test(className) ? { owner, className } : []));
    });
  return [...byName, ...imported, { owner: "", className: ALL }, { owner: ALL, className: ERRORS }];
}

/** The names of `owner`'s classes that the project's own code may read. */
export function namesReadByProject(tools: Inspecting, scans: Scan[], owner: string): string[] {
  const escaping = (): NameRead[] =>
    modulesIn(scans).flatMap(({ file, record }) => namesOf(tools, file, escapingClasses(record)));
  return [
    ...tools.inspector.once("class names", () => classNamesReadIn(tools, scans)),
    ...(owner ? [] : tools.inspector.once("escaping classes", escaping)),
  ].flatMap((each) => (each.owner === owner || each.owner === ALL ? each.className : []));
}

const modulesIn = (scans: Scan[]): Module[] => scans.flatMap(({ modules }) => [...modules.values()]);

/** Nothing tells what becomes of a class that is handed to a function or put in a list, as for a registry. */
function escapingClasses(record: ModuleRecord): Origin[] {
  const escapes = (use: Node): boolean =>
    use.parent!.type === "ArrayExpression" || ("arguments" in use.parent! && !isInvoked(use));
  return [...record.syntax.topLevel.values()]
    .flatMap(({ name, uses }) => (/^[A-Z]/.test(name) && uses.find(escapes)) || [])
    .flatMap((use) => record.fact(classesIn).originsOf(use))
    .filter((origin) => !isImported(origin) || !isBare(origin.from) || origin.from.startsWith("#"));
}

export function namesReadByPackage(tools: Inspecting, file: string, record: ModuleRecord): NameRead[] {
  if (!record.fact(mayReadClassName)) return [];
  const { named, readsOfAny } = record.fact(classesIn);
  // As in `error.name = error.constructor.name`.
  const namesErrors = readsOfAny.some(
    ({ read: { parent } }) => parent?.type === "AssignmentExpression" && propertyOf(parent.left) === "name",
  );
  const errors = namesErrors ? [{ owner: ownerOf(tools, file), className: ERRORS }] : [];
  return [...namesOf(tools, file, named.filter(isImported)), ...errors];
}

function namesOf(tools: Inspecting, importer: string, origins: Origin[]): NameRead[] {
  return origins.flatMap((origin) => {
    if (isClass(origin)) return { owner: ownerOf(tools, importer), className: origin.name };
    const { file, local } = (isImported(origin) && declarationOf(tools, importer, origin)) || {};
    if (!file || !local) return [];
    const names = tools.inputs.derive(`classes ${local}`, file, (record) =>
      originsOfVariable(record, local).flatMap((each) => (isClass(each) ? each.name : [])),
    );
    return names.map((className) => ({ owner: ownerOf(tools, file), className }));
  });
}

export function declarationOf(
  tools: Inspecting,
  importer: string,
  { from, path }: Imported,
): ExportOrigin | undefined {
  const file = tools.resolver.fileOf(from, importer);
  return file ? originsAlong(tools, file, path).at(-1) : undefined;
}

/** `local` is a variable of the top level, or "default". */
export function originsOfVariable(record: ModuleRecord, local: string): Origin[] {
  const { topLevel, nodesOf } = record.syntax;
  const start = topLevel.get(local)?.declarations[0] ?? nodesOf("ExportDefaultDeclaration")[0]?.declaration;
  return start ? record.fact(classesIn).originsOf(start) : [];
}
