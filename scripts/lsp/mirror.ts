// Keeps TypeScript's server supplied with the rewritten form of each file that matters.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Snapshot } from "typescript/async";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { findTemplates, type Outline } from "../check/find-templates.ts";
import { recognizeHtm, type Renderer } from "../check/recognize-htm.ts";
import { rewriteFile, type Rewritten } from "../check/rewrite-file.ts";
import { jsxTypesFileFor, readJsxTypes } from "../check/tsx/write-file.ts";
import { configsFor } from "./configs.ts";
import type { Libraries } from "./libraries.ts";
import type { TypeScriptServer } from "./typescript-server.ts";

/** One state of a file. It is never changed, so an answer is mapped by the state that was asked about. */
export interface View extends Rewritten {
  source: TextDocument;
  /** What TypeScript has in its place. */
  shown: TextDocument;
  outline?: Outline;
  renderers: (Renderer | undefined)[];
}

/** Editors and TypeScript spell one URI in different ways. A document with no file keeps its URI. */
export function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri).replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
  } catch {
    return uri;
  }
}

export class Mirror {
  /** By file. */
  #views = new Map<string, View>();
  #server: TypeScriptServer;
  #documents: Libraries["TextDocument"];
  /** All that is open in TypeScript's server, by file: views, configs and types. */
  #shown = new Map<string, TextDocument>();
  #configs = new Set<string>();
  /** What each file's tags were last recognised from. */
  #recognized = new Map<string, string>();
  #queue: Promise<unknown> = Promise.resolve();
  #version = 0;

  constructor(server: TypeScriptServer, { TextDocument }: Libraries) {
    this.#server = server;
    this.#documents = TextDocument;
  }

