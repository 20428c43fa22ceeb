// One editor's state, which outlives any one TypeScript process.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import type { FSWatcher } from "chokidar";
import type { CancellationToken, MessageConnection } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver-protocol";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isFile } from "../base/files.ts";
import { isInside } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { watchProject } from "../base/watch.ts";
import { isOwn } from "../check/check-project.ts";
import { loadCompiler } from "../check/compiler.ts";
import { notice, SEVERITY } from "./diagnostics.ts";
import type { Libraries } from "./libraries.ts";
import { FileSync } from "./file-sync.ts";
import { startTypeScript, type TypeScriptServer } from "./typescript-server.ts";
import { fileOf, readSource, type VirtualFile } from "./virtual-file.ts";

export interface TypeScriptClient {
  projectFiles(file: string): Promise<string[]>;
  ask<Answer>(method: string, params: object, token?: CancellationToken): Promise<Answer>;
  /** Runs `work` with the editor's documents and `files` rewritten. It must ask before it awaits anything else. */
  withVirtualFiles<Result>(
    files: string[],
    work: (virtuals: Map<string, VirtualFile>) => Promise<Result>,
  ): Promise<Result>;
}

/** A change to one of these can change what every import means. */
const SETTINGS = /(^|[\\/])([jt]sconfig[^\\/]*\.json|package(-lock)?\.json|pnpm-lock\.yaml|yarn\.lock)$/;
const EVENTS: Record<string, 1 | 2 | 3> = { add: 1, change: 2, unlink: 3, unlinkDir: 3 };
/** After this many crashes within the pause, TypeScript is left alone until that is over. */
const [CRASH_LIMIT, CRASH_PAUSE] = [3, 30_000];
const SLOW =
  "TypeScript has not answered for a while. If this goes on, reinstall it with npm install, and restart the editor.";

export class Session {
  readonly root: string;
  /** The editor has a TypeScript of its own, which answers for all that is not a template. */
  readonly isBesideTypeScript: boolean;
  /** By file. */
  readonly documents = new Map<string, TextDocument>();
  /** Called when findings may have changed with no edit. */
  onChange = (): void => {};
  #libraries: Libraries;
  #editor: MessageConnection;
  #capabilities: lsp.ClientCapabilities;
  #realRoot = "";
  #watcher?: FSWatcher;
  #watching?: Promise<unknown>;
  #started?: Promise<{ server: TypeScriptServer; fileSync: FileSync } | undefined>;
  #crashes: number[] = [];
  /** Why nothing can be answered for now. */
  #problem?: string;

