// Tells whether files have changed, without reading them.
import { stat } from "./files.ts";

/** For each path, a text that changes whenever the file does. */
export type Stamps = Record<string, string>;

const FILE = "file";

export function stampOf(file: string): string {
  const found = stat(file);
  // npm gives every file the same mtime, so the time of the last status change counts too.
  return found
    ? `${found.isFile() ? FILE : ""}${found.ino}:${found.size}:${found.mtimeMs}:${found.ctimeMs}`
    : "";
}

export function areCurrent(stamps: Stamps): boolean {
  return Object.keys(stamps).every((file) => stampOf(file) === stamps[file]);
}

export const isStampOfFile = (stamp: string): boolean => stamp.startsWith(FILE);