  /** Runs `work` once TypeScript has the editor's documents and `files`, which are read from disk if they are closed. */
  withViews<Result>(
    open: Map<string, TextDocument>,
    files: string[],
    work: (views: Map<string, View>) => Promise<Result>,
  ): Promise<Result> {
    const closed = files.filter((file) => !open.has(file));
    const ready = this.#queue.then(() => this.#sync(new Map(open), closed));
    const done = ready.then(() => work(new Map(this.#views)));
    // The next turn takes the closed files away again.
    this.#queue = (closed.length > 0 ? done : ready).catch(() => {});
    return done;
  }

  /** The files of all projects that TypeScript has loaded, `file`'s among them. */
  async projectFiles(file: string): Promise<string[]> {
    return this.#withSnapshot(file, async (snapshot) => {
      const names = await Promise.all(
        snapshot.getProjects().map(({ program }) => program.getSourceFileNames()),
      );
      return names.flat().map((name) => fileOf(pathToFileURL(name).href));
    });
  }

  /** A tag may be declared in any file. */
  noteChange(file: string, type: 1 | 2 | 3): void {
    this.#recognized.clear();
    this.#notify("workspace/didChangeWatchedFiles", { changes: [{ uri: pathToFileURL(file).href, type }] });
  }

  isShown = (file: string): boolean => this.#shown.has(file);

  async #sync(wanted: Map<string, TextDocument>, closed: string[]): Promise<void> {
    for (const file of closed) {
      const text = readSource(file);
      if (text !== undefined) wanted.set(file, this.#documents.create(pathToFileURL(file).href, "", 0, text));
    }
    for (const file of this.#views.keys()) if (!wanted.has(file)) this.#close(file);
    for (const [file, source] of wanted)
      if (this.#views.get(file)?.source !== source || !this.#recognized.has(file))
        await this.#update(file, source);
  }

  async #update(file: string, source: TextDocument): Promise<void> {
    const { api } = this.#server;
    if (path.isAbsolute(file) && !this.#views.has(file))
      for (const [config, text] of await configsFor(api, file, this.#configs))
        this.#show(config, "json", text);
    const outline = await this.#outline(file, source.getText());
    const tagsOf = (each?: Outline): string[] =>
      each?.templates.map(({ tag }) => each.source.slice(tag.start, tag.end)) ?? [];
    const [before, tags] = [this.#views.get(file), tagsOf(outline)];
    const basis = JSON.stringify([tags, outline?.imports]);
    if (before && this.#recognized.get(file) === basis)
      return void this.#rewrite(file, source, outline, before.renderers);

    // TypeScript can only say what the tags are once it has the text, so that starts as a guess.
    const known = new Map(tagsOf(before?.outline).map((tag, index) => [tag, before!.renderers[index]]));
    const guess = tags.map((tag) =>
      known.has(tag) ? known.get(tag) : tag === "html" ? "preact" : undefined,
    );
    const { tsx } = this.#rewrite(file, source, outline, guess);
    this.#recognized.set(file, basis);
    if (!outline?.templates.length) return;
    const positions = outline.templates.map(({ tag }) => tsx?.toGenerated(tag.end - 1) ?? tag.end - 1);
    const renderers = await this.#withSnapshot(file, async (snapshot) => {
      const project = await snapshot.getDefaultProjectForFile(file);
      return project ? recognizeHtm(project.checker, file, positions) : guess;
    });
    if (renderers.some((each, index) => each !== guess[index]))
      this.#rewrite(file, source, outline, renderers);
  }

  async #withSnapshot<Result>(file: string, use: (snapshot: Snapshot) => Promise<Result>): Promise<Result> {
    // The API has a pipe of its own, and would overtake what has been sent on this one.
    const uri = this.#shown.get(file)?.uri ?? pathToFileURL(file).href;
    await this.#server.connection.sendRequest("custom/projectInfo", { textDocument: { uri } });
    const snapshot = await this.#server.api.getCurrentLanguageServerSnapshot();
    return use(snapshot).finally(() => snapshot.dispose());
  }

  async #outline(file: string, text: string): Promise<Outline | undefined> {
    if (!text.includes("`") || !path.isAbsolute(file)) return undefined;
    // The parser would drop a byte-order mark, and move every position.
    const parsed = await this.#server.api.createSourceFile(file, text.replace(/^\uFEFF/, " "));
    const outline = findTemplates(this.#server.compiler.syntax, parsed.sourceFile);
    // The answer that is waited for goes first.
    setTimeout(() => parsed.dispose().catch(() => {}), 200);
    return outline;
  }

  #rewrite(
    file: string,
    source: TextDocument,
    outline: Outline | undefined,
    renderers: View["renderers"],
  ): View {
    const rewritten: Rewritten = outline
      ? rewriteFile(file, outline, renderers)
      : { faults: [], warnings: [], trees: new Map() };
    const { tsx } = rewritten;
    // The language that a file is opened as decides how it is parsed, whatever its extension.
    const isScript = path.isAbsolute(file) ? /\.[cm]?jsx?$/.test(file) : source.languageId.startsWith("java");
    const language = `${isScript ? "java" : "type"}script${tsx || file.endsWith("x") ? "react" : ""}`;
    const types = tsx && !this.#views.get(file)?.tsx && jsxTypesFileFor(file);
    if (types && !this.#shown.has(types)) this.#show(types, "typescript", readJsxTypes());
    const shown = this.#show(file, language, tsx?.text ?? source.getText(), source.uri);
    const view = { ...rewritten, source, shown, outline, renderers };
    this.#views.set(file, view);
    return view;
  }

  #show(file: string, languageId: string, text: string, uri = pathToFileURL(file).href): TextDocument {
    const before = this.#shown.get(file);
    if (before?.languageId === languageId && before.getText() === text) return before;
    const version = ++this.#version;
    if (before?.languageId === languageId) {
      this.#notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
    } else {
      if (before) this.#notify("textDocument/didClose", { textDocument: { uri } });
      this.#notify("textDocument/didOpen", { textDocument: { uri, languageId, version, text } });
    }
    this.#shown.set(file, this.#documents.create(uri, languageId, version, text));
    return this.#shown.get(file)!;
  }

  #close(file: string): void {
    this.#notify("textDocument/didClose", { textDocument: { uri: this.#shown.get(file)!.uri } });
    for (const each of [this.#views, this.#shown, this.#recognized]) each.delete(file);
  }

  #notify(method: string, params: object): void {
    try {
      this.#server.connection.sendNotification(method, params).catch(() => {});
    } catch {
      // It has ended, which is reported elsewhere.
    }
  }
}

export function readSource(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  } catch {
    return undefined;
  }
}
