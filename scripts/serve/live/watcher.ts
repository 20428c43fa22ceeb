// Tells which of the project's files were saved, once each save is complete.
import path from "node:path";
import type { FSWatcher } from "chokidar";
import { stat } from "../../base/files.ts";
import { isInNodeModules, isInside, relative } from "../../base/paths.ts";
import { stampOf } from "../../base/stamps.ts";
import { watchProject } from "../../base/watch.ts";
import type { Project } from "../../project/project.ts";

/** An editor's save can be several writes. */
const SETTLE_TIME = 1;
/** Editors empty a file, or move it away, before they write it. */
const WAIT_FOR_TEXT = 60;
/** The watcher holds back an event that comes within 50 ms of another for the same file. */
const RECHECK_DELAYS = [20, 100];
/** What was saved while the watcher was starting gave no event. The first page loads before that is looked for. */
const CATCH_UP_DELAY = 1000;

export class Watcher {
  readonly #served: string;
  readonly #onSaved: (files: string[]) => void;
  readonly #watcher: FSWatcher;
  readonly #linked = new Set<string>();
  readonly #saved = new Set<string>();
  /** Each file as it was when it was last noticed. */
  readonly #stamps = new Map<string, string>();
  #settling?: NodeJS.Timeout;

  constructor({ root, web }: Project, onSaved: (files: string[]) => void) {
    this.#served = web.folder;
    this.#onSaved = onSaved;
    this.#watcher = watchProject(root, (file) => {
      // The rest of a server's project is large, and its logs change with every request.
      const isNear = isInside(web.folder, file) || isInside(file, web.folder);
      return (
        isNear ||
        this.#linked.has(file) ||
        /^(package(-lock)?|[jt]sconfig(\.[^/]+)?)\.json$/.test(relative(root, file))
      );
    });
    this.#watcher.on("ready", () => setTimeout(onSaved, CATCH_UP_DELAY, []));
    this.#watcher.on("all", (_, file) => this.#notice(file));
  }

  /** A `file:` dependency lies outside the web root, and is edited like the rest of it. */
  addLinked(inputs: string[]): void {
    const isLinked = (file: string): boolean => !isInNodeModules(file) && !isInside(this.#served, file);
    for (const file of inputs.filter((each) => isLinked(each) && !this.#linked.has(each))) {
      if (!stampOf(file) || !path.extname(file)) continue;
      this.#linked.add(file);
      this.#watcher.add(file);
    }
  }

  #notice(file: string): void {
    this.#saved.add(file);
    this.#stamps.set(file, stampOf(file));
    clearTimeout(this.#settling);
    this.#settling = setTimeout(
      () => {
        const files = [...this.#saved];
        this.#saved.clear();
        this.#onSaved(files);
      },
      stat(file)?.size ? SETTLE_TIME : WAIT_FOR_TEXT,
    );
    for (const wait of RECHECK_DELAYS)
      setTimeout(() => stampOf(file) !== this.#stamps.get(file) && this.#notice(file), wait);
  }
}
