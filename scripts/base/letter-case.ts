// Windows and macOS find a file under any letter case. A Linux host does not.
import fs from "node:fs";
import path from "node:path";
import { isInside } from "./paths.ts";

/** Gives the path as the disk spells it, if that differs from `file` in letter case alone. */
export type CorrectCase = (file: string) => string | undefined;

/** Folders are listed, never asked for a name, so the answer is the same on every system. `root` is taken as right. */
export function caseCorrector(root = ""): CorrectCase {
  const listings = new Map<string, Set<string>>();
  const namesIn = (folder: string): Set<string> =>
    listings.get(folder) ?? listings.set(folder, list(folder)).get(folder)!;
  return (file) => {
    const top = root && isInside(root, file) ? root : path.parse(file).root;
    let found = top;
    let differs = false;
    for (const written of file.slice(top.length).normalize().split(path.sep).filter(Boolean)) {
      const names = namesIn(found);
      const name = names.has(written)
        ? written
        : [...names].find((each) => each.toLowerCase() === written.toLowerCase());
      if (!name) return;
      differs ||= name !== written;
      found = path.join(found, name);
    }
    return differs ? found : undefined;
  };
}

function list(folder: string): Set<string> {
  try {
    return new Set(fs.readdirSync(folder).map((name) => name.normalize()));
  } catch {
    return new Set();
  }
}

/** `written`, which should name `onDisk`, with the disk's letters. */
export function withDiskCase(written: string, onDisk: string): string {
  const names = onDisk.split(path.sep).reverse();
  return written.replace(/^[^?#]+/, (pathname) =>
    pathname
      .split("/")
      .reverse()
      .map((part, at) => (part.toLowerCase() === names[at]?.toLowerCase() ? names[at] : part))
      .reverse()
      .join("/"),
  );
}

export function caseRemedy(written: string, onDisk: string): string {
  const url = withDiskCase(written, onDisk);
  return `Letter case counts on a Linux host. Write it as it is on disk: ${url === written ? onDisk.split(path.sep).slice(-2).join("/") : url}`;
}
