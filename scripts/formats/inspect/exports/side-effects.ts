// Whether a package's file must run even if nothing of its own is used. Its `sideEffects` field can say no. But with no
// build and no trimming it does run, so the field is not believed where the code shows that to matter,
// or the setting of that name says so.
import { picomatch } from "../../../base/on-demand.cjs";
import { isBare, relative } from "../../../base/paths.ts";
import { isSideEffectImport } from "../../../js/references.ts";
import type { Request, Scan } from "../../../project/scan.ts";
import { describeMissingInSetting } from "../../resolve/missing.ts";
import { dependsOn, type Package } from "../../resolve/packages.ts";
import type { Inspecting } from "../inspector.ts";
import { moduleExports } from "./module-exports.ts";

/** `names` are those taken from the file, beside the ones that the project takes. */
export function hasSideEffects(
  tools: Inspecting,
  scans: Scan[],
  file: string,
  names: string[] = [],
): boolean {
  if (declaresEffects(tools, file)) return true;
  const requests = requestsByFile(tools, scans).get(file) ?? [];
  const taken = requests.flatMap((each) =>
    each.namespace && each.namespace !== "*"
      ? each.importer.record.useOf(each.namespace).members
      : each.names,
  );
  return requests.some(isSideEffectImport) || importsExtendedPackage(tools, file, [...names, ...taken]);
}

function declaresEffects({ packages, project }: Inspecting, file: string): boolean {
  const owner = packages.ownerOf(file);
  if (owner && project.settings.sideEffects.includes(owner.name)) return true;
  const { sideEffects = true } = owner?.manifest ?? {};
  if (file.endsWith(".css")) return true;
  return Array.isArray(sideEffects)
    ? matcherOf(sideEffects)(relative(owner!.folder, file))
    : sideEffects !== false;
}

/** A misspelt name would leave its package trimmed, and broken, with no sign of why. `used` are those in the output. */
export function unknownInSideEffects({ packages, project }: Inspecting, used: Package[]): string[] {
  return project.settings.sideEffects
    .filter((name) => !used.some((pkg) => pkg.name === name) && !packages.find(name, project.root))
    .map((name) => describeMissingInSetting(name, "sideEffects"));
}

const matchers = new WeakMap<unknown[], (name: string) => boolean>();

/** Reads a `sideEffects` list as webpack does: a pattern with no slash fits a file in any folder. */
export function matcherOf(list: unknown[]): (name: string) => boolean {
  if (!matchers.has(list)) {
    const patterns = list
      .map(String)
      .map((each) => (each.includes("/") ? each.replace(/^\.?\//, "") : `**/${each}`));
    matchers.set(list, picomatch()(patterns.filter(Boolean), { dot: true, nonegate: true }));
  }
  return matchers.get(list)!;
}

/**
 * A barrel file may re-export both a package and a plugin that extends it, such as selections and their transitions.
 * Whoever takes a name of that package can count on the plugin.
 */
function importsExtendedPackage(tools: Inspecting, file: string, names: string[]): boolean {
  const { inputs, packages, resolver } = tools;
  if (names.length === 0) return false;
  const specifiers = inputs.derive("passed on", file, ({ stars, exports }) =>
    [...new Set([...stars, ...exports.flatMap(({ from }) => from ?? [])])].filter(isBare),
  );
  const parts = specifiers.flatMap((specifier) => resolver.fileOf(specifier, file) ?? []);
  const plugins = parts.filter((part) => declaresEffects(tools, part));
  const extended = plugins.flatMap((plugin) => dependsOn(packages.ownerOf(plugin)?.manifest ?? {}));
  return parts
    .filter((part) => extended.includes(packages.ownerOf(part)?.name ?? ""))
    .some((part) => moduleExports(tools, part)?.some((name) => names.includes(name)) ?? true);
}

function requestsByFile(
  { inspector, resolver }: Inspecting,
  scans: Scan[],
): Map<string | undefined, Request[]> {
  return inspector.once("requests by file", () => {
    const byFile = new Map<string | undefined, Request[]>();
    for (const request of scans.flatMap((scan) => scan.requests)) {
      const file = resolver.fileOf(request.specifier, request.importer.file);
      byFile.set(file, [...(byFile.get(file) ?? []), request]);
    }
    return byFile;
  });
}
