import { relative } from "../project/paths.ts";
import { matcher } from "../project/patterns.ts";
import { isForEffect } from "../project/references.ts";
import type { Context } from "./context.ts";

/**
 * Whether a package's file must run even if nothing of it is used. Its `sideEffects` field can say no, but an import
 * that the project wrote for the effect alone is believed over that: it runs with no build, and so must with one.
 */
export function hasSideEffects(context: Context, file: string): boolean {
  const { folder, manifest } = context.packages.ownerOf(file)!;
  const { sideEffects = true } = manifest;
  if (sideEffects === true || file.endsWith(".css") || importedForEffect(context).has(file)) return true;
  const covers = (glob: unknown): boolean => {
    const pattern = `${glob}`.replace(/^\.?\/|\*\*\//g, "").replace(/\{.*\}/, "*");
    return matcher(`*${pattern}`).test(relative(folder, file));
  };
  return Array.isArray(sideEffects) ? sideEffects.some(covers) : sideEffects !== false;
}

function importedForEffect(context: Context): Set<string | undefined> {
  return context.once("imported for effect", () => {
    const requests = context.scans.flatMap((scan) => scan.requests);
    const bare = requests.filter(isForEffect);
    return new Set(bare.map(({ specifier, importer }) => context.resolver.fileOf(specifier, importer.file)));
  });
}
