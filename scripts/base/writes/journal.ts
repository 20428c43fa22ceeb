// The steps of a transaction, and how they are undone. Undoing can itself be killed, and begun again.
import fs from "node:fs";
import path from "node:path";
import { hasContent, isFile, shortHash } from "../files.ts";
import { exists, move, pruneEmpty, remove } from "./moves.ts";

/** `file` and `madeFolder` count from the root; `draft` and `backup` from the transaction's own folder. */
export interface JournalStep {
  /** With "preserve", another program may change the file. */
  kind: "write" | "remove" | "preserve";
  file: string;
  /** What was there before, if anything was. */
  backup?: string;
  /** The new content, until it is moved into place. */
  draft?: string;
  /** Of the new content. */
  hash?: string;
  /** The outermost folder that was made for the file. */
  madeFolder?: string;
}

export interface Journal {
  command: string;
  steps: JournalStep[];
}

const journalIn = (folder: string): string => path.join(folder, "journal.json");

export function writeJournal(folder: string, journal: Journal): void {
  const draft = `${journalIn(folder)}.draft`;
  fs.writeFileSync(draft, JSON.stringify(journal), { flush: true });
  move(draft, journalIn(folder));
}

export function readJournal(folder: string): Journal | undefined {
  return isFile(journalIn(folder)) ? JSON.parse(fs.readFileSync(journalIn(folder), "utf8")) : undefined;
}

/** The journal goes first: from then on, the transaction stands. */
export function discard(folder: string): void {
  if (isFile(journalIn(folder))) fs.unlinkSync(journalIn(folder));
  try {
    remove(folder);
  } catch {
    // Still held by another program. The next run tries again.
  }
}

/** Puts back what `steps` have changed. Gives the files in which it has saved edits that were made since. */
export function undo(root: string, folder: string, steps: JournalStep[]): string[] {
  const saved = new Map<string, string>();
  for (const step of steps.toReversed()) {
    const file = path.resolve(root, step.file);
    const backup = step.backup && path.join(folder, step.backup);
    // Either the step was never taken, or it is undone already.
    if (backup && !exists(backup)) continue;
    const content = isFile(file) ? fs.readFileSync(file) : undefined;
    const isOurs = content && step.hash === shortHash([content]);
    if (step.draft && exists(path.join(folder, step.draft)) && !isOurs) continue;
    if (backup && content && hasContent(backup, content)) continue;

    const isEdited = step.kind === "remove" ? exists(file) : content && step.hash && !isOurs;
    if (isEdited) saved.set(moveAside(file), file);
    if (backup) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      move(backup, file);
    } else if (isFile(file)) fs.unlinkSync(file);
    if (step.madeFolder) pruneEmpty([path.dirname(file)], path.resolve(root, step.madeFolder, ".."));
  }
  // Such as one that git has put back already.
  const isAsBefore = ([aside, file]: [string, string]): boolean =>
    isFile(aside) && hasContent(file, fs.readFileSync(aside));
  for (const [aside] of [...saved].filter(isAsBefore)) fs.unlinkSync(aside);
  return [...saved.keys()].filter(exists);
}

function moveAside(file: string): string {
  let aside = `${file}.edited`;
  for (let n = 2; exists(aside); n++) aside = `${file}.edited-${n}`;
  move(file, aside);
  return aside;
}
