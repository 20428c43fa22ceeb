// On Windows, a virus scanner, an indexer or a watcher that holds a file keeps it, and its folder, from being renamed.
import fs from "node:fs";

const HELD = ["EPERM", "EBUSY", "EACCES"];
/** In milliseconds; about five seconds in all. */
const PAUSES = [10, 20, 50, 100, 200, 400, 700, 1000, 1000, 1500];

/** `fs.renameSync`, which waits for another program to let go. */
export function rename(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code!)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  fs.renameSync(from, to);
}

/** Removes a scratch folder. One that is still held is left, as that is no reason to fail finished work. */
export function discard(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    console.warn(`Warning: Could not remove ${folder}\nNothing needs it, so delete it when you can.`);
  }
}
