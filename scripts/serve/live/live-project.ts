// Keeps vendor/ in step with the project while the server runs, and works out what open pages must do.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { isInside, relative } from "../../base/paths.ts";
import { describeFailure } from "../../base/problem.ts";
import type { Update } from "../../browser/live/live.ts";
import { copyDeps, type Outcome } from "../../deps/copy-deps.ts";
import { developmentBuild } from "../../deps/development.ts";
import { printSummary } from "../../deps/summary.ts";
import { loadProject, type Project } from "../../project/project.ts";
import type { Settings } from "../../project/settings.ts";
import { DevSite } from "../dev-site.ts";
import type { ReloadReason } from "../hot/plan.ts";
import { HotSession } from "../hot/session.ts";
import { Served } from "./served.ts";
import { TypeWatch } from "./type-watch.ts";
import { Watcher } from "./watcher.ts";

/** After a swap, pages get their modules before the whole project is scanned again. */
const SYNC_DELAY = 250;

export class LiveProject {
  problem?: string;
  /** Only a project that imports Preact has this. */
  hot?: HotSession;
  readonly site: DevSite;
  readonly served: Served = new Served();
  readonly listeners: Set<(update: Update) => unknown> = new Set();

  readonly #watcher: Watcher;
  readonly #types?: TypeWatch;
  /** The last run of copy-deps that succeeded. */
  #outcome?: Outcome;
  #refusal?: string;
  #version: string = randomUUID();
  /** Counts the saves that were swapped in. */
  #step = 0;
  #styles: Update["styles"] = {};
  #queue: Promise<void> = Promise.resolve();
  #lastSync = 0;
  #delayedSync?: NodeJS.Timeout;

  constructor(project: Project, checksTypes: boolean) {
    this.site = new DevSite(project);
    this.#watcher = new Watcher(project, (files) => this.#onSaved(files));
    if (checksTypes) this.#types = new TypeWatch(project.root, () => this.#broadcast());
  }

  get settings(): Settings {
    return this.site.project.settings;
  }

  /** All that a page needs to catch up, whatever it has missed. */
  get update(): Update {
    return {
      version: this.#version,
      step: this.#step,
      problem: this.problem,
      refusal: this.#refusal,
      styles: this.#styles,
      ...this.hot?.update,
      findings: this.#types?.findings,
    };
  }

  /** A page has asked for a module that is not served. A browser tells its scripts nothing of the reason. */
  noteRefused(file: string): void {
    if (!this.site.isScanned(file)) return;
    const [name, real] = [relative(this.site.root, file), fs.realpathSync.native(file)];
    const refusal = isInside(fs.realpathSync.native(this.site.web.folder), real)
      ? `${name} is not served, since a name in its path starts with a dot.\nMove it to a folder with a plain name.`
      : `${name} is not served, since a link leads it outside the project.\nMove the files into the project, or make their folder a package and import that by name.`;
    if (this.#refusal) return;
    console.error(`\n${(this.#refusal = refusal)}`);
    this.#broadcast();
  }

  /** Waits for work under way. After a pause it also looks for what no watcher sees, such as a deleted vendor/. */
  ready(): Promise<void> {
    const isDue = Date.now() - this.#lastSync > 1000 || this.problem || this.#delayedSync;
    return isDue ? this.sync() : this.#queue;
  }

  sync(): Promise<void> {
    clearTimeout(this.#delayedSync);
    this.#delayedSync = undefined;
    return (this.#queue = this.#queue.then(() => this.#syncNow()));
  }

  #onSaved(files: string[]): void {
    const used = files.filter((file) => this.served.hasChanged(file));
    const isPlain = (file: string): unknown => this.#isSheet(file) || this.hot?.isPlainEdit(file);
    if (this.problem || used.length === 0 || !used.every(isPlain)) return void this.sync();
    this.#applyChanges(this.served.take(used));
    this.#broadcast();
    clearTimeout(this.#delayedSync);
    this.#delayedSync = setTimeout(() => this.sync(), SYNC_DELAY);
  }

  async #syncNow(): Promise<void> {
    const before = JSON.stringify(this.update);
    const isFirst = !this.site.build;
    await this.#vendor();
    this.#lastSync = Date.now();
    this.#types?.startIfPossible();
    // Saves wait until the project is sound again, and pages keep their state until then.
    if (!this.problem) {
      // What was saved while copy-deps ran is left to the run that its own event starts.
      const changed = this.served.take(this.served.touched().filter((file) => !this.site.isScanStale(file)));
      const haveMoved = this.served.takeMovedPackages(this.site.build!);
      if (isFirst) this.#reload();
      else if (haveMoved || Boolean(this.hot) !== this.#usesPreact())
        this.#reload("the packages have changed");
      else if (changed.length > 0) this.#applyChanges(changed);
    }
    if (JSON.stringify(this.update) !== before) this.#broadcast();
  }

  #applyChanges(changed: string[]): void {
    const step = ++this.#step;
    const others = changed.filter((file) => !this.#isSheet(file));
    for (const file of changed.filter((each) => !others.includes(each)))
      this.#styles[this.site.urlOf(file)] = step;
    if (others.length === 0) return;

    const unknown = others.find((file) => !this.hot?.has(file));
    const refusal: ReloadReason | undefined = unknown
      ? { file: unknown, reason: "has changed, and cannot be swapped where it is used" }
      : this.hot!.save(others, step);
    if (!refusal) return;
    const { file, line, reason } = refusal;
    const place = relative(this.site.root, file) + (line ? `:${line}` : "");
    this.#reload(`${place} ${this.hot ? reason : "has changed"}`);
  }

  #reload(reason?: string): void {
    if (reason && this.listeners.size > 0) console.log(`Reloading: ${reason}.`);
    this.#version = randomUUID();
    this.#styles = {};
    this.#refusal = undefined;
    this.served.forgetFiles();
    this.hot = this.#usesPreact() ? new HotSession(this.site, (file) => this.served.note(file)) : undefined;
  }

  #isSheet(file: string): boolean {
    return file.endsWith(".css") && !this.site.isImportedAsValue(file);
  }

  #usesPreact(): boolean {
    return Boolean(this.site.vendoredUrl("preact"));
  }

  #broadcast(): void {
    const { update } = this;
    for (const tell of this.listeners) tell(update);
  }

  async #vendor(): Promise<void> {
    const { site } = this;
    try {
      site.project = loadProject(site.root, site.project.mode);
      // With no mode, so that what is on disk stays fit to deploy.
      const outcome = await copyDeps(site.root);
      printSummary(outcome, this.#outcome);
      this.#outcome = outcome;
      site.build = await developmentBuild(outcome, site.project.mode, site.build);
      this.problem = undefined;
      this.#watcher.addLinked(Object.keys({ ...outcome.stamps, ...site.build.stamps }));
    } catch (error) {
      const problem = describeFailure(error);
      if (problem !== this.problem) console.error(`\n${problem}`);
      this.problem = problem;
    }
  }
}