  constructor(libraries: Libraries, editor: MessageConnection, params: lsp.InitializeParams) {
    const uri = params.workspaceFolders?.[0]?.uri ?? params.rootUri;
    this.root = uri && path.isAbsolute(fileOf(uri)) ? path.resolve(fileOf(uri)) : process.cwd();
    this.isBesideTypeScript = params.initializationOptions?.besideTypeScript === true;
    this.#libraries = libraries;
    this.#editor = editor;
    this.#capabilities = params.capabilities ?? {};
    // A folder that is no project may be a whole home directory.
    if (!["package.json", "tsconfig.json"].some((name) => isFile(path.join(this.root, name)))) return;
    this.#realRoot = fs.realpathSync(this.root);
    this.#watcher = watchProject(this.#realRoot).on(
      "all",
      (event, file) => void this.#noteChange(event, this.#inRoot(file)),
    );
    this.#watching = once(this.#watcher, "ready").catch(() => {});
  }

  /** Gives null if TypeScript cannot answer, and the user is then told why. After a crash it tries once more. */
  async run<Result>(
    work: (client: TypeScriptClient) => Promise<Result>,
    isRetry = false,
  ): Promise<Result | null> {
    const starting = (this.#started ??= this.#start());
    const { server, fileSync } = (await starting) ?? {};
    if (!server || !fileSync) {
      if (this.#started === starting) this.#started = undefined;
      return null;
    }
    const client: TypeScriptClient = {
      ask: (method, params, token) =>
        server.connection.sendRequest(method, params, token ?? this.#libraries.CancellationToken.None),
      projectFiles: (file) =>
        fileSync.withVirtualFiles(this.documents, [file], () => fileSync.projectFiles(file)),
      withVirtualFiles: (files, use) => fileSync.withVirtualFiles(this.documents, files, use),
    };
    try {
      const result = await server.whileAlive(work(client));
      if (this.#problem === SLOW) this.#problem = undefined;
      return result;
    } catch (error) {
      // A connection breaks a moment before its process is seen to end.
      const isAnswer =
        error instanceof this.#libraries.ResponseError && ![-32099, -32097].includes(error.code);
      const hasEnded =
        !isAnswer && (await Promise.race([server.ended, new Promise((later) => setTimeout(later, 500))]));
      if (!hasEnded) throw error;
      return isRetry ? null : this.run(work, true);
    }
  }

  /** The files with a template that might use the name at a position. */
  async filesUsing(
    { projectFiles }: TypeScriptClient,
    file: string,
    { line, character }: lsp.Position,
  ): Promise<string[]> {
    const text = (this.documents.get(file)?.getText() ?? readSource(file))?.split(/\r\n?|\n/)[line] ?? "";
    const word = [...text.matchAll(/[\p{ID_Continue}$]+/gu)].find(
      (each) => each.index + each[0].length >= character,
    )?.[0];
    if (!word) return [];
    await this.#watching;
    // Tests and plain JavaScript are often in no config, and a linked package is not watched.
    const watched = Object.entries(this.#watcher?.getWatched() ?? {}).flatMap(([folder, names]) =>
      names.map((name) => this.#inRoot(path.join(folder, name))),
    );
    return [...new Set([...watched, ...(await projectFiles(file))])].filter((each) => {
      const source = (isOwn(each) && readSource(each)) || "";
      return source.slice(source.indexOf("`"), source.lastIndexOf("`")).includes(word);
    });
  }

  /** The watcher follows no links, and the editor may have come through one. */
  #inRoot = (file: string): string => path.join(this.root, path.relative(this.#realRoot, file));

  noticesFor(file: string): lsp.Diagnostic[] {
    if (this.#problem) return [notice(this.#problem, SEVERITY.warning)];
    if (isInside(this.root, file) || this.isBesideTypeScript || (path.isAbsolute(file) && !isOwn(file)))
      return [];
    const remedy = path.isAbsolute(file) ? "Open its own folder in the editor." : "Save it there.";
    const message = `This file is outside the project in ${this.root}, so Bivy may not understand its templates. ${remedy}`;
    return [notice(message, SEVERITY.information)];
  }

  async stop(): Promise<void> {
    const started = this.#started;
    this.#started = undefined;
    (await started)?.server.stop();
  }

  async #start(): Promise<{ server: TypeScriptServer; fileSync: FileSync } | undefined> {
    this.#crashes = this.#crashes.filter((time) => time > Date.now() - CRASH_PAUSE);
    if (this.#crashes.length >= CRASH_LIMIT) return undefined;
    try {
      const server = await startTypeScript(
        this.#libraries,
        await loadCompiler(this.root),
        this.root,
        this.#capabilities,
        () => this.#showProblem(SLOW),
      );
      const [started, fileSync] = [this.#started, new FileSync(server, this.#libraries)];
      void server.ended.then((how) => {
        if (this.#started !== started) return;
        this.#started = undefined;
        this.#noteCrash(how);
        this.onChange();
      });
      server.connection.onNotification(
        "textDocument/publishDiagnostics",
        (params: lsp.PublishDiagnosticsParams) => {
          // These are about a config, whose places are lost if we have added to it.
          const { range } = notice("", SEVERITY.error);
          const diagnostics = params.diagnostics.map((each) =>
            fileSync.isShown(fileOf(params.uri)) ? { ...each, range } : each,
          );
          if (!this.isBesideTypeScript)
            void this.#editor.sendNotification("textDocument/publishDiagnostics", {
              uri: params.uri,
              diagnostics,
            });
        },
      );
      this.#problem = undefined;
      return { server, fileSync };
    } catch (error) {
      if (error instanceof Problem) this.#showProblem(error.message.replace("\n", " "));
      else this.#noteCrash((error as Error).message);
      return undefined;
    }
  }

  #noteCrash(how: string): void {
    const isOften = this.#crashes.push(Date.now()) >= CRASH_LIMIT;
    const next = isOften
      ? "Bivy waits half a minute before it tries again. If this goes on, reinstall it: npm install"
      : "Bivy starts it again.";
    this.#showProblem(`TypeScript has stopped (${how}). ${next}`);
  }

  #showProblem(message: string): void {
    if (message !== this.#problem)
      void this.#editor.sendNotification("window/showMessage", { type: 1, message });
    this.#problem = message;
  }

  async #noteChange(event: string, file: string): Promise<void> {
    if (SETTINGS.test(file)) {
      this.#crashes = [];
      await this.stop();
    } else if (EVENTS[event] && (event === "unlinkDir" || /\.([cm]?[jt]sx?|json)$/.test(file))) {
      (await this.#started)?.fileSync.noteChange(file, EVENTS[event]);
    } else return;
    this.onChange();
  }
}
