// Brings vendor/ and the pages in line with a plan, such that the pages work at every moment: new folders
// arrive first, under new names; then each page is swapped whole; only then do the old folders go.
import fs from "node:fs";
import path from "node:path";
import { type Files, hasContent, isFolder } from "../../base/files.ts";
import { stampOf, type Stamps } from "../../base/stamps.ts";
import { removeObsolete } from "../../base/writes/moves.ts";
import type { Transaction } from "../../base/writes/transaction.ts";
import type { Folder } from "./link.ts";

/** In each folder, the list of what copy-deps put there. Nothing else is ever removed. */
const RECORD = "bivy.json";

export interface VendorChanges {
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
): VendorChanges {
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

export function applyChanges(
  transaction: Transaction,
  vendor: string,
  { folders, pages, obsolete }: VendorChanges,
): void {
  const files = folders.flatMap(({ name, files }) =>
    [...files].map(([file, content]) => [path.join(vendor, name, file), content] as const),
  );
  transaction.apply({ write: new Map([...files, ...pages]) });
  for (const name of obsolete) {
    const [folder, recorded] = [path.join(vendor, name), recordedFiles(vendor, name)!];
    // The record goes last, so that the next run can finish what a killed one began.
    if (removeObsolete(folder, recorded.slice(0, -1))) removeObsolete(folder, [RECORD], vendor);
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
    // With no record the folder is someone else's, unless a killed run has left it empty.
    return /@.*-[\da-f]{8}$/.test(name) && fs.readdirSync(path.join(vendor, name)).length === 0
      ? [RECORD]
      : undefined;
  }
}
