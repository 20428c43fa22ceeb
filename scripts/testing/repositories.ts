// Scratch git repositories: clones of this one, today and at each release, and projects really made by those.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { emptyFolder, HOME, read, run } from "./scratch.ts";

export const RELEASES: Record<string, string> = { "0.1.0": "6b91d61", "0.2.0": "7a5d5da" };
const COMMIT = RELEASES["0.1.0"]!;

/** For a test's `skip` option. */
export const lacksHistory =
  spawnSync("git", ["cat-file", "-e", COMMIT], { cwd: HOME }).status !== 0 &&
  `This clone lacks the commit ${COMMIT}.`;

export async function git(cwd: string, ...args: string[]): Promise<string> {
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  const { status, output } = await run(cwd, "git", [...identity, ...args]);
  assert.equal(status, 0, output);
  return output;
}

export async function commitAll(root: string): Promise<string> {
  await git(root, "init", "--quiet");
  await git(root, "add", "--all");
  await git(root, "commit", "--quiet", "--allow-empty", "--message=Save");
  return root;
}

/** What a clone would hold, were the working tree committed. */
export async function freshClone(): Promise<string> {
  const root = emptyFolder();
  const names = (await git(HOME, "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const name of names.filter((each) => each && fs.existsSync(path.join(HOME, each))))
    fs.cpSync(path.join(HOME, name), path.join(root, name));
  return commitAll(root);
}

/** The folders that npm has filled. */
export const packagesInstalledIn = (root: string): string[] =>
  Object.keys(JSON.parse(read(root, "node_modules/.package-lock.json")).packages).filter((name) =>
    name.includes("node_modules/"),
  );

export function releasedClone(commit = COMMIT): string {
  const root = emptyFolder();
  execFileSync("tar", ["-x"], {
    cwd: root,
    input: execFileSync("git", ["archive", commit], { cwd: HOME, maxBuffer: Infinity }),
  });
  return root;
}

const makers: Record<string, string> = {};

/** Runs that release's `create`, which installs its packages the first time. */
export async function releasedProject(version: string, ...flags: string[]): Promise<string> {
  const root = path.join(emptyFolder(), "old app");
  const maker = (makers[version] ??= releasedClone(RELEASES[version]));
  if (!fs.existsSync(path.join(maker, "node_modules")))
    await run(maker, process.execPath, [process.env.npm_execpath!, "ci", "--omit=dev", "--prefer-offline"]);
  const { status, output } = await run(maker, process.execPath, [
    "scripts/bivy.js",
    "create",
    root,
    ...flags,
  ]);
  assert.equal(status, 0, output);
  return root;
}
