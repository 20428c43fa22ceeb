import fs from "node:fs";
import { listFiles, stat } from "../project/files.ts";

/** For each path, a text that changes whenever the file does. */
export type Stamps = Record<string, string>;

/** Reads from disk and remembers what it looked at, so that a later run can tell whether anything changed. */
export class Inputs {
  readonly stamps: Stamps = {};

  exists(file: string): boolean {
    return (this.stamps[file] ??= stampOf(file)) !== "";
  }

  bytes(file: string): Buffer {
    this.exists(file);
    return fs.readFileSync(file);
  }

  text(file: string): string {
    const bytes = this.bytes(file);
    const text = bytes.toString();
    const isUtf8 = !text.includes("\ufffd") || Buffer.from(text).equals(bytes);
    return isUtf8 ? text.replace(/^\ufeff/, "") : bytes.toString("latin1");
  }

  list(folder: string): string[] {
    return this.exists(folder) ? listFiles(folder, (each) => this.exists(each)) : [];
  }
}

export function stampOf(file: string): string {
  const found = stat(file);
  // npm gives every file the same mtime, so the time of the last status change counts too.
  return found ? `${found.ino}:${found.size}:${found.mtimeMs}:${found.ctimeMs}` : "";
}

export function areCurrent(stamps: Stamps): boolean {
  return Object.entries(stamps).every(([file, stamp]) => stampOf(file) === stamp);
}
