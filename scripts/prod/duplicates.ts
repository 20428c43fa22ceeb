// A package may name a file directly in one place, and look for it beside its own script in another. Each gets a copy,
// as neither knows of the other yet. Where that file is large, the site is built again with one folder for them all.
import { stat } from "../base/files.ts";
import type { Context } from "../formats/context.ts";
import type { Scan } from "../project/scan.ts";
import { inRunOrder } from "./order/import-graph.ts";
import { ASSETS, BuiltSite } from "./site.ts";

const LARGE = 100_000;

export async function buildWithoutDuplicates<T>(
  context: Context,
  scans: Scan[],
  build: (site: BuiltSite) => Promise<T>,
): Promise<[BuiltSite, T]> {
  const first = new BuiltSite(context, scans);
  const result = await build(first);
  const merged = mergedCopies(first.copies);
  if (merged.size === 0) return [first, result];
  // They may name files that have moved.
  for (const warning of context.warnings)
    if (warning.includes(`${ASSETS}/`)) context.warnings.delete(warning);
  const second = new BuiltSite(context, scans, merged);
  return [second, await build(second)];
}

/** For each large file that was copied more than once, all that came with it or with another such file. */
function mergedCopies(copies: Map<string, string[]>): Map<string, string[]> {
  const places = new Map<string, string[]>();
  for (const [place, files] of copies)
    for (const file of files) places.set(file, [...(places.get(file) ?? []), place]);
  const repeated = new Map(
    [...places].filter(([file, { length }]) => length > 1 && stat(file)!.size >= LARGE),
  );
  const links = new Map([...repeated, ...copies]);
  return new Map(
    [...repeated.keys()].map((file) => [
      file,
      inRunOrder(links, [file])
        .filter((each) => places.has(each))
        .sort(),
    ]),
  );
}
