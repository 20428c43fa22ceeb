// npm run remove-demo: turns a clone, or a project with the demo, into what `create --blank` makes.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { hasContent, isFile, isFolder } from "../base/files.ts";
import { HOME } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { changeProject, type Changes } from "../base/writes/transaction.ts";
import { loadProject } from "../project/project.ts";
import { bivysFilesIn, isWithin, leaveClone } from "./clone.ts";
import { updatePackages } from "./edit/lockfile.ts";
import { type AppManifest, dropPackage, manifestText, packagesIn } from "./edit/manifest.ts";
import { relaxPeers } from "./edit/peers.ts";
import { usageOf, usageWithout } from "./edit/usage.ts";
import { filesOf, keepWayBack, refuseUncommitted } from "./edit/work-tree.ts";
import { pack } from "./pack/pack.ts";
import { toolDependencies } from "./pack/package-files.ts";
import {
  APP_PACKAGES,
  APP_TOOLS,
  blankFiles,
  DEMO,
  DEMO_SCRIPTS,
  NEW_SETTINGS,
  PROGRAMS,
  templateFiles,
  TEST_TYPES,
} from "./template.ts";
import { LAUNCHER, putLauncherLast } from "./upgrade/upgrade-plan.ts";

export async function removeDemo(folder: string): Promise<void> {
  const { root, manifest } = loadProject(folder);
  if (!isFolder(path.join(root, "src/viewer")) || !isFile(path.join(root, LAUNCHER))) {
    throw new Problem(`There is no demo in ${root}.`, "Run this in a project that still has src/viewer.");
  }
  const isClone = !packagesIn(manifest).bivy;
  if (isClone && root !== fs.realpathSync(HOME)) {
    if (
      !isFolder(path.join(root, "scripts/bootstrap")) ||
      hasContent(path.join(root, LAUNCHER), blankFiles().get(LAUNCHER)!)
    )
      throw new Problem(
        `The package.json in ${root} does not list bivy.`,
        "Put it back into devDependencies.",
      );
    // Only a clone's own sources know what to remove. The packed copy gets here once it has undone a killed run.
    if (!runOwnBivy(root, "remove-demo")) process.exitCode = 1;
    return;
  }
  refuseUncommitted(root);

  const changes = await changesFor(root, manifest as AppManifest, isClone);
  const wayBack = keepWayBack(root, changes, ".removed-demo");
  await changeProject(root, "remove-demo", (transaction) => {
    transaction.apply(changes);
    updatePackages(root, transaction);
    // Until now the npm script has stayed, so that a run that was killed can be repeated.
    for (const name of DEMO_SCRIPTS) delete manifest.scripts?.[name];
    transaction.apply({
      write: new Map([["package.json", manifestText(root, manifest)]]),
      // npm run preview would go on showing the demo.
      remove: ["dist", "packages/datakit", "node_modules/datakit"],
    });
  });

  // From here on, Bivy is the copy that the project holds.
  if (!runOwnBivy(root, "copy-deps"))
    throw new Problem("The demo is gone, but vendor/ is not up to date.", "Run: npm run copy-deps");
  console.log(`The demo is gone; ${wayBack} still has it. Next:\n\n  npm start\n`);
}

const runOwnBivy = (root: string, command: string): boolean =>
  spawnSync(process.execPath, [LAUNCHER, command], { cwd: root, stdio: "inherit" }).status === 0;

async function changesFor(root: string, manifest: AppManifest, isClone: boolean): Promise<Changes> {
  const files = filesOf(root);
  const write = blankFiles();
  // A project's workflow and launcher are its own already.
  if (!isClone) for (const name of write.keys()) if (/^(\.|scripts\/|pnpm)/.test(name)) write.delete(name);

  const demo = files.filter((name) => isWithin(DEMO, name));
  const bivys = isClone ? await bivysFilesIn(files) : [];
  const packed = isClone ? await pack() : undefined;
  if (packed) {
    write.set(packed.name, packed.tarball());
    leaveClone(root, manifest, packed);
    manifest.bivy = { ...NEW_SETTINGS, ...(manifest.bivy as object) };
  }
  const settings = manifest.bivy as { pages?: string[] } | undefined;
  if (settings?.pages) settings.pages = settings.pages.filter((name) => !demo.includes(name));
  if (settings?.pages?.length === 0) delete settings.pages;
  if (!files.some((name) => name.startsWith("packages/") && !demo.includes(name))) delete manifest.workspaces;

  const kept = usageWithout(root, files, new Set([...demo, ...bivys, ...write.keys()]), manifest);
  const [ofDemo, ofBivy] = [usageOf(root, demo).packages, usageOf(root, bivys).packages];
  const tool = isClone ? await toolDependencies() : [];
  const isLeftOver = (name: string): boolean =>
    ofDemo.has(name) || tool.includes(name) || (ofBivy.has(name) && name in (manifest.devDependencies ?? {}));
  const hasOwnTests = files.some(
    (name) => /\.test\.tsx?$/.test(name) && !demo.includes(name) && !bivys.includes(name),
  );
  if (isClone && !hasOwnTests) write.set("tsconfig.json", templateFiles(true).get("tsconfig.json")!);
  const needed = new Set(["bivy", ...APP_PACKAGES, ...APP_TOOLS, ...TEST_TYPES, ...kept.packages]);
  for (const name of Object.keys(packagesIn(manifest)))
    if (name === "datakit" || (isLeftOver(name) && !needed.has(name))) dropPackage(manifest, name);

  if (isClone) relaxPeers(root, manifest, write);
  write.set("package.json", manifestText(root, manifest));
  putLauncherLast(write);
  return { write, executable: PROGRAMS, remove: [...demo, ...bivys.filter((name) => !kept.files.has(name))] };
}
