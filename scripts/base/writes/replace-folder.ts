import fs from "node:fs";
import path from "node:path";
import { type Files, isFolder } from "../files.ts";
import { relative } from "../paths.ts";
import { exists, pruneEmpty, remove, removeObsolete } from "./moves.ts";
import { writeOutput } from "./transaction.ts";

/**
 * Leaves `folder` with `files` and nothing else. A folder cannot be swapped for another in one step, so it stays, and
 * works at every moment: new files arrive, then changed ones, with the pages last, and only then do the old ones go.
 */
export function replaceFolder(folder: string, files: Files): Promise<void> {
  const [root, top] = [path.dirname(folder), path.basename(folder)];
  const wanted = new Map([...files].map(([name, content]) => [path.posix.join(top, name), content]));
  return writeOutput(root, (transaction) => {
    const found = entriesOf(root, top);
    const needed = withFolders(wanted.keys());
    const folded = new Set([...needed.keys()].map((name) => name.toLowerCase()));
    const stale = [...found].flatMap(([name, kind]) => (needed.get(name) === kind ? [] : name));
    // Such as a link, a folder where a file belongs, or a name that Windows and macOS take for a new one.
    const inTheWay = stale.filter((name) => folded.has(name.toLowerCase()));
    transaction.apply({ remove: inTheWay });

    const turnOf = (name: string): number => (name.endsWith(".html") ? 2 : found.has(name) ? 1 : 0);
    transaction.apply({ write: new Map([...wanted].sort(([a], [b]) => turnOf(a) - turnOf(b))) });

    const obsolete = stale.filter((name) => !inTheWay.some((each) => `${name}/`.startsWith(`${each}/`)));
    removeObsolete(root, obsolete, folder);
    pruneEmpty(
      obsolete.map((name) => path.join(root, name)),
      folder,
    );
    removeOldDrafts(root, top);
  });
}

type Kinds = Map<string, "file" | "folder" | "other">;

/** Links are not followed. */
function entriesOf(root: string, top: string): Kinds {
  const kinds: Kinds = new Map();
  const queue = new Set(exists(path.join(root, top)) ? [path.join(root, top)] : []);
  for (const place of queue) {
    const stats = fs.lstatSync(place);
    kinds.set(relative(root, place), stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other");
    if (stats.isDirectory()) for (const name of fs.readdirSync(place)) queue.add(path.join(place, name));
  }
  return kinds;
}

function withFolders(files: Iterable<string>): Kinds {
  const kinds: Kinds = new Map();
  for (const file of files) {
    kinds.set(file, "file");
    for (let up = path.posix.dirname(file); up !== "."; up = path.posix.dirname(up)) kinds.set(up, "folder");
  }
  return kinds;
}

/** A killed build of Bivy 0.2.0 left ".dist-XXXXXX/", with "new" and "old" in it. */
function removeOldDrafts(root: string, top: string): void {
  for (const name of fs.readdirSync(root).filter((each) => each.slice(0, -6) === `.${top}-`)) {
    const draft = path.join(root, name);
    if (isFolder(draft) && fs.readdirSync(draft).every((each) => each === "new" || each === "old"))
      remove(draft);
  }
}
