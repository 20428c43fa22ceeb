// A lock between processes. Each makes a folder under a name of its own, and holds the lock if it then sees no other
// that is in use. As no name is ever used twice, clearing a dead process's folder cannot take the lock from a live one.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { shortHash, stat } from "../files.ts";
import { codeOf, pruneEmpty } from "./moves.ts";
import { deferringSignals } from "./signals.ts";

export interface Lock {
  folder: string;
  /** In milliseconds. An older claim was left by a run that is gone, even if its process number is in use again. */
  longestHold: number;
}

const NOTICE_DELAY = 3000;
const ownClaims = new Set<string>();

/** Containers that share a folder cannot see each other's processes. */
const thisHost = (): string => shortHash([os.hostname()]);

/**
 * Runs `work` while no other process does so under the same lock. Ctrl+C waits until it is done. `work` gets a folder of
 * its own, and those that killed runs have left. It removes all of them, or they stay for the next run.
 */
export async function withLock<T>(
  lock: Lock,
  work: (own: string, abandoned: string[]) => T | Promise<T>,
): Promise<T> {
  const { own, abandoned } = await acquire(lock);
  return deferringSignals(async () => {
    try {
      return await work(own, abandoned);
    } finally {
      release(own);
    }
  });
}

async function acquire(lock: Lock): Promise<{ own: string; abandoned: string[] }> {
  for (let noticeAt = Date.now() + NOTICE_DELAY; ; await sleep(10 + Math.random() * 40)) {
    const own = path.join(lock.folder, `${process.pid}-${thisHost()}-${randomUUID().slice(0, 8)}`);
    try {
      fs.mkdirSync(own, { recursive: true });
    } catch (error) {
      if (codeOf(error) === "ENOENT" && stat(path.dirname(lock.folder))) continue; // Its last holder has just tidied up.
      throw error;
    }
    ownClaims.add(own);
    const others = claimsOn(lock).filter((claim) => claim !== own);
    const holder = others.find((claim) => isHeld(claim, lock));
    if (!holder) return { own, abandoned: others };
    release(own);
    if (Date.now() < noticeAt) continue;
    console.error(`Waiting for process ${parseInt(path.basename(holder))}, which is writing these files…`);
    noticeAt = Infinity;
  }
}

function release(own: string): void {
  ownClaims.delete(own);
  pruneEmpty([own], path.join(own, "../.."));
}

export function claimsOn({ folder }: Lock): string[] {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

export function isHeld(claim: string, { longestHold }: Lock): boolean {
  if (ownClaims.has(claim)) return true;
  const [, pid, host] = /^(\d+)-(\w{8})-\w{8}$/.exec(path.basename(claim)) ?? [];
  const age = Date.now() - (stat(claim)?.mtimeMs ?? 0);
  if (!pid || age > longestHold) return false;
  if (host !== thisHost()) return true;
  if (Number(pid) === process.pid || age > os.uptime() * 1000) return false;
  try {
    return process.kill(Number(pid), 0); // Signal 0 only asks whether the process exists.
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
