// bivy migrate [--dry-run]: moves an app from Vite, or from CDNs, to Bivy.
import fs from "node:fs";
import path from "node:path";
import { isFile, isFolder } from "../base/files.ts";
import { HOME } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { type Changes, changeProject, type Transaction } from "../base/writes/transaction.ts";
import { otherInstallerOf, otherManagerOf, runNpm } from "../bootstrap/npm.js";
import { readManifest } from "../project/project.ts";
import { addPackage, type AppManifest, appNameFor, asJson, packagesIn } from "../starter/edit/manifest.ts";
import { keepWayBack, refuseUncommitted } from "../starter/edit/work-tree.ts";
import { pack } from "../starter/pack/pack.ts";
import { type Plan, planMigration } from "./plan.ts";
import { describeChanges, describeLeft } from "./report.ts";

export async function migrate(folder: string, { isDryRun = false }): Promise<void> {
  const root = fs.realpathSync(folder);
  if (root === HOME)
    throw new Problem(`${root} is Bivy itself.`, "Run this in the folder of the app that is to move.");
  const file = path.join(root, "package.json");
  const text = isFile(file) ? fs.readFileSync(file, "utf8") : "";
  const before = (text ? readManifest(file) : {}) as AppManifest;
  const start = text ? before : { name: appNameFor(root), private: true };
  const packed = packagesIn(before).bivy ? undefined : await pack();
  const typescript = packagesIn(
    packed?.manifest ?? readManifest(path.join(HOME, "package.json")),
  ).typescript!;

  function plan(isInstalled: boolean): Plan & { changes: Required<Pick<Changes, "write" | "remove">> } {
    const planned = planMigration(root, start, { typescript, isInstalled });
    const { manifest, changes } = planned.draft;
    if (packed) addPackage(manifest, "devDependencies", "bivy", `file:${packed.name}`);
    if (JSON.stringify(manifest) !== JSON.stringify(before))
      changes.write.set("package.json", asJson(manifest, text));
    return { ...planned, changes };
  }

  let planned = plan(false);
  const { write, remove } = planned.changes;
  if (write.size + remove.length === 0)
    return console.log(`There is nothing to change.${describeLeft(planned, false)}`);
  const summary = (): string => describeChanges(planned.draft, planned.changes, before);
  if (isDryRun)
    return console.log(
      `Migrating would:\n\n${summary()}${describeLeft(planned, false)}\n\nNothing was changed.`,
    );

  refuseUncommitted(root);
  const other = otherManagerOf(root) ?? otherInstallerOf(root);
  const listed = (manifest: AppManifest): string => JSON.stringify(packagesIn(manifest));
  const needsInstall = listed(planned.draft.manifest) !== listed(before);
  const hadPackages = isFolder(path.join(root, "node_modules"));
  const copies: Changes = { write: new Map(write), remove };
  const wayBack = keepWayBack(root, copies, ".before-migrate");
  await changeProject(root, "migrate", (transaction) => {
    // The sources wait for the packages, which tell what each CDN's URL means.
    const first = new Map([...copies.write!].filter(([name]) => name === "package.json" || !write.has(name)));
    if (packed) first.set(packed.name, packed.tarball());
    transaction.apply({ write: first });
    const installed = listed(planned.draft.manifest);
    if (needsInstall && !other) install(root, transaction, hadPackages);
    if (planned.needsPackages && !other) planned = plan(true);
    transaction.apply(planned.changes);
    if (installed !== listed(planned.draft.manifest)) install(root, transaction, hadPackages);
  });

  const { postinstall } = before.scripts ?? {};
  const installs = needsInstall && (other || postinstall) ? [`${other ?? "npm"} install`] : [];
  const run = (script: string, command: string): string =>
    planned.draft.manifest.scripts?.[script]?.endsWith(command)
      ? `npm run ${script}`.replace("run start", "start")
      : `npx bivy ${command}`;
  const steps = [...installs, run("copy-deps", "copy-deps"), run("start", "serve")];
  console.log(
    `Migrated:\n\n${summary()}${describeLeft(planned, !other)}\n\nDone; ${wayBack} has what was there before. Next:\n\n  ${steps.join("\n  ")}\n`,
  );
}

/** No package's script runs. Older apps often have peers that npm would refuse today, and that worked. */
function install(root: string, transaction: Transaction, hadPackages: boolean): void {
  console.error("Installing packages…");
  transaction.preserve("package-lock.json");
  const words = ["install", "--include=dev", "--ignore-scripts", "--force"];
  if (runNpm(words, root, { isQuiet: true })) return;
  if (!hadPackages) fs.rmSync(path.join(root, "node_modules"), { recursive: true, force: true });
  throw new Problem("npm could not install the packages, so nothing was changed.", "See its error above.");
}
