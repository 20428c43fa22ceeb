// npm run remove-demo
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { runNpm } from "../bootstrap/install.js";
import { copyDeps } from "../deps/copy-deps.ts";
import { isFolder } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { loadProject } from "../project/project.ts";
import { makeBlank, touchedPaths } from "./demo.ts";
import { appNameFor, editManifest } from "./edit-manifest.ts";

const BACKUP = ".removed-demo";

export async function removeDemo(folder: string): Promise<void> {
  const { root } = loadProject(folder);
  if (!isFolder(path.join(root, "src/viewer")) || !isFolder(path.join(root, "scripts/starter"))) {
    throw new Problem(
      `There is no demo in ${root}.`,
      "Run this in a clone of Bivy that still has src/viewer.",
    );
  }
  const git = (...args: string[]): string =>
    spawnSync("git", args, { cwd: root, encoding: "utf8" }).stdout?.trimEnd() ?? "";
  const isInGit = git("ls-files", "package.json") !== "";
  const uncommitted = isInGit && git("status", "--short", "--untracked-files=all", ".");
  if (uncommitted)
    throw new Problem(
      `These changes are not committed, and could be lost:\n${uncommitted}`,
      "Commit or stash them, then try again.",
    );
  for (const name of isInGit ? [] : touchedPaths(root))
    fs.cpSync(path.join(root, name), path.join(root, BACKUP, name), { recursive: true });

  makeBlank(root);
  editManifest(root, (manifest) => {
    if (manifest.name === "bivy") manifest.name = appNameFor(root);
  });
  // npm run preview would go on showing the demo.
  fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
  forgetWorkspace(path.join(root, "package-lock.json"));
  if (!runNpm(["install", "--include=dev", "--prefer-offline", "--no-audit", "--no-fund"], root)) {
    throw new Problem("The demo is gone, but its packages could not be taken out.", "Run: npm install");
  }
  await copyDeps(root);
  console.log(`The demo is gone; ${isInGit ? "git" : `${BACKUP}/`} still has it. Next:\n\n  npm start\n`);
}

/** npm keeps a deleted workspace in the lockfile for good. */
function forgetWorkspace(file: string): void {
  if (!fs.existsSync(file)) return;
  const lock = JSON.parse(fs.readFileSync(file, "utf8"));
  for (const key of ["packages/datakit", "node_modules/datakit"]) delete lock.packages[key];
  fs.writeFileSync(file, `${JSON.stringify(lock, null, 2)}\n`);
}
