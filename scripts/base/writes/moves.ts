// Renaming and removing, with the ways in which systems make those fail.
import fs from "node:fs";
import path from "node:path";
import { isFile } from "../files.ts";
import { isInside } from "../paths.ts";

/** On Windows, a virus scanner, an indexer or a watcher that holds a file keeps it from being renamed. */
const FILE_IN_USE = ["EPERM", "EBUSY", "EACCES"];
/** In milliseconds; about five seconds in all. */
const RETRY_DELAYS = [10, 20, 50, 100, 200, 400, 700, 1000, 1000, 1500];

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

/** Whether anything has this name, be it a link that leads nowhere. */
export function exists(place: string): boolean {
  try {
    return fs.lstatSync(place, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** Puts a file or a folder in place, such that nobody sees half of it. */
export function move(from: string, to: string): void {
  for (const pause of [...RETRY_DELAYS, undefined]) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const isMounted = codeOf(error) === "EBUSY" && process.platform === "linux" && isFile(to);
      if (isMounted) return overwrite(from, to);
      if (codeOf(error) === "EXDEV") return moveToOtherDisk(from, to);
      if (!pause || !FILE_IN_USE.includes(codeOf(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** For a file that is mounted by itself into a container, and so can only be written in place. */
function overwrite(from: string, to: string): void {
  fs.copyFileSync(from, to);
  remove(from);
}

function moveToOtherDisk(from: string, to: string): void {
  // The name is always the same, so the next run clears what a killed one has left.
  const draft = path.join(path.dirname(to), `.bivy-draft-${path.basename(to)}`);
  try {
    remove(draft);
    fs.cpSync(from, draft, { recursive: true, verbatimSymlinks: true });
    move(draft, to);
  } finally {
    remove(draft);
  }
  remove(from);
}

export const remove = (place: string): void =>
  fs.rmSync(place, { recursive: true, force: true, maxRetries: 3 });

/** Removes each of `folders` that is empty, and then its parents, up to but not including `top`. */
export function pruneEmpty(folders: Iterable<string>, top: string): void {
  for (const folder of new Set(folders)) {
    for (let up = folder; up !== top && isInside(top, up); up = path.dirname(up)) {
      try {
        // Windows would remove a link to a folder, however full that is.
        if (fs.lstatSync(up).isSymbolicLink()) break;
        fs.rmdirSync(up);
      } catch (error) {
        if (codeOf(error) !== "ENOENT") break;
      }
    }
  }
}

/**
 * Deletes files under `folder` that nothing uses any more, and the folders below `top` that this leaves empty. One that
 * is in use stays, as that is no reason to fail finished work. Tells whether all are gone.
 */
export function removeObsolete(folder: string, names: string[], top = folder): boolean {
  const files = names.map((name) => path.join(folder, name)).filter((file) => isInside(folder, file));
  try {
    for (const file of files) if (exists(file) && !fs.lstatSync(file).isDirectory()) fs.unlinkSync(file);
  } catch (error) {
    console.warn(
      `Warning: Could not remove some old files: ${(error as Error).message}\nNothing uses them, so delete them when you can.`,
    );
    return false;
  }
  pruneEmpty(files.map(path.dirname), top);
  return true;
}
