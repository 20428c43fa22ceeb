// Keeps each package's build between runs. One is used again while the files that it read are unchanged, and its
// questions about other packages get the same answers. It would then come out the same, byte for byte.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import { readCache, toolStamp, writeCache } from "../../base/cache.ts";
import { bufferOf, type Files, shortHash, stat } from "../../base/files.ts";
import { Problem } from "../../base/problem.ts";
import { stampOf } from "../../base/stamps.ts";
import { cacheFile, readCached, writeCached } from "../../bootstrap/cache.js";
import type { Context } from "../../formats/context.ts";
import { lookupsUnchanged } from "../../formats/inspect/recorded-lookups.ts";
import type { FileMemo } from "../../formats/resolve/inputs.ts";
import { dependsOn } from "../../formats/resolve/packages.ts";
import { mapsAnything } from "../../pages/own-map.ts";
import { hasFragments } from "../../project/project.ts";
import type { Build, EntryPoint, PackageId } from "../graph/vendored-package.ts";
import { isTrimming } from "../trim.ts";
import { buildPackage } from "./build-package.ts";

interface CacheEntry extends Omit<Build, "read"> {
  key: string;
  /** The cache file that holds the build's files, one after the other, with these names and sizes. */
  archive: string;
  sizes: [name: string, size: number][];
  /** When the archive was last known to be whole, and its stamp then. */
  verified?: { at: number; stamp: string };
}

interface Index {
  builds: CacheEntry[];
  memo: [string, NonNullable<ReturnType<FileMemo["get"]>>][];
}

/** How many builds are kept that the last run did not use: those of another NODE_ENV, branch or set of names. */
const SPARE_BUILDS = 150;
const BYTES_IN_MEMORY = 20e6;
const ARCHIVE_TIME = /^builds-\w+-(\d{13})-/;
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

export class BuildCache {
  #name: string;
  #tool = toolStamp();
  #memo: FileMemo;
  #kept: CacheEntry[] = [];
  /** The builds that were made or found in this run. Those with a problem last no longer. */
  #used = new Map<CacheEntry, Build>();
  #hasNews = false;
  #bytesMade = 0;

