// Works out, in memory, all that vendor/ and the pages' import maps should hold.
import type { Context } from "../formats/context.ts";
import type { Facades } from "../formats/facades.ts";
import { companionsOf } from "../formats/located-files.ts";
import { untilSettled } from "../formats/settle.ts";
import { type Wanted, wantedFiles } from "../formats/wanted.ts";
import { throwAll } from "../project/problem.ts";
import { absentNames, brokenLinks } from "./absent-names.ts";
import type { BlockContent } from "./block.ts";
import { forgetUnsettled, type UnitBuild } from "./build-unit.ts";
import { describePackage, type PackageSummary } from "./describe.ts";
import { type Folder, link } from "./link.ts";
import { loaderFolder } from "./loader-folder.ts";
import { blockFor } from "./page-map.ts";
import type { Entry, Unit } from "./unit.ts";
import { Units } from "./units.ts";

export interface Plan {
  folders: Folder[];
  /** By page name. */
  blocks: Record<string, BlockContent>;
  packages: PackageSummary[];
  /** The hashes that a Content-Security-Policy must list. */
  inlineScripts: string[];
  /** For each package file that can be imported, its path under vendor/. */
  vendored: Record<string, string>;
}

interface Found {
  units: Unit[];
  entries: Map<Wanted, Entry | undefined>;
}

export async function makePlan(context: Context): Promise<Plan> {
  const needsLoader = context.scans.some((scan) => scan.needsLoader);
  const [{ units, entries }, loader] = await Promise.all([
    settledUnits(context),
    needsLoader ? loaderFolder() : undefined,
  ]);
  const linked = link(context, units);
  const folders = [
    ...new Map(
      [...linked.values(), ...(loader ? [loader] : [])].map((folder) => [folder.name, folder]),
    ).values(),
  ];
  const blocks = context.scans.map((scan) => [
    scan.page.name,
    blockFor(context, scan, entries, linked, loader),
  ]);
  // Two copies of a package that come out the same share a folder.
  const distinct = new Map(units.map((unit) => [linked.get(unit)!.name, unit]));
  const packages = await Promise.all(
    [...distinct.values()].map((unit) => describePackage(context, unit, linked.get(unit)!)),
  );
  const importable = units
    .flatMap((unit) => [...unit.entries.values()])
    .filter(({ face }) => face === "import");
  return {
    folders,
    blocks: Object.fromEntries(blocks),
    packages,
    inlineScripts: units.flatMap((unit) => unit.inlineScripts),
    vendored: Object.fromEntries(
      importable.map(({ file, unit, output }) => [file, `${linked.get(unit)!.name}/${output}`]),
    ),
  };
}

function settledUnits(context: Context): Promise<Found> {
  const builds = new Map<string, UnitBuild>();
  return untilSettled(context, (facades, unsettled) => {
    forgetUnsettled(builds, unsettled);
    return findUnits(context, facades, new Units(context, facades, builds));
  });
}

async function findUnits(context: Context, facades: Facades, units: Units): Promise<Found> {
  const problems = context.scans.flatMap((scan) => scan.problems);
  const entries = new Map<Wanted, Entry | undefined>();
  for (const wanted of await wantedFiles(context, facades, problems)) {
    const { as, path: file, files } = wanted;
    const copies = files ?? (as === "file" ? [file, ...(await companionsOf(context, file))] : []);
    const [copy] = copies.map((each) => units.enter(each, "file"));
    entries.set(wanted, as === "import" || as === "instance" ? units.enter(file, as) : copy);
  }
  await units.build(problems);
  for (const [wanted, entry] of entries) if (entry) problems.push(...absentNames(context, wanted, entry));
  throwAll([...problems, ...[...units.all.values()].flatMap(brokenLinks)]);
  return { units: [...units.all.values()], entries };
}
