import { isAscii, isUtf8 } from "node:buffer";
import fs from "node:fs";
import { listFiles, stat } from "../project/files.ts";

/** For each path, a text that changes whenever the file does. */
export type Stamps = Record<string, string>;

/** Reads from disk and remembers what it looked at, so that a later run can tell whether anything changed. */
export class Inputs {
  readonly stamps: Stamps = {};
  #files = new Set<string>();
  #texts = new Map<string, string>();

  exists(file: string): boolean {
    if (this.stamps[file] === undefined) {
      const found = stat(file);
      this.stamps[file] = stampFrom(found);
      if (found?.isFile()) this.#files.add(file);
    }
    return this.stamps[file] !== "";
  }

  isFile(file: string): boolean {
    return this.exists(file) && this.#files.has(file);
  }

  bytes(file: string): Buffer {
    this.exists(file);
    return fs.readFileSync(file);
  }

  text(file: string): string {
    if (!this.#texts.has(file)) this.#texts.set(file, decode(this.bytes(file)));
    return this.#texts.get(file)!;
  }

  list(folder: string): string[] {
    return this.exists(folder) ? listFiles(folder, (each) => this.exists(each)) : [];
  }
}

function decode(bytes: Buffer): string {
  // Latin-1 is the quicker way to read plain ASCII, and stands in for any legacy encoding.
  return isAscii(bytes) || !isUtf8(bytes)
    ? bytes.toString("latin1")
    : bytes.toString().replace(/^\ufeff/, "");
}

export const stampOf = (file: string): string => stampFrom(stat(file));

function stampFrom(found?: fs.Stats): string {
  // npm gives every file the same mtime, so the time of the last status change counts too.
  return found ? `${found.ino}:${found.size}:${found.mtimeMs}:${found.ctimeMs}` : "";
}

export function areCurrent(stamps: Stamps): boolean {
  return Object.entries(stamps).every(([file, stamp]) => stampOf(file) === stamp);
}
