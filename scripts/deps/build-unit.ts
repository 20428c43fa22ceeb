// Builds one package by itself, leaving imports of other packages as links. That is what keeps one instance of each
// package, and keeps a package's files the same whatever else is installed.
import { createJob } from "../formats/bundle.ts";
import type { Context } from "../formats/context.ts";
import type { Facades } from "../formats/facades.ts";
import { labelOf, type Package } from "../formats/packages.ts";
import type { Unsettled } from "../formats/settle.ts";
import type { Target } from "../formats/target.ts";
import { shortHash } from "../project/files.ts";
import { encodePath } from "../project/paths.ts";
import { hashSource } from "../project/policy.ts";
import { Problem } from "../project/problem.ts";
import { asPublished } from "./as-published.ts";
import { bundled } from "./bundled.ts";
import { placeOfCopy } from "./names.ts";
import type { Built, Entry } from "./unit.ts";

export interface UnitBuild extends Built {
  pkg: Package;
  /** The entries that it needs, of its own package too. `link` is how its modules name one. */
  needs: (Pick<Entry, "file" | "face"> & { pkg: Package; link?: string })[];
  /** The packages whose code it holds. A worker or a stylesheet takes in others than its own. */
  holds: Set<Package>;
  inlineScripts: string[];
  problem?: string;
}

export async function buildUnit(
  context: Context,
  facades: Facades,
  pkg: Package,
  entries: Entry[],
): Promise<UnitBuild> {
  const build: UnitBuild = {
    pkg,
    files: new Map(),
    modules: new Map(),
    needs: [],
    holds: new Set([pkg]),
    inlineScripts: [],
  };
  const job = createJob(context, facades, targetFor(context, build));
  const banner = `// ${labelOf(pkg)}`;
  try {
    const { files, modules } =
      (await asPublished(job, entries, banner)) ?? (await bundled(job, entries, banner));
    return { ...build, files: new Map([...build.files, ...files]), modules };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { ...build, problem: error.message };
  }
}

/** Drops the builds that would not come out the same again. */
export function forgetUnsettled(builds: Map<string, UnitBuild>, { switched, stale }: Unsettled): void {
  const reached = new Set(switched);
  for (const pkg of reached) {
    for (const [key, build] of builds) {
      if (!build.holds.has(pkg) && !build.needs.some((need) => need.pkg === pkg)) continue;
      builds.delete(key);
      reached.add(build.pkg);
    }
  }
  for (const [key, { holds }] of builds) if (stale.some((pkg) => holds.has(pkg))) builds.delete(key);
}

function targetFor(context: Context, build: UnitBuild): Target {
  const { pkg } = build;
  const ownerOf = (file: string): Package => context.packages.ownerOf(file) ?? pkg;
  const linkTo = (file: string, face: Entry["face"]): string => {
    const name = context.nameOf(file);
    const link = `@bivy-link/${shortHash([name, face])}${shortHash([face, name])}`;
    build.needs.push({ file, face, pkg: ownerOf(file), link });
    return link;
  };
  return {
    folder: pkg.folder,
    leavesToPage: true,
    onFile: (file) => build.holds.add(ownerOf(file)),
    onInlineScript: (text) => build.inlineScripts.push(hashSource(text)),
    link: (file, face) => (ownerOf(file) === pkg ? undefined : linkTo(file, face)),
    copy(file, siblings = []) {
      for (const each of [file, ...siblings])
        build.needs.push({ file: each, face: "file", pkg: ownerOf(each) });
      return ownerOf(file) === pkg
        ? `./${encodePath(placeOfCopy(context, pkg, file))}`
        : linkTo(file, "file");
    },
    emit(name, content) {
      const output = name.replace(/^_+/, "").replace(/\.\w+$/, `-${shortHash([content])}$&`);
      build.files.set(output, content);
      return `./${encodePath(output)}`;
    },
  };
}
