// bivy migrate [--dry-run]: moves an app from Vite, or from CDNs, to Bivy.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isFile, isFolder } from "../base/files.ts";
import { HOME } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { changeProject } from "../base/writes/transaction.ts";
import { otherInstallerOf, otherManagerOf, runNpm } from "../bootstrap/npm.js";
import { readManifest } from "../project/project.ts";
import { addPackage, type AppManifest, appNameFor, asJson, packagesIn } from "../starter/edit/manifest.ts";
import { keepWayBack, refuseUncommitted } from "../starter/edit/work-tree.ts";
import { pack } from "../starter/pack/pack.ts";
import { type MigrationPlan, planMigration } from "./plan.ts";
import { describeChanges, describeLeft, nextSteps } from "./report.ts";

export async function migrate(folder: string, { isDryRun = false }): Promise<void> {
  const root = fs.realpathSync(folder);
  if (root === HOME)
    throw new Problem(`${root} is Bivy itself.`, "Run this in the folder of the app that is to move.");
  const file = path.join(root, "package.json");
  const text = isFile(file) ? fs.readFileSync(file, "utf8") : "";
  const before = (text ? readManifest(file) : {}) as AppManifest;
  const start = text ? before : { name: appNameFor(root), private: true };
  const { typescript } = packagesIn(readManifest(path.join(HOME, "package.json")));

  let plan = planMigration(root, start, { typescript: typescript! });
  const isChanged = (): boolean => JSON.stringify(plan.draft.manifest) !== JSON.stringify(before);
  const isNew = !packagesIn(before).bivy;
  let { changes } = plan.draft;
  if (!isNew && !isChanged() && changes.write.size + changes.remove.length === 0)
    return console.log(`There is nothing to change.${describeLeft(plan, false)}`);
  if (!isDryRun) refuseUncommitted(root);

  if (!isDryRun && Object.keys(plan.fromCdns).length > 0) {
    plan = withPackages(plan.fromCdns, (packages) =>
      planMigration(root, start, { typescript: typescript!, packages }),
    );
    changes = plan.draft.changes;
  }
  const { manifest } = plan.draft;
  const packed = isNew && !isDryRun ? await pack() : undefined;
  if (isNew) addPackage(manifest, "devDependencies", "bivy", `file:${packed?.name}`);
  if (isChanged()) changes.write.set("package.json", asJson(manifest, text));
  const summary = describeChanges(plan.draft, changes, before);
  if (isDryRun)
    return console.log(`Migrating would:\n\n${summary}${describeLeft(plan, false)}\n\nNothing was changed.`);

  if (packed) changes.write.set(packed.name, packed.tarball());
  const wayBack = keepWayBack(root, changes, ".before-migrate");
  // pnpm's and Yarn's files are theirs to write.
  const other = otherManagerOf(root) ?? otherInstallerOf(root);
  const needsInstall = JSON.stringify(packagesIn(manifest)) !== JSON.stringify(packagesIn(before));
  await changeProject(root, "migrate", (transaction) => {
    transaction.apply(changes);
    if (!needsInstall || other) return;
    transaction.preserve("package-lock.json");
    install(root);
  });

  const installer = needsInstall && (other ?? (before.scripts?.postinstall && "npm"));
  const left = describeLeft(plan, !other && isFolder(path.join(root, "node_modules")));
  console.log(
    `Migrated:\n\n${summary}${left}\n\nDone; ${wayBack} has what was there before. Next:\n\n${nextSteps(manifest, installer || undefined)}\n`,
  );
}

/** Only the packages can tell which of their files a CDN's URL means. They are installed aside to be asked. */
function withPackages(
  dependencies: Record<string, string>,
  work: (folder: string) => MigrationPlan,
): MigrationPlan {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bivy-migrate-")));
  try {
    fs.writeFileSync(path.join(folder, "package.json"), asJson({ dependencies }));
    // It may name the registry.
    if (isFile(".npmrc")) fs.copyFileSync(".npmrc", path.join(folder, ".npmrc"));
    install(folder);
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** No package's script runs. Older apps often have peers that npm would refuse today, though they work. */
function install(root: string): void {
  const packages = path.join(root, "node_modules");
  const hadPackages = isFolder(packages);
  console.error("Installing packages…");
  if (runNpm(["install", "--include=dev", "--ignore-scripts", "--force"], root, { isQuiet: true })) return;
  if (!hadPackages) fs.rmSync(packages, { recursive: true, force: true });
  throw new Problem("npm could not install the packages, so nothing was changed.", "See its error above.");
}
