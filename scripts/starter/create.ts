// bivy create DIR [--blank]
import fs from "node:fs";
import path from "node:path";
import { isFile, isFolder } from "../base/files.ts";
import { HOME, isInside } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { changeProject, recoverProject } from "../base/writes/transaction.ts";
import { testedLockfile, updateLockfile } from "./edit/lockfile.ts";
import { appNameFor, asJson } from "./edit/manifest.ts";
import { pack } from "./pack/pack.ts";
import { bivysManifest } from "./pack/package-files.ts";
import { PROGRAMS, templateFiles, templateManifest } from "./template.ts";

export async function create(folder: string | undefined, { blank = false }): Promise<void> {
  if (!folder) throw new Problem("The new project needs a folder.", "Name one: bivy create my-app");
  const root = path.resolve(folder);
  await recoverProject(root);
  if (isFile(root) || (isFolder(root) && fs.readdirSync(root).some((name) => name !== ".git"))) {
    throw new Problem(`${folder} is not an empty folder.`, "Choose another name, or empty it first.");
  }
  if (bivysManifest().files.some((name) => isInside(path.join(HOME, name), root)))
    throw new Problem(`${folder} lies inside the template.`, "Choose a folder elsewhere.");

  const packed = await pack();
  const write = templateFiles(blank);
  write.set("package.json", asJson(templateManifest(appNameFor(root), write, packed)));
  write.set(packed.name, packed.tarball());
  const lockfile = testedLockfile();
  if (lockfile) write.set("package-lock.json", lockfile);
  else console.error("Looking up the versions of its packages…");

  await changeProject(root, "create", (transaction) => {
    transaction.apply({ write, executable: PROGRAMS });
    // With no lockfile the project still works: its first command makes one.
    if (!updateLockfile(root, transaction)) fs.rmSync(path.join(root, "package-lock.json"), { force: true });
  });
  console.log(
    `Created ${root}. Next:\n\n  cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}\n  npm start\n`,
  );
}
