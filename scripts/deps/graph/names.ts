// The names of a package's files in its folder under vendor/.
import path from "node:path";
import { isInside, relative } from "../../base/paths.ts";
import { sortedByKey } from "../../base/sorted.ts";
import type { Package, Packages } from "../../formats/resolve/packages.ts";
import { COPIES, type EntryPoint, type VendoredPackage } from "./vendored-package.ts";

/** Where a file lies that is shipped as it is. */
export function placeOfCopy(packages: Packages, { folder }: Package, file: string): string {
  return `${COPIES}/${isInside(folder, file) ? relative(folder, file) : packages.nameOf(file).replaceAll("../", "")}`;
}

/** Gives each entry that is a module a short name, such as "hooks.js", and lists those entries. */
export function nameEntries({ pkg, entries }: VendoredPackage): EntryPoint[] {
  const modules = sortedByKey(entries).flatMap(([, entry]) => (entry.kind === "file" ? [] : entry));
  const taken = new Set<string>();
  for (const entry of modules) {
    const place = relative(pkg.folder, entry.file).replace(/(\.(module|esm?|min))*\.[cm]?[jt]sx?$/, "");
    const distinctive = [pkg.name, ...place.split("/")].findLast(
      (part) => !/^(index|main|dist|src|lib|build|esm?|cjs)$/.test(part),
    );
    const ending = entry.kind === "require" ? ".require" : "";
    entry.output = takeName(path.basename(distinctive ?? "index") + ending, taken);
  }
  return modules.map(({ file, kind, output, names }) => ({
    file,
    kind: kind as EntryPoint["kind"],
    output,
    names: names && [...names].sort(),
  }));
}

/** A module's name that any host serves, and that no disk confuses with one in `taken`. */
export function takeName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/^[_.]+/, "").replace(/[^\w.-]/g, "-") || "index";
  let name = `${stem}.js`;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}.js`;
  taken.add(name.toLowerCase());
  return name;
}
