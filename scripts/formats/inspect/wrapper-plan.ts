// An ES module lists its exports ahead of time, while a script makes them as it runs, and package code never runs
// in Node. So a script's wrapper lists what can be read off the script, plus every name that some importer asks for.
import type { Scan } from "../../project/scan.ts";
import { assignedNames, lexedExports, membersOf } from "./export-names.ts";
import type { Inspecting } from "./inspector.ts";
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
  const handedOnBy = isOpaque ? uses.flatMap((use) => use.handedOnBy ?? []) : [];
  const guessed = [
    ...(isOpaque && isUsed("namespace") ? tools.inputs.derive("assigned", file, assignedNames) : []),
    ...(isUsed("handed on") ? namesReadAnywhere(tools, scans, file, visible.size > 0) : []),
    ...handedOnBy.flatMap((importer) => namesThroughStar(tools, scans, file, importer, usage.throughStars)),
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

function wordsOf({ inputs, inspector }: Inspecting, file: string): Set<string> {
  return inspector.once(`words ${file}`, () => new Set(inputs.text(file).match(/[\w$]+/g)));
}

const modulesOf = (scans: Scan[]): { code: string; references: { names: string[] }[] }[] =>
  scans.flatMap((scan) => [...scan.modules.values()]);

/** The members that the project's code reads of any object, by name or by taking the object apart. */
export function membersReadIn(scans: Scan[]): string[] {
  const found = modulesOf(scans).flatMap(({ code }) => [
    ...code.matchAll(/(?:\.\s*|\[["'])([a-zA-Z_$][\w$]*)/g),
    ...code.matchAll(/[{,]\s*([a-zA-Z_$][\w$]*)(?=\s*[,}:=])/g),
  ]);
  return [...new Set(found.map(([, name]) => name!))].sort();
}

/** The project's code runs as it is written, so a namespace that it hands on needs each member that may be read. */
function namesReadAnywhere(tools: Inspecting, scans: Scan[], file: string, showsSome: boolean): string[] {
  const { inputs, packages, resolver } = tools;
  const isAssembled = /\b(assign|extend|mixin|defineProperties)\s*\(|\bmodule\.exports\s*=/.test(
    inputs.text(file),
  );
  if (showsSome && !isAssembled) return [];
  // A Set's loop also visits what is added on the way.
  const parts = new Set([file]);
  for (const part of parts) {
    for (const [, specifier] of inputs.text(part).matchAll(/\brequire\(["'](\.[^"']+)["']\)/g)) {
      const next = resolver.fileOf(specifier!, part);
      if (next && packages.ownerOf(next) === packages.ownerOf(file)) parts.add(next);
    }
  }
  // A `then` would make the namespace pass for a promise.
  return membersReadIn(scans).filter(
    (name) => name !== "then" && [...parts].some((part) => wordsOf(tools, part).has(name)),
  );
}

/** The names that others may take from a script through an importer's `export *` or `export * as`. */
function namesThroughStar(
  tools: Inspecting,
  scans: Scan[],
  file: string,
  importer: string,
  throughStars: Set<string>,
): string[] {
  const { inputs, inspector, resolver } = tools;
  const own = scans.flatMap(({ modules }) =>
    [...modules.values()].filter((module) => module.file === importer),
  );
  const code = own.length > 0 ? own.map((module) => module.code).join("\n") : inputs.text(importer);
  const taken = inspector.once(`taken from ${importer}`, () => {
    const holders = [...code.matchAll(/\bexport\s*\*\s*as\s+([\w$]+)/g)].map(([, name]) => name!);
    return modulesOf(scans).flatMap((module) => [
      ...module.references.flatMap(({ names }) => names),
      ...holders.flatMap((holder) => membersOf(holder, module.code)),
    ]);
  });
  // A name that two `export *` offer is offered by neither, so one that another may have is left to that.
  const stars = [...code.matchAll(/\bexport\s*\*\s*from\s*["']([^"']+)/g)].map(([, specifier]) =>
    resolver.fileOf(specifier!, importer),
  );
  const rivals = stars.includes(file) ? stars.filter((source) => source && source !== file) : [];
  const asked = [...(stars.includes(file) ? throughStars : []), ...taken];
  return [
    ...inputs.derive("assigned", file, assignedNames),
    ...asked.filter((name) => wordsOf(tools, file).has(name)),
  ].filter((name) => rivals.every((rival) => !wordsOf(tools, rival!).has(name)));
}
