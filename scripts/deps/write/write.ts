// Brings vendor/ and the pages in line with a plan, such that the pages work at every moment: new folders
// arrive first, under new names; then each page is swapped whole; only then do the old folders go.
import fs from "node:fs";
import path from "node:path";
import {
  type Files,
  hasContent,
  isFile,
  isFolder,
  removeFiles,
  writeFiles,
  writeWhole,
} from "../../base/files.ts";
import { Problem } from "../../base/problem.ts";
import { discard, rename } from "../../base/rename.ts";
import { stampOf, type Stamps } from "../../base/stamps.ts";
import type { Folder } from "./link.ts";

/** In each folder, the list of what copy-deps put there. Nothing else is ever removed. */
const RECORD = "bivy.json";
const STAGING = ".bivy-staging";

export interface Changes {
  /** The files that are missing or differ, by folder. */
  folders: Folder[];
  /** New bytes, by the page's path. */
  pages: Map<string, Buffer>;
  obsolete: string[];
}

function withRecord({ name, files }: Folder): Files {
  return new Map([
    ...files,
    [RECORD, `${JSON.stringify({ folder: name, files: [...files.keys()] }, null, 2)}\n`],
  ]);
}

/** Of the files that copy-deps has put in a folder. */
export function stampsOfFolder(vendor: string, name: string): Stamps {
  const files = recordedFiles(vendor, name)!.map((file) => path.join(vendor, name, file));
  return Object.fromEntries(files.map((file) => [file, stampOf(file)]));
}

/** The folders named in `intact` are known to be right. */
export function findChanges(
  vendor: string,
  folders: Folder[],
  pages: Map<string, Buffer>,
  intact = new Set<string>(),
): Changes {
  const differing = folders
    .filter(({ name }) => !intact.has(name))
    .map((folder) => {
      const files = [...withRecord(folder)].filter(
        ([name, content]) => !hasContent(path.join(vendor, folder.name, name), content),
      );
      return { name: folder.name, files: new Map(files) };
    });
  const wanted = new Set(folders.map(({ name }) => name));
  return {
    folders: differing.filter(({ files }) => files.size > 0),
    pages: new Map([...pages].filter(([file, bytes]) => !hasContent(file, bytes))),
    obsolete: subfolders(vendor).filter((name) => !wanted.has(name) && recordedFiles(vendor, name)),
  };
}

export function applyChanges(vendor: string, { folders, pages, obsolete }: Changes): void {
  const staging = path.join(vendor, STAGING);
  const undo: (() => void)[] = [];
  try {
    fs.rmSync(staging, { recursive: true, force: true });
    for (const { name, files } of folders) writeFiles(path.join(staging, name), files);
    writeFiles(staging, new Map([...pages.values()].map((bytes, index) => [`${index}.html`, bytes])));

    for (const { name, files } of folders) {
      const isNew = !fs.existsSync(path.join(vendor, name));
      for (const part of isNew ? [""] : files.keys())
        move(path.join(staging, name, part), path.join(vendor, name, part));
      if (isNew) undo.push(() => removeFolder(vendor, name));
    }
    for (const [index, page] of [...pages.keys()].entries()) {
      if (!isFile(page)) {
        // A fragment is made by its first run.
        writeWhole(page, pages.get(page)!);
        undo.push(() => fs.rmSync(page));
        continue;
      }
      const before = fs.readFileSync(page);
      replaceFile(path.join(staging, `${index}.html`), fs.realpathSync(page));
      undo.push(() => fs.writeFileSync(page, before));
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new Problem(
      `Could not write the new files, and kept the old ones: ${(error as Error).message}`,
      "Close any program that has vendor/ open, check permissions and free space, then try again.",
    );
  } finally {
    discard(staging);
  }
  for (const name of obsolete) {
    try {
      removeFolder(vendor, name);
    } catch (error) {
      console.warn(
        `Warning: Could not remove vendor/${name}/: ${(error as Error).message}\nNothing uses it, so delete it when you can.`,
      );
    }
  }
}

function move(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  rename(from, to);
}

function replaceFile(draft: string, file: string): void {
  fs.chmodSync(draft, fs.statSync(file).mode);
  try {
    fs.renameSync(draft, file);
  } catch {
    fs.copyFileSync(draft, file); // The page is on another disk, or mounted by itself.
  }
}

/** The names of vendor/'s folders, with "@scope/name" as one. Links are not followed. */
function subfolders(folder: string, scope = ""): string[] {
  const entries = isFolder(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return entries
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) =>
      name.startsWith("@") && !scope ? subfolders(path.join(folder, name), `${name}/`) : scope + name,
    );
}

function recordedFiles(vendor: string, name: string): string[] | undefined {
  try {
    const { folder, files } = JSON.parse(fs.readFileSync(path.join(vendor, name, RECORD), "utf8"));
    return folder === name ? [...files, RECORD] : undefined;
  } catch {
    return undefined; // With no record, the folder is someone else's.
  }
}

function removeFolder(vendor: string, name: string): void {
  removeFiles(path.join(vendor, name), recordedFiles(vendor, name)!, vendor);
}
