// The one way in which Bivy changes a project's files. All new content is drafted first, and then arrives by renaming,
// in the order given. If anything fails, all is put back.
import fs from "node:fs";
import path from "node:path";
import { type Content, type Files, hasContent, isFile, isFolder, shortHash } from "../files.ts";
import { relative } from "../paths.ts";
import { explainFullDisk, Problem } from "../problem.ts";
import { discard, type JournalStep, readJournal, undo, writeJournal } from "./journal.ts";
import { claimsOn, isHeld, type Lock, withLock } from "./lock.ts";
import { exists, move, pruneEmpty } from "./moves.ts";

/** Paths count from the transaction's root, unless they are absolute. */
export interface Changes {
  /** A file that exists keeps its mode, and a link is written through. */
  write?: Files;
  /** Files or folders, which go after all is written. So do the folders that they leave empty. */
  remove?: string[];
  /** Those of `write` that are programs. */
  executable?: string[];
}

const MINUTE = 60_000;
const outputLock = (root: string): Lock => ({
  folder: path.join(root, ".bivy-staging"),
  longestHold: MINUTE,
});
/** This one may be held while npm installs. */
const projectLock = (root: string): Lock => ({
  folder: path.join(root, ".bivy-undo"),
  longestHold: 60 * MINUTE,
});

/**
 * For what a command generates. After a kill, the steps that were taken stay, and the next run does the rest. So `work`
 * must order them such that the site works after each.
 */
export const writeOutput = <T>(root: string, work: (transaction: Transaction) => T): Promise<T> =>
  transact(outputLock(root), work);

/** For the user's own files. The steps are kept in a journal, by which the next command undoes a run that was killed. */
export const changeProject = <T>(
  root: string,
  command: string,
  work: (transaction: Transaction) => T | Promise<T>,
): Promise<T> => transact(projectLock(root), work, command);

/** Undoes a `changeProject` that was killed, if there is one. */
export async function recoverProject(root: string): Promise<void> {
  const lock = projectLock(root);
  if (isFolder(lock.folder) && !claimsOn(lock).some((claim) => isHeld(claim, lock)))
    await transact(lock, () => {});
}

async function transact<T>(
  lock: Lock,
  work: (transaction: Transaction) => T | Promise<T>,
  command?: string,
): Promise<T> {
  const root = path.dirname(lock.folder);
  try {
    return await withLock(lock, async (folder, abandoned) => {
      for (const each of abandoned) recover(root, each);
      const transaction = new Transaction(root, folder, command);
      try {
        const result = await work(transaction);
        discard(folder);
        return result;
      } catch (error) {
        rollBack(root, folder, transaction.steps);
        throw error;
      }
    });
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw (
      explainFullDisk(error, "nothing was changed") ??
      new Problem(
        `Could not write the new files, and kept the old ones: ${error.message}`,
        "Close any program that has them open, check their permissions, then try again.",
      )
    );
  }
}

function recover(root: string, folder: string): void {
  const journal = readJournal(folder);
  if (!journal) return discard(folder);
  rollBack(root, folder, journal.steps);
  console.warn(
    `Warning: bivy ${journal.command} was stopped before it was done, so its changes are undone.\n`,
  );
}

function rollBack(root: string, folder: string, steps: JournalStep[]): void {
  try {
    for (const file of undo(root, folder, steps))
      console.warn(`Warning: A file that you have edited meanwhile is kept as ${relative(".", file)}.`);
  } catch (error) {
    throw new Problem(
      `Could not put the old files back: ${(error as Error).message}\nThey are safe in ${folder}`,
      "Close any program that has them open, check their permissions, then run the command again.",
    );
  }
  discard(folder);
}

export class Transaction {
  readonly steps: JournalStep[] = [];
  #root: string;
  #folder: string;
  /** With one, there is a journal. */
  #command?: string;
  #names = 0;

  constructor(root: string, folder: string, command?: string) {
    [this.#root, this.#folder, this.#command] = [root, folder, command];
  }

  apply({ write = new Map(), remove = [], executable = [] }: Changes): void {
    /** Of each file or new folder, the draft that becomes it. */
    const drafts = new Map<string, string>();
    const folders = new Map<string, string | undefined>();
    const steps = [...write].flatMap(
      ([name, content]) => this.#draft(name, content, executable.includes(name), drafts, folders) ?? [],
    );
    const removals = remove
      .filter((name) => !write.has(name) && exists(this.#at(name)))
      .map((file): JournalStep => ({ kind: "remove", file, backup: this.#newName() }));
    this.#record([...steps, ...removals]);

    for (const [place, draft] of drafts) move(this.#own(draft), place);
    for (const { file, backup } of removals)
      if (exists(this.#at(file))) move(this.#at(file), this.#own(backup!));
    pruneEmpty(
      removals.map(({ file }) => path.dirname(this.#at(file))),
      this.#root,
    );
  }

  /** Call this before another program, such as npm, changes these files. They are then put back with the rest. */
  preserve(...names: string[]): void {
    this.#record(names.map((file) => ({ kind: "preserve", file, backup: this.#copy(this.#at(file)) })));
  }

  #draft(
    name: string,
    content: Content,
    isExecutable: boolean,
    drafts: Map<string, string>,
    folders: Map<string, string | undefined>,
  ): JournalStep | undefined {
    const file = isFile(this.#at(name)) ? fs.realpathSync(this.#at(name)) : this.#at(name);
    if (hasContent(file, content)) return;
    // A new folder is drafted whole, and so arrives in one step.
    const parent = path.dirname(file);
    const isFirstInFolder = !folders.has(parent);
    if (isFirstInFolder) folders.set(parent, outermostMissing(parent));
    const made = folders.get(parent);
    const place = made ?? file;
    if (!drafts.has(place)) drafts.set(place, this.#newName());
    const draft = path.join(drafts.get(place)!, file.slice(place.length));
    if (made && isFirstInFolder) fs.mkdirSync(path.dirname(this.#own(draft)), { recursive: true });

    const backup = made ? undefined : this.#copy(file);
    // Without the flush, a power cut could leave an empty file in place of the user's.
    fs.writeFileSync(this.#own(draft), content, {
      flush: backup !== undefined || this.#command !== undefined,
    });
    if (isExecutable || backup) fs.chmodSync(this.#own(draft), isExecutable ? 0o755 : fs.statSync(file).mode);
    const hash = this.#command && shortHash([content]);
    const madeFolder = made && relative(this.#root, made);
    return { kind: "write", file: relative(this.#root, file), draft, backup, hash, madeFolder };
  }

  #copy(file: string): string | undefined {
    if (!isFile(file)) return;
    const backup = this.#newName();
    fs.writeFileSync(this.#own(backup), fs.readFileSync(file), { flush: this.#command !== undefined });
    fs.chmodSync(this.#own(backup), fs.statSync(file).mode);
    return backup;
  }

  #record(steps: JournalStep[]): void {
    for (const step of steps) this.steps.push(step);
    if (this.#command) writeJournal(this.#folder, { command: this.#command, steps: this.steps });
  }

  #newName(): string {
    // What a killed run leaves must not be committed.
    if (this.#names === 0) fs.writeFileSync(this.#own(".gitignore"), "*\n");
    return `${this.#names++}`;
  }

  #at = (name: string): string => path.resolve(this.#root, name);
  #own = (name: string): string => path.join(this.#folder, name);
}

function outermostMissing(folder: string): string | undefined {
  let missing: string | undefined;
  for (let up = folder; !exists(up) && up !== missing; up = path.dirname(up)) missing = up;
  return missing;
}
