import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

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

/** For a scratch folder. What goes into a project goes through writes/transaction.ts. */
export function writeFiles(folder: string, files: Files): void {
  for (const parent of new Set([...files.keys()].map((name) => path.dirname(name))))
    fs.mkdirSync(path.join(folder, parent), { recursive: true });
  for (const [name, content] of files) fs.writeFileSync(path.join(folder, name), content);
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

/** The nearest `name` in the folders around a file. */
export function findUp(file: string, name: string): string | undefined {
  for (let inner = file; inner !== path.dirname(inner); inner = path.dirname(inner)) {
    const candidate = path.join(inner, "..", name);
    if (stat(candidate)) return candidate;
  }
  return undefined;
}
