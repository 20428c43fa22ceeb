// A project's files, and the way back for a command that rewrites them: git, or else a folder of copies.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { type Files, isFile } from "../../base/files.ts";
import { relative } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import type { Changes } from "../../base/writes/transaction.ts";

const git = (root: string, ...args: string[]) =>
  spawnSync("git", args, { cwd: root, encoding: "utf8", maxBuffer: Infinity });

const hasRepository = (folder: string): boolean =>
  fs.existsSync(path.join(folder, ".git")) ||
  (folder !== path.dirname(folder) && hasRepository(path.dirname(folder)));

/** Whether git would leave out a file that is not there yet. */
export const isIgnored = (root: string, name: string): boolean =>
  git(root, "check-ignore", "--quiet", name).status === 0;

function isInGit(root: string): boolean {
  if (!hasRepository(root)) return false;
  const { status, stderr, error } = git(root, "rev-parse", "--git-dir");
  if (status === 0) return !isIgnored(root, "package.json");
  throw new Problem(
    `git cannot tell whether everything in ${root} is committed:\n${(stderr ?? error!.message).trim()}`,
    "Mend that, and try again.",
  );
}

export function refuseUncommitted(root: string): void {
  const uncommitted = isInGit(root) && git(root, "status", "--short", "--untracked-files=all", ".").stdout;
  if (uncommitted)
    throw new Problem(
      `These changes are not committed, and could be lost:\n${uncommitted.trimEnd()}`,
      "Commit or stash them, then try again.",
    );
}

/** Outside git, adds to `changes` a copy in `folder` of each file that they touch. Tells where the old files are. */
export function keepWayBack(root: string, changes: Changes, folder: string): string {
  if (isInGit(root)) return "git";
  // An earlier run's copies may be the only ones of the user's work.
  let place = folder;
  for (let run = 2; fs.existsSync(path.join(root, place)); run++) place = `${folder}/run-${run}`;
  const { write = new Map(), remove = [] } = changes;
  const copies: Files = new Map(
    [...write.keys(), ...remove, "package-lock.json"]
      .filter((name) => isFile(path.join(root, name)))
      .map((name) => [`${place}/${name}`, fs.readFileSync(path.join(root, name))]),
  );
  changes.write = new Map([...copies, ...write]);
  return `${place}/`;
}

const GENERATED =
  /(^|\/)(node_modules|\.git)$|^(packages\/[^/]+\/)?dist$|^\.(removed-demo|before-\w+|bivy-\w+)$/;

/** Every file that somebody has written, by its path from the root. What git ignores, it has no copy of. */
export function filesOf(root: string): string[] {
  function within(folder: string): string[] {
    // copy-deps marks the folders that it writes.
    if (folder !== root && isFile(path.join(folder, "bivy.json"))) return [];
    return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const name = relative(root, path.join(folder, entry.name));
      if (GENERATED.test(name)) return [];
      return entry.isDirectory() ? within(path.join(root, name)) : entry.isFile() ? [name] : [];
    });
  }
  if (!isInGit(root)) return within(root).sort();
  const { stdout } = git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  return stdout.split("\0").filter((name) => name && isFile(path.join(root, name)));
}
