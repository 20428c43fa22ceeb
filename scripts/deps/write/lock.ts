import fs from "node:fs";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { stat } from "../../base/files.ts";

/** Writing takes moments, so an older lock was left by a run that is gone, even if its number is in use again. */
const LONGEST_HOLD = 60_000;

/** Runs `work` while no other process does so under the same lock. Ctrl+C waits until it is done. */
export async function withLock(file: string, work: () => void): Promise<void> {
  while (!take(file)) await sleep(25);
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  let caught: NodeJS.Signals | undefined;
  const defer = (signal: NodeJS.Signals): void => void (caught = signal);
  for (const signal of signals) process.on(signal, defer);
  try {
    work();
  } finally {
    fs.rmSync(file, { force: true });
    // A signal that came in the meantime reaches `defer` only between a timer and an immediate.
    await sleep(0);
    await setImmediate();
    for (const signal of signals) process.off(signal, defer);
    if (caught) process.kill(process.pid, caught);
  }
}

function take(file: string): boolean {
  try {
    fs.writeFileSync(file, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    if (isAbandoned(file)) fs.rmSync(file, { force: true });
    return false;
  }
}

function isAbandoned(file: string): boolean {
  const age = Date.now() - (stat(file)?.mtimeMs ?? Date.now());
  try {
    const holder = Number(fs.readFileSync(file, "utf8"));
    if (!holder) return age > 1000;
    process.kill(holder, 0); // Signal 0 only asks whether the process exists.
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return true;
  }
  return age > LONGEST_HOLD;
}
