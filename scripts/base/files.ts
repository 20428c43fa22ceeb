import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { isInside } from "./paths.ts";
import { Problem } from "./problem.ts";
import { discard, rename } from "./rename.ts";

export type Content = string | Uint8Array;

/** Files to write, by path relative to their folder. */
export type Files = Map<string, Content>;

/** The same bytes as a Buffer, with no copy where they are bytes already. */
export function bufferOf(content: Content): Buffer {
  return typeof content === "string"
    ? Buffer.from(content)
    : Buffer.from(content.buffer, content.byteOffset, content.length);
}

export function stat(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined; // A path that runs through a file, or cannot be a path at all.
  }
}

export const isFile = (file: string): boolean => stat(file)?.isFile() ?? false;
export const isFolder = (file: string): boolean => stat(file)?.isDirectory() ?? false;

/** Every file under a folder in a stable order, leaving out dotfiles and installed packages. */
export function listFiles(folder: string, onFolder?: (folder: string) => void): string[] {
  onFolder?.(folder);
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const shown = entries.filter(({ name }) => !name.startsWith(".") && name !== "node_modules");
  return shown
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return listFiles(file, onFolder);
      return entry.isFile() || isFile(file) ? [file] : [];
    })
    .sort();
}

export function hasContent(file: string, content: Content): boolean {
  return isFile(file) && fs.readFileSync(file).equals(bufferOf(content));
}

export function writeFiles(folder: string, files: Files): void {
  for (const parent of new Set([...files.keys()].map((name) => path.dirname(name))))
    fs.mkdirSync(path.join(folder, parent), { recursive: true });
  for (const [name, content] of files) fs.writeFileSync(path.join(folder, name), content);
}

/** Swaps a folder's content for `files`. The old content goes only once the new is written whole. */
export function replaceFolder(folder: string, files: Files): void {
  const name = path.basename(folder);
  const draft = fs.mkdtempSync(path.join(path.dirname(folder), `.${name}-`));
  const [fresh, old] = [path.join(draft, "new"), path.join(draft, "old")];
  const remedy = `Close any program that has ${name}/ open, check permissions and free space, then try again.`;
  try {
    writeFiles(fresh, files);
    if (fs.existsSync(folder)) rename(folder, old);
    rename(fresh, folder);
  } catch (error) {
    const { message } = error as Error;
    try {
      if (fs.existsSync(old)) rename(old, folder);
    } catch {
      throw new Problem(`Could not replace ${name}/: ${message}\nIts files are safe in ${old}`, remedy);
    }
    discard(draft);
    throw new Problem(`Could not replace ${name}/, and left it as it was: ${message}`, remedy);
  }
  discard(draft);
}

/** Eight hex digits for a file name. */
export function shortHash(parts: Iterable<Content>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex").slice(0, 8);
}

/** A digest as `integrity` attributes and Content-Security-Policy write it. */
export function integrityOf(content: Content, algorithm: "sha256" | "sha384" = "sha384"): string {
  return `${algorithm}-${createHash(algorithm).update(content).digest("base64")}`;
}

export function formatSize(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** The file arrives by renaming, so that nobody reads half of it. A link to it, and its mode, are kept. */
export function writeWhole(file: string, content: Content): void {
  if (hasContent(file, content)) return;
  const target = isFile(file) ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.bivy-${process.pid}`);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  try {
    fs.writeFileSync(draft, content);
    if (isFile(target)) fs.chmodSync(draft, fs.statSync(target).mode);
    rename(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Removes those of `names` that are files inside `folder`, and the folders below `top` that this leaves empty. */
export function removeFiles(folder: string, names: string[], top = folder): void {
  const files = new Set(names.map((name) => path.join(folder, name)));
  const removable = [...files].filter((file) => isInside(folder, file) && isFile(file));
  for (const file of removable) fs.unlinkSync(file);
  const isEmpty = (each: string): boolean => isFolder(each) && fs.readdirSync(each).length === 0;
  for (const parent of new Set(removable.map((file) => path.dirname(file))))
    for (let up = parent; up !== top && isEmpty(up); up = path.dirname(up)) fs.rmdirSync(up);
}
