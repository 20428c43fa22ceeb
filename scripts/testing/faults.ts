// Kills and failures at each step of a change to files, within this process, where hundreds of them take a second.
import fs from "node:fs";
import path from "node:path";
import { emptyFolder, snapshot } from "./scratch.ts";

const CHANGES = ["mkdir", "writeFile", "copyFile", "chmod", "rename", "unlink", "rmdir", "rm"].map(
  (name) => `${name}Sync`,
);

/** Runs `work`, and calls `before` ahead of each change that it makes to a file. */
async function observing(
  work: () => unknown,
  before: (name: string, args: unknown[]) => void,
): Promise<void> {
  const originals = Object.fromEntries(CHANGES.map((name) => [name, fs[name]]));
  let isInside = false;
  for (const name of CHANGES) {
    fs[name] = (...args) => {
      if (isInside) return originals[name](...args);
      isInside = true;
      try {
        before(name, args);
        return originals[name](...args);
      } finally {
        isInside = false;
      }
    };
  }
  try {
    await work();
  } finally {
    Object.assign(fs, originals);
    // Node's own `rmSync` keeps the functions that it found when it was first called.
    isInside = true;
  }
}

/** Copies of `root` as a kill would leave it: before each change that `work` makes, and in the middle of each write. */
export async function statesAfterKills(root: string, work: () => unknown): Promise<string[]> {
  const [parent, states] = [emptyFolder(), [] as string[]];
  const copy = (): string => {
    states.push(path.join(parent, `${states.length}`));
    fs.cpSync(root, states.at(-1)!, { recursive: true, verbatimSymlinks: true });
    return states.at(-1)!;
  };
  await observing(work, (name, [file]) => {
    copy();
    if (name === "writeFileSync") fs.writeFileSync(`${file}`.replace(root, copy()), "{");
  });
  return states;
}

/** Runs `work` with its `nth` change failing. Gives the error, and whether there were that many changes. */
export async function failingAt(nth: number, code: string, work: () => unknown) {
  let count = 0;
  const error = await observing(work, (syscall) => {
    if (++count === nth) throw Object.assign(new Error(code), { code, syscall });
  }).catch((thrown) => thrown);
  return { error, hasFailed: count >= nth };
}

/** Like `snapshot`, and with each folder too. */
export function tree(root: string): Record<string, string> {
  const names = fs.readdirSync(root, { recursive: true, encoding: "utf8" });
  return { ...Object.fromEntries(names.map((name) => [name.replaceAll("\\", "/"), "/"])), ...snapshot(root) };
}
