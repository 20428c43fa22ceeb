// Changes to a project's files that happen all together, or not at all.
import fs from "node:fs";
import path from "node:path";
import { type Files, hasContent, isFile, isFolder, writeFiles } from "../base/files.ts";

export interface Changes {
  write: Files;
  remove: string[];
}

/** `finish` runs when the files are in place, and may rewrite the lockfile. If anything throws, all is put back. */
export function applyChanges(root: string, changes: Changes, finish: () => void): void {
  const names = touchedBy(changes);
  const before = names
    .filter((name) => isFile(path.join(root, name)))
    .map((name) => path.join(root, name))
    .map((file) => ({ file, content: fs.readFileSync(file), mode: fs.statSync(file).mode }));
  // Ctrl+C then ends only the npm that `finish` waits for, and that counts as a failure like any other.
  const outlive = (): void => {};
  process.on("SIGINT", outlive);
  try {
    writeFiles(root, changes.write);
    removeFiles(
      root,
      changes.remove.filter((name) => !changes.write.has(name)),
    );
    if (changes.write.has(".ci/run")) fs.chmodSync(path.join(root, ".ci/run"), 0o755);
    finish();
  } catch (error) {
    const added = names.filter((name) => !before.some(({ file }) => file === path.join(root, name)));
    removeFiles(root, added);
    for (const { file, content, mode } of before.filter((each) => !hasContent(each.file, each.content))) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, content);
      fs.chmodSync(file, mode);
    }
    throw error;
  } finally {
    process.off("SIGINT", outlive);
  }
}

export function touchedBy({ write, remove }: Changes): string[] {
  return [...new Set([...write.keys(), ...remove, "package-lock.json"])];
}

/** Folders that are left empty go too. */
function removeFiles(root: string, names: string[]): void {
  for (const name of names.filter((each) => isFile(path.join(root, each)))) {
    fs.rmSync(path.join(root, name));
    for (let parent = path.dirname(name); parent !== "."; parent = path.dirname(parent)) {
      const folder = path.join(root, parent);
      if (fs.lstatSync(folder).isSymbolicLink() || !isFolder(folder) || fs.readdirSync(folder).length > 0)
        break;
      fs.rmdirSync(folder);
    }
  }
}
