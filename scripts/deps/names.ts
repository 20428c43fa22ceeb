// The names of a package's files in its folder under vendor/.
import path from "node:path";
import type { Context } from "../formats/context.ts";
import type { Package } from "../formats/packages.ts";
import { byKey } from "../project/by-key.ts";
import { isInside, relative } from "../project/paths.ts";
import { COPIES, type Entry, type Unit } from "./unit.ts";

/** Where a file lies that is shipped as it is. */
export function placeOfCopy(context: Context, { folder }: Package, file: string): string {
  return `${COPIES}/${isInside(folder, file) ? relative(folder, file) : context.nameOf(file).replaceAll("../", "")}`;
}

/** Gives each entry that is a module a short name, such as "hooks.js", and lists those entries. */
export function nameEntries({ pkg, entries }: Unit): Entry[] {
  const modules = byKey(entries).flatMap(([, entry]) => (entry.face === "file" ? [] : entry));
  const taken = new Set<string>();
  for (const entry of modules) {
    const place = relative(pkg.folder, entry.file).replace(/(\.(module|esm?|min))*\.[cm]?[jt]s$/, "");
    const telling = [pkg.name, ...place.split("/")].findLast(
      (part) => !/^(index|main|dist|src|lib|build|esm?|cjs)$/.test(part),
    );
    const ending = entry.face === "require" ? ".require" : "";
    entry.output = takeName(path.basename(telling ?? "index") + ending, taken);
  }
  return modules;
}

/** A module's name that any host serves, and that no disk confuses with one in `taken`. */
export function takeName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/^[_.]+/, "").replace(/[^\w.-]/g, "-") || "index";
  let name = `${stem}.js`;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}.js`;
  taken.add(name.toLowerCase());
  return name;
}
