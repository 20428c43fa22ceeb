// typecheck --watch. It prints as tsc does, which is what editors' problem matchers read.
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { isInNodeModules, isInside } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { watchProject } from "../base/watch.ts";
import type { CheckResult } from "./check-project.ts";
import { countOf, inTscForm } from "./report.ts";
import { findFaults } from "./typecheck.ts";

/** Saves come in bursts, and a page under `npm start` goes first. */
const SETTLE_TIME = 200;

const CODE = /\.[cm]?[jt]sx?$/;
/** Configs, data that is imported, and the lock files that an install writes. */
const SETTINGS = /\.json$|lock(\.yaml)?$/;

const say = (text: string): void => console.log(`${new Date().toTimeString().slice(0, 8)} - ${text}`);

/** Started by `npm start`, it prints nothing, and sends each round's findings there. */
export async function watchTypes(folder: string): Promise<void> {
  const root = fs.realpathSync(folder);
  const isBackground = Boolean(process.send && process.env.BIVY_IN_BACKGROUND);
  if (isBackground) yieldToServer();

  /** By config. One that holds no changed file is not checked again. */
  const known = new Map<string, CheckResult>();
  const changes = new Set<string>();
  let hasOtherFiles = false;
  let settling: NodeJS.Timeout | undefined;

  async function check(isFirst: boolean): Promise<void> {
    for (const [config, { files }] of known)
      if (hasOtherFiles || files.some((file) => changes.has(file))) known.delete(config);
    changes.clear();
    hasOtherFiles = false;
    if (!isBackground)
      say(
        isFirst
          ? "Starting compilation in watch mode..."
          : "File change detected. Starting incremental compilation...",
      );
    const findings = await findFaults(root, known).catch((error: Error) => {
      if (isFirst && error instanceof Problem) throw error;
      return [{ file: `${root}/tsconfig.json`, message: error.message.replaceAll("\n", " ") }];
    });
    const entries = inTscForm(findings, root);
    if (isBackground) process.send!(entries);
    else {
      for (const entry of entries) console.log(entry);
      say(`${countOf(entries)} Watching for file changes.\n`);
    }
    const isLinked = (file: string): boolean => !isInside(root, file) && !isInNodeModules(file);
    watcher.add([...known.values()].flatMap(({ files }) => files.filter(isLinked)));
  }

  const watcher = watchProject(root);
  let queue = once(watcher, "ready")
    .catch(() => {})
    .then(() => check(true));
  watcher.on("all", (event, file) => {
    if (!CODE.test(file) && !SETTINGS.test(file)) return;
    changes.add(file);
    hasOtherFiles ||= event !== "change" || SETTINGS.test(file);
    clearTimeout(settling);
    settling = setTimeout(() => {
      queue = queue.then(() => (changes.size > 0 ? check(false) : undefined)).catch(() => {});
    }, SETTLE_TIME);
  });
  await queue.catch(async (error) => {
    await watcher.close();
    throw error;
  });
}

/** The compiler's process inherits the low priority. */
function yieldToServer(): void {
  process.on("disconnect", () => process.exit());
  try {
    os.setPriority(os.constants.priority.PRIORITY_LOW);
  } catch {
    // Some sandboxes forbid it.
  }
}
