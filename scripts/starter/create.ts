// bivy create DIR [--blank]
import fs from "node:fs";
import path from "node:path";
import { isFile, isFolder } from "../project/files.ts";
import { HOME, isInside, relative } from "../project/paths.ts";
import { Problem } from "../project/problem.ts";
import { readManifest } from "../project/project.ts";
import { makeBlank } from "./demo.ts";
import { appNameFor, editManifest } from "./edit-manifest.ts";

/** npm leaves these out of every package, so their text is kept here. A test holds them to the originals. */
export const UNPACKABLE: Record<string, string> = {
  ".gitignore":
    "node_modules/\n/dist/\n/packages/*/dist/\n/.dist-*/\n/.removed-demo/\n/vendor/*\n!/vendor/README.md\n*.tgz\n",
  ".npmrc": "omit-lockfile-registry-resolved=true\n",
};

export function create(folder: string | undefined, { blank }: { blank?: boolean }): void {
  if (!folder) throw new Problem("The new project needs a folder.", "Name one: bivy create my-app");
  const root = path.resolve(folder);
  if (isFile(root) || (isFolder(root) && fs.readdirSync(root).some((name) => name !== ".git"))) {
    throw new Problem(`${folder} is not an empty folder.`, "Choose another name, or empty it first.");
  }
  const shipped = readManifest(path.join(HOME, "package.json")).files?.filter(
    (name) => !name.startsWith("!"),
  );
  if (!shipped)
    throw new Problem(
      "This copy of Bivy is part of an app, and cannot make another.",
      "Use the bivy package, or a fresh clone.",
    );
  if (shipped.some((name) => isInside(path.join(HOME, name), root)))
    throw new Problem(`${folder} lies inside the template.`, "Choose a folder elsewhere.");

  const isSource = (file: string): boolean => !/(^|\/)(node_modules|dist)$|\.tgz$/.test(relative(HOME, file));
  for (const name of [...shipped, "package.json", "README.md", "LICENSE"]) {
    fs.cpSync(path.join(HOME, name), path.join(root, name), { recursive: true, filter: isSource });
  }
  for (const [name, text] of Object.entries(UNPACKABLE)) fs.writeFileSync(path.join(root, name), text);
  editManifest(root, (manifest) => {
    manifest.name = appNameFor(root);
    manifest.version = "0.1.0";
  });
  if (blank) makeBlank(root);
  console.log(
    `Created ${root}. Next:\n\n  cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}\n  npm start\n`,
  );
}
