// copy-deps --watch: keeps vendor/, the pages and the fragments current, beside the site's own server.
import { describeFailure } from "../base/problem.ts";
import { copyDeps, type Outcome } from "../deps/copy-deps.ts";
import { printSummary } from "../deps/summary.ts";
import { loadProject } from "../project/project.ts";
import { Watcher } from "./live/watcher.ts";

/** A server hands out the sources by itself, so nothing waits for this. */
const PAUSE = 50;

export async function watchDeps(
  folder: string,
  { force, mode }: { force?: boolean; mode?: string },
): Promise<void> {
  const project = loadProject(folder, mode);
  let outcome: Outcome | undefined;
  let problem: string | undefined;
  let waiting: NodeJS.Timeout | undefined;

  async function run(): Promise<void> {
    try {
      const next = await copyDeps(project.root, { force: force && !outcome, mode });
      printSummary(next, outcome);
      if (problem && outcome) console.log("\nThe project is sound again.");
      [outcome, problem] = [next, undefined];
      watcher.addLinked(Object.keys(next.stamps));
    } catch (error) {
      const message = describeFailure(error);
      if (message !== problem) console.error(`\n${message}`);
      problem = message;
    }
  }

  const watcher = new Watcher(project, () => {
    clearTimeout(waiting);
    waiting = setTimeout(() => (queue = queue.then(run)), PAUSE);
  });
  let queue = run().then(() => console.log("\nWatching for changes. Press Ctrl+C to stop."));
}
