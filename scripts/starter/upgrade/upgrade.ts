// bivy upgrade [--dry-run]: moves a project to the Bivy that runs this.
import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { isFile, isFolder } from "../../base/files.ts";
import { Problem } from "../../base/problem.ts";
import { changeProject } from "../../base/writes/transaction.ts";
import { otherInstallerOf, otherManagerOf } from "../../bootstrap/npm.js";
import { loadProject, readManifest } from "../../project/project.ts";
import { updatePackages } from "../edit/lockfile.ts";
import { addPackage, type AppManifest, manifestText, packagesIn } from "../edit/manifest.ts";
import { overridesPreact, relaxPeers } from "../edit/peers.ts";
import { isIgnored, keepWayBack, refuseUncommitted } from "../edit/work-tree.ts";
import { HELD_COPY, pack, type Packed } from "../pack/pack.ts";
import { PROGRAMS } from "../template.ts";
import { removeCopiedTool } from "./copied-tool.ts";
import { bringCorrections } from "./corrections.ts";
import { protectTemplates } from "./prettier-config.ts";
import {
  describePlan,
  LAUNCHER,
  putLauncherLast,
  replaceLauncher,
  type UpgradePlan,
} from "./upgrade-plan.ts";

export async function upgrade(folder: string, { isDryRun = false }): Promise<void> {
  const { root, manifest } = loadProject(folder);
  const packed = await pack();
  const { version } = packed.manifest;
  const plan = planUpgrade(root, structuredClone(manifest) as AppManifest, packed);
  if (!plan)
    return console.log(
      `This project has this Bivy ${version} already. For a newer one, run its bivy upgrade.`,
    );

  const summary = describePlan(plan, manifest);
  if (isDryRun)
    return console.log(`Upgrading to Bivy ${version} would:\n\n${summary}\n\nNothing was changed.`);
  refuseUncommitted(root);
  plan.write.set(packed.name, packed.tarball());
  const wayBack = keepWayBack(root, plan, ".before-upgrade");
  const other = otherManagerOf(root) ?? otherInstallerOf(root);
  console.log(`Upgrading to Bivy ${version}:\n\n${summary}\n`);
  await changeProject(root, "upgrade", (transaction) => {
    transaction.apply(plan);
    updatePackages(root, transaction);
  });

  const isReady =
    !other && [LAUNCHER, "node_modules/bivy/package.json"].some((name) => isFile(path.join(root, name)));
  const installs = isReady ? [] : [`${other ?? "npm"} install`];
  const steps = [...installs, manifest.scripts?.["copy-deps"] ? "npm run copy-deps" : "npx bivy copy-deps"];
  console.log(`Done; ${wayBack} has what was there before. Next, then commit:\n\n  ${steps.join("\n  ")}\n`);
}

/** Nothing, if the project is up to date. */
function planUpgrade(root: string, manifest: AppManifest, packed: Packed): UpgradePlan | undefined {
  const has = (name: string): boolean => isFile(path.join(root, name));
  const read = (name: string): string => (has(name) ? fs.readFileSync(path.join(root, name), "utf8") : "");
  const spec = packagesIn(manifest).bivy;
  const held = spec?.replace(/^file:(\.\/)?/, "") ?? "";
  if (held === packed.name && has(held)) return;
  const hasCopiedTool =
    !HELD_COPY.test(held) && has(LAUNCHER) && isFolder(path.join(root, "scripts/bootstrap"));
  if (hasCopiedTool && has("scripts/starter/clone.ts"))
    throw new Problem(
      `${root} is a clone of Bivy, with its sources.`,
      "Update it with git, or make it a project that can be upgraded: npm run remove-demo",
    );
  if (!hasCopiedTool && !spec)
    throw new Problem(
      `${root} does not use Bivy.`,
      "Run this in a project that Bivy made, or that depends on it.",
    );
  refuseDowngrade(root, held, packed);

  const plan: UpgradePlan = {
    write: new Map([[packed.name, ""]]),
    remove: [],
    executable: PROGRAMS,
    manifest,
    notes: [],
  };
  if (hasCopiedTool) removeCopiedTool(root, plan);
  if (HELD_COPY.test(held)) {
    if (has(held)) plan.remove.push(held);
    // A tarball holds each file in one piece, the launcher that came with it among them.
    const isAsMade = (text: string): boolean =>
      unzipped(path.join(root, held)).includes(text.replaceAll("\r\n", "\n"));
    if (has(LAUNCHER)) replaceLauncher(root, plan, isAsMade(read(LAUNCHER)));
  }
  if (has(LAUNCHER)) bringCorrections(root, plan);
  if (hasCopiedTool || overridesPreact(manifest)) relaxPeers(root, manifest, plan.write);
  if (packagesIn(manifest).htm) protectTemplates(root, plan);
  addPackage(
    manifest,
    manifest.dependencies?.bivy ? "dependencies" : "devDependencies",
    "bivy",
    `file:${packed.name}`,
  );
  plan.write.set("package.json", manifestText(root, manifest));
  putLauncherLast(plan.write);

  // Without the packed copy in git, a clone of the project could not run.
  const ignored = `${plan.write.get(".gitignore") ?? read(".gitignore")}`;
  if (
    (isIgnored(root, packed.name) && !plan.write.has(".gitignore")) ||
    (/^\*\.tgz\s*$/m.test(ignored) && !ignored.includes("!/scripts/bivy-"))
  ) {
    const lineEnd = ignored.includes("\r\n") ? "\r\n" : "\n";
    plan.write.set(
      ".gitignore",
      `${ignored.replace(/[^\n]$/, `$&${lineEnd}`)}!/scripts/bivy-*.tgz${lineEnd}`,
    );
  }
  return plan;
}

function unzipped(file: string): Buffer {
  try {
    return gunzipSync(fs.readFileSync(file));
  } catch {
    return Buffer.alloc(0); // Lost or damaged, which an upgrade mends.
  }
}

function refuseDowngrade(root: string, held: string, { manifest: { version } }: Packed): void {
  const installed = path.join(root, "node_modules/bivy/package.json");
  const current =
    HELD_COPY.exec(held)?.[1] ?? (isFile(installed) ? readManifest(installed).version : undefined);
  const release = (text: string): string => text.replace(/[-+].*/, "");
  if (current && release(current).localeCompare(release(version), "en", { numeric: true }) > 0)
    throw new Problem(
      `This project has Bivy ${current}, which is newer than this one, ${version}.`,
      "Run the upgrade from a later Bivy.",
    );
}
