import fs from "node:fs";
import path from "node:path";
import { isFile, isFolder } from "../../base/files.ts";
import { HOME } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import type { Transaction } from "../../base/writes/transaction.ts";
import { readPacked } from "../../bootstrap/cache.js";
import { install } from "../../bootstrap/install.js";
import { otherInstallerOf, otherManagerOf, runNpm } from "../../bootstrap/npm.js";
import type { Manifest } from "../../project/project.ts";
import { LOCKFILE } from "../pack/package-files.ts";
import { asJson } from "./manifest.ts";

interface Lockfile {
  packages?: Record<string, Manifest & { link?: boolean; resolved?: string }>;
}

/** The versions that Bivy was tested with. With them, npm writes a new project's lockfile without the network. */
export function testedLockfile(): Buffer | undefined {
  const own = path.join(HOME, "package-lock.json");
  return readPacked(LOCKFILE) ?? (isFile(own) ? fs.readFileSync(own) : undefined);
}

/** Brings package-lock.json in line with package.json, and tells whether that worked. It installs nothing. */
export function updateLockfile(root: string, transaction: Transaction): boolean {
  // npm would note the new versions in its record of node_modules too, and later take them for installed.
  const record = path.join(root, "node_modules/.package-lock.json");
  const before = isFile(record) && fs.readFileSync(record);
  // If this is undone, node_modules may stay changed. With no record, npm looks at what is there.
  fs.rmSync(record, { force: true });
  transaction.preserve("package-lock.json", "node_modules/.package-lock.json");
  forgetWhatIsGone(root);
  const hasWorked = runNpm(["install", "--package-lock-only", "--ignore-scripts"], root, { isQuiet: true });
  if (before) fs.writeFileSync(record, before);
  else fs.rmSync(record, { force: true });
  return hasWorked;
}

/** Follows a change to package.json in the lockfile, and in node_modules if there is one. pnpm, Yarn and Bun are left alone. */
export function updatePackages(root: string, transaction: Transaction): void {
  if (otherManagerOf(root) ?? otherInstallerOf(root)) return;
  const isInstalled = isFolder(path.join(root, "node_modules"));
  if (updateLockfile(root, transaction) && (!isInstalled || install(root, ["bivy"]))) return;
  throw new Problem("npm could not update the packages, so nothing was changed.", "See its error above.");
}

/** The given packages and all that they bring along, with the versions that the lockfile has at its top. */
export function lockedWith(root: string, names: string[], withPeers = true): Map<string, string> {
  const { packages = {} } = readLockfile(root) ?? {};
  const found = new Map<string, string>();
  const queue = new Set(names);
  for (const name of queue) {
    const entry = packages[`node_modules/${name}`];
    const { version, dependencies, peerDependencies } =
      (entry?.link ? packages[entry.resolved!] : entry) ?? {};
    if (version) found.set(name, version);
    for (const each of Object.keys({ ...dependencies, ...(withPeers && peerDependencies) })) queue.add(each);
  }
  return found;
}

/** Those that the given packages bring along only as somebody's peer. */
export function peersOnlyIn(root: string, names: string[]): Map<string, string> {
  const { packages = {} } = readLockfile(root) ?? {};
  const [all, direct] = [lockedWith(root, names), lockedWith(root, names, false)];
  const peers = [...all.keys()].flatMap((name) => {
    const { peerDependencies = {}, peerDependenciesMeta = {} } = packages[`node_modules/${name}`]!;
    return Object.keys(peerDependencies).filter((peer) => !peerDependenciesMeta[peer]?.optional);
  });
  return new Map([...all].filter(([name]) => peers.includes(name) && !direct.has(name)));
}

function readLockfile(root: string): Lockfile | undefined {
  try {
    return JSON.parse(fs.readFileSync(path.join(root, "package-lock.json"), "utf8"));
  } catch {
    return undefined; // If it is there, npm says what is wrong with it.
  }
}

/** npm keeps a deleted workspace in the lockfile for good. */
function forgetWhatIsGone(root: string): void {
  const lock = readLockfile(root);
  if (!lock) return;
  const { packages = {} } = lock;
  for (const [key, { link, resolved = "" }] of Object.entries(packages)) {
    if (link && !isFolder(path.join(root, resolved)))
      for (const gone of [key, resolved]) delete packages[gone];
  }
  const file = path.join(root, "package-lock.json");
  fs.writeFileSync(file, asJson(lock, fs.readFileSync(file, "utf8")));
}