  /** With `force`, nothing of earlier runs is used. */
  constructor({ project, inputs }: Pick<Context, "project" | "inputs">, force = false) {
    this.#name = `builds-${shortHash([project.root])}`;
    this.#memo = inputs.memo;
    const index = force ? undefined : readCache<Index>(this.#name, this.#tool);
    this.#kept = index?.builds ?? [];
    for (const [key, value] of index?.memo ?? []) if (!this.#memo.has(key)) this.#memo.set(key, value);
  }

  /** A build that is still right, if there is one. */
  async find(context: Context, id: PackageId, entries: EntryPoint[]): Promise<Build | undefined> {
    const key = keyOf(context, id, entries);
    for (const kept of this.#kept.filter((each) => each.key === key)) {
      if (!context.inputs.areCurrent(kept.stamps) || !(this.#used.has(kept) || this.#isWhole(kept))) continue;
      // A question can fail, as on a package.json that is broken now. The new build will say so.
      if (!(await lookupsUnchanged(kept.recordedLookups, context.lookups).catch(() => false))) continue;
      if (!this.#used.has(kept)) this.#used.set(kept, { ...kept, read: archiveReader(kept) });
      return this.#used.get(kept);
    }
  }

  async make(context: Context, id: PackageId, entries: EntryPoint[]): Promise<Build> {
    const { read, ...build } = await buildPackage(context, id, entries);
    const files = [...read()].map(([name, content]) => [name, bufferOf(content)] as const);
    const kept: CacheEntry = {
      ...build,
      key: keyOf(context, id, entries),
      archive: `${this.#name}-${Date.now()}-${randomUUID()}.bin`,
      sizes: files.map(([name, bytes]) => [name, bytes.length]),
    };
    if (!build.problem) writeCached(kept.archive, ...files.map(([, bytes]) => bytes));
    markVerified(kept);
    context.inputs.adopt(build.stamps);
    this.#kept.unshift(kept);
    this.#hasNews = true;
    // Beyond some size the files leave memory, unless the cache is read-only.
    this.#bytesMade += files.reduce((sum, [, bytes]) => sum + bytes.length, 0);
    const leaves = this.#bytesMade > BYTES_IN_MEMORY && this.#isWhole(kept);
    return this.#used
      .set(kept, { ...kept, read: leaves ? archiveReader(kept) : fromMemory(files) })
      .get(kept)!;
  }

  save({ inputs }: Pick<Context, "inputs">): void {
    if (!this.#hasNews) return;
    const spare = this.#kept.filter((kept) => !this.#used.has(kept));
    const builds = [...this.#used.keys(), ...spare.slice(0, SPARE_BUILDS)].filter(({ problem }) => !problem);
    // What the builds derived for themselves is not asked for again while they stay the same.
    const memo = [...this.#memo].filter(([key]) => inputs.derived.has(key));
    writeCache<Index>(this.#name, this.#tool, { builds, memo });
    this.#tidy(new Set(builds.map(({ archive }) => archive)));
  }

  /** Most runs need few archives, so one is read for this only if it was touched, or the machine may have crashed. */
  #isWhole(kept: CacheEntry): boolean {
    const { archive, verified } = kept;
    if (verified?.stamp === stampOf(cacheFile(archive)) && verified.at > Date.now() - os.uptime() * 1000)
      return true;
    if (!readCached(archive)) return false;
    markVerified(kept);
    return (this.#hasNews = true);
  }

  /**
   * Another run may be using an archive that this one does not list, so only older ones go. An archive has its time in
   * its name, since there may be thousands to look at.
   */
  #tidy(listed: Set<string>): void {
    const names = fs.existsSync(cacheFile("")) ? fs.readdirSync(cacheFile("")) : [];
    for (const name of names.filter((each) => each.startsWith("builds-") && !listed.has(each))) {
      const age = Date.now() - Number(ARCHIVE_TIME.exec(name)?.[1] ?? stat(cacheFile(name))?.mtimeMs);
      if (age > (name.startsWith(`${this.#name}-`) ? 10 * MINUTE : 30 * DAY))
        fs.rmSync(cacheFile(name), { force: true });
    }
  }
}

/** All that a build is given, as opposed to what it reads or asks. */
function keyOf(context: Context, { folder, name }: PackageId, entries: EntryPoint[]): string {
  const { manifest, settings } = context.project;
  const { alias, format, global, needs, sideEffects } = settings;
  const maps = context.scans.flatMap(({ ownMap, page }) =>
    mapsAnything(ownMap) ? [ownMap, page.referrer] : [],
  );
  const hasBuffer = dependsOn(manifest).includes("buffer");
  return JSON.stringify([
    folder,
    name,
    entries,
    isTrimming(context) && [hasFragments(context.project)],
    alias,
    // An alias can lead a package to the project's own modules, and so to a mode's values.
    Object.values(alias).some((to) => /^[.#]/.test(`${to}`)) && [context.nodeEnv, context.project.mode],
    format,
    global,
    needs,
    sideEffects,
    maps,
    hasBuffer,
    manifest.workspaces,
  ]);
}

function markVerified(kept: CacheEntry): void {
  const stamp = stampOf(cacheFile(kept.archive));
  if (stamp) kept.verified = { at: Date.now(), stamp };
}

const archiveReader = (kept: CacheEntry) => (): Files => {
  const bytes = readCached(kept.archive);
  if (!bytes) {
    fs.rmSync(cacheFile(kept.archive), { force: true });
    throw new Problem(
      `A cache file was lost or damaged: ${cacheFile(kept.archive)}`,
      "Run the command again.",
    );
  }
  let end = 0;
  return new Map(kept.sizes.map(([name, size]) => [name, bytes.subarray(end, (end += size))]));
};

const fromMemory = (files: (readonly [string, Buffer])[]) => (): Files => new Map(files);
