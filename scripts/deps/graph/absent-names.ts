// An import of a name that is not exported would stop the whole page, so copy-deps reports it.
import { type PackageImport, placeOf } from "../../formats/link/package-imports.ts";
import { remedyForAliased } from "../../formats/resolve/missing.ts";
import { labelOf } from "../../formats/resolve/packages.ts";
import type { Resolving } from "../../formats/resolve/resolver.ts";
import type { Entry, VendoredPackage } from "./vendored-package.ts";

/** The names that the project imports in vain. */
export function absentNames(
  { packages, project }: Resolving,
  { request, specifier }: PackageImport,
  entry: Entry,
): string[] {
  const exported = request?.names.length ? exportsOf(entry) : undefined;
  if (!exported) return [];
  const some =
    exported.length > 0 ? `${exported.slice(0, 6).join(", ")}${exported.length > 6 ? ", …" : ""}` : "nothing";
  const alias = project.settings.alias[specifier];
  const cause = alias ? `The "alias" setting leads to ${alias}. ` : "";
  const remedy = `${cause}${labelOf(entry.owner.pkg)} exports ${some}. If the name is a type, write "import type".`;
  const absent = request!.names.filter((name) => !exported.includes(name));
  return absent.map(
    (name) =>
      `"${specifier}" has no export named "${name}", imported by ${placeOf(packages, request)}.\n${remedy}`,
  );
}

/** The same, between packages: one was written for another version of the other, or for what an alias replaces. */
export function brokenLinks(tools: Resolving, owner: VendoredPackage): string[] {
  const imports = Object.values(owner.build?.modules ?? {}).flatMap((module) => module.imports);
  return imports.flatMap(({ from, names }) => {
    const entry = owner.links.get(from);
    if (!entry || names.length === 0) return [];
    const exported = exportsOf(entry);
    const [importer, source] = [labelOf(owner.pkg), labelOf(entry.owner.pkg)];
    const absent = exported ? names.filter((name) => !exported.includes(name)) : [];
    return absent.map(
      (name) =>
        `${source} has no export named "${name}", imported by ${importer}.\n${remedyForAliased(tools, entry.file, owner.pkg.manifest) ?? "Install versions of the two that belong together."}`,
    );
  });
}

/** The names that an entry exports, or nothing if it was not built, or some come from beyond vendor/. */
function exportsOf(start: Entry): string[] | undefined {
  const names: string[] = [];
  const reached = new Set([start]);
  for (const entry of reached) {
    const { owner, output } = entry;
    const module = owner.build?.modules[output];
    if (!module) return;
    names.push(...module.exports.filter((name) => entry === start || name !== "default"));
    for (const { from } of module.imports.filter(({ isStar }) => isStar)) {
      if (!owner.links.has(from)) return;
      reached.add(owner.links.get(from)!);
    }
  }
  return names;
}
