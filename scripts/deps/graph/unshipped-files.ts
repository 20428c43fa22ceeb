// Warns of a package that will fetch files which are not in vendor/, unless the project has seen to them.
import path from "node:path";
import { relative } from "../../base/paths.ts";
import { BASE_URL_GLOBAL } from "../../formats/inspect/files/hidden-files.ts";
import { labelOf } from "../../formats/resolve/packages.ts";
import type { Scan } from "../../project/module.ts";
import type { PackageGraph } from "./graph.ts";

const RECIPE = "docs/recipes.md#a-package-with-a-folder-of-files";

/** The names in a page and its scripts by which a package may be told where its files are. */
export function baseUrlGlobalsIn({ page, modules, classicScripts }: Scan): string[] {
  const texts = [page.text, ...[...modules.values(), ...classicScripts].map(({ code }) => code)];
  return [...new Set(texts.flatMap((text) => text.match(BASE_URL_GLOBAL) ?? []))];
}

export function unshippedFiles({ packages }: PackageGraph, scans: Scan[]): string[] {
  const known = scans.flatMap(baseUrlGlobalsIn);
  return packages.flatMap(({ pkg, build, entries }) => {
    const shipsWasm = [...entries.values()].some(({ file }) => file.endsWith(".wasm"));
    const warnings = (build?.hiddenFiles ?? []).flatMap((sign) => {
      if ("global" in sign)
        return known.includes(sign.global)
          ? []
          : `${labelOf(pkg)} may fetch files from the folder that ${sign.global} names, which nothing sets.\nIf it does, give it that folder: ${RECIPE}`;
      const folder = path.posix.join(pkg.name, relative(pkg.folder, path.dirname(sign.wasm)), "/");
      return shipsWasm
        ? []
        : `${labelOf(pkg)} names ${path.basename(sign.wasm)}, but not where it lies, so that file is not shipped.\nIf it is fetched, give the package import.meta.resolve("${folder}"): ${RECIPE}`;
    });
    return warnings.sort().slice(0, 1);
  });
}
