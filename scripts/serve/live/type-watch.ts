// Runs `typecheck --watch` beside the server. In a process of its own, it cannot hold up a page.
import { fork } from "node:child_process";
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { installedFolder } from "../../base/installed.ts";
import { HOME } from "../../base/paths.ts";
import { readJson } from "../../bootstrap/npm.js";
import { locateCompiler } from "../../check/compiler.ts";
import { countOf } from "../../check/report.ts";
import type { Manifest } from "../../project/project.ts";

/** The first page loads before the compiler starts. */
const START_DELAY = 1500;

export class TypeWatch {
  /** In tsc's form. */
  findings: string[] = [];
  readonly #root: string;
  readonly #onChange: () => void;
  #hasStarted = false;
  #hasAdvised = false;

  constructor(root: string, onChange: () => void) {
    this.#root = root;
    this.#onChange = onChange;
  }

  /** TypeScript and its config may arrive while the server runs. */
  startIfPossible(): void {
    if (this.#hasStarted || !isFile(path.join(this.#root, "tsconfig.json"))) return;
    this.#hasStarted = Boolean(locateCompiler(this.#root));
    if (this.#hasStarted) setTimeout(() => this.#start(), START_DELAY);
    else if (!this.#hasAdvised) console.log(`\nTo see type errors as you work: ${this.#installCommand()}`);
    this.#hasAdvised = true;
  }

  /** A new project lists TypeScript, and only its first install has left that out. */
  #installCommand(): string {
    const isListed = readJson<Manifest>(this.#root, "package.json")?.devDependencies?.typescript;
    const isLeftOut = isListed && !installedFolder("typescript", this.#root);
    return isLeftOut ? "npm install" : "npm install --save-dev typescript@7";
  }

  #start(): void {
    const onEnd = (): void => {
      console.warn("Types are no longer being checked. To see why, run: npm run typecheck");
      this.findings = [];
      this.#onChange();
    };
    fork(path.join(HOME, "scripts/bivy.js"), ["typecheck", "--watch"], {
      cwd: this.#root,
      env: { ...process.env, BIVY_IN_BACKGROUND: "1" },
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    })
      .on("message", (findings: string[]) => this.#take(findings))
      .on("error", onEnd)
      .on("exit", onEnd);
  }

  #take(findings: string[]): void {
    if (findings.join() === this.findings.join()) return;
    console.log(["", ...findings, countOf(findings)].join("\n"));
    this.findings = findings;
    this.#onChange();
  }
}
