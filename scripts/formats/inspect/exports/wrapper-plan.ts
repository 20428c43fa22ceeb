// An ES module lists its exports ahead of time, while a script makes them as it runs, and package code never runs
// in Node. So a script's wrapper lists what can be read off the script, plus every name that some importer asks for.
import { isBare } from "../../../base/paths.ts";
import { importedBy } from "../../../js/links.ts";
import type { ModuleRecord } from "../../../js/record.ts";
import type { Scan } from "../../../project/scan.ts";
import type { Inspecting } from "../inspector.ts";
import { lexedExports } from "./export-names.ts";
import type { ImportStyle, Usage } from "./usage.ts";

export interface WrapperPlan {
  names: string[];
  /** Those that the script does not show, and that a plugin may add later. */
  unseen: string[];
  /** Whether `import()` must give all that the script has at run time. */
  isDynamic: boolean;
  isSideEffectImport: boolean;
}

export async function planWrapper(
  tools: Inspecting,
  scans: Scan[],
  usage: Usage,
  file: string,
): Promise<WrapperPlan> {
  const uses = usage.usesOf(file);
  const isUsed = (way: ImportStyle): boolean => uses.some(({ styles }) => styles.includes(way));
  const visible = new Set(await lexedExports(tools, file));
  const asked = new Set(uses.flatMap(({ names }) => names));
  const isOpaque = visible.size === 0;
  const reexportedBy = isOpaque ? uses.flatMap((use) => use.reexportedBy ?? []) : [];
  const { assignedNames, assemblesExports } = (await tools.inspector.factsOf(file))!;
  const guessed = [
    ...(isOpaque && isUsed("namespace") ? assignedNames : []),
    ...(isUsed("escaping") && (isOpaque || assemblesExports)
      ? await namesReadAnywhere(tools, scans, file)
      : []),
    ...reexportedBy.flatMap((importer) =>
      namesThroughStar(tools, scans, { file, assignedNames }, importer, usage.throughStars),
    ),
  ];
  const names = [...new Set([...visible, ...asked, ...guessed])]
    .filter((name) => !["default", "__esModule"].includes(name))
    .sort();
  return {
    names,
    unseen: names.filter((name) => asked.has(name) && !visible.has(name)),
    isDynamic: isUsed("dynamic") && !isUsed("star") && !names.includes("then"),
    isSideEffectImport: isUsed("effect"),
  };
}

function identifiersIn({ inputs, inspector }: Inspecting, file: string): Set<string> {
  return inspector.once(`words ${file}`, () => new Set(inputs.text(file).match(/[\w$]+/g)));
}

const recordsIn = (scans: Scan[]): ModuleRecord[] =>
  scans.flatMap((scan) => [...scan.modules.values()].map(({ record }) => record));

/** The members that the project's code reads of any object, by name or by taking the object apart. */
export function membersReadIn(scans: Scan[]): string[] {
  return [...new Set(recordsIn(scans).flatMap((record) => record.allMembers))].sort();
}

/** The project's code runs as it is written, so a namespace that escapes needs each member that may be read. */
async function namesReadAnywhere(tools: Inspecting, scans: Scan[], file: string): Promise<string[]> {
  const { inspector, packages, resolver } = tools;
  const parts = new Set([file]);
  for (const part of parts) {
    for (const { specifier } of (await inspector.factsOf(part))?.requires ?? []) {
      const next = !isBare(specifier) && resolver.fileOf(specifier, part);
      if (next && packages.ownerOf(next) === packages.ownerOf(file)) parts.add(next);
    }
  }
  // A `then` would make the namespace pass for a promise.
  return membersReadIn(scans).filter(
    (name) => name !== "then" && [...parts].some((part) => identifiersIn(tools, part).has(name)),
  );
}

/** What the project takes by name from any module, and from the namespaces that it imports by name. */
export function namesTakenIn(scans: Scan[], isNamespace: (name: string) => boolean): string[] {
  const taken = recordsIn(scans).flatMap((record) => {
    const names = record.imports.flatMap((each) => each.names);
    const holders = names.some(isNamespace) ? record.syntax.program.body.flatMap(importedBy) : [];
    return [
      ...names,
      ...holders.flatMap(({ imported, local }) => (isNamespace(imported) ? record.useOf(local).members : [])),
    ];
  });
  return [...new Set(taken)];
}

/** The names under which a module exports namespaces, as in `export * as ns`. */
export const namespacesExportedBy = ({ exports }: ModuleRecord): string[] =>
  exports.flatMap(({ name, imported }) => (imported === "*" ? name : []));

/** The names that others may take from a script through an importer's `export *` or `export * as`. */
function namesThroughStar(
  tools: Inspecting,
  scans: Scan[],
  { file, assignedNames }: { file: string; assignedNames: string[] },
  importer: string,
  throughStars: Set<string>,
): string[] {
  const { inputs, inspector, resolver } = tools;
  const own = scans.flatMap(({ modules }) =>
    [...modules.values()].filter((module) => module.file === importer),
  );
  const records = own.length > 0 ? own.map((module) => module.record) : [inputs.record(importer)];
  const namespaces = records.flatMap(namespacesExportedBy);
  const taken = inspector.once(`taken from ${importer}`, () =>
    namesTakenIn(scans, (name) => namespaces.includes(name)),
  );
  // A name that two `export *` offer is offered by neither, so one that another may have is left to that.
  const stars = records
    .flatMap((record) => record.stars)
    .map((specifier) => resolver.fileOf(specifier, importer));
  const rivals = stars.includes(file) ? stars.filter((source) => source && source !== file) : [];
  const asked = [...(stars.includes(file) ? throughStars : []), ...taken];
  return [...assignedNames, ...asked.filter((name) => identifiersIn(tools, file).has(name))].filter((name) =>
    rivals.every((rival) => !identifiersIn(tools, rival!).has(name)),
  );
}
