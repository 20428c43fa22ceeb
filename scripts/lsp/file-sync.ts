// Keeps TypeScript's server supplied with the rewritten form of each file that matters.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Snapshot } from "typescript/async";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { findTemplates, type Outline } from "../check/find-templates.ts";
import { recognizeHtm } from "../check/recognize-htm.ts";
import { rewriteFile, type RewrittenFile } from "../check/rewrite-file.ts";
import { jsxTypesFileFor, readJsxTypes } from "../check/tsx/write-file.ts";
import { configsFor } from "./configs.ts";
import type { Libraries } from "./libraries.ts";
import type { TypeScriptServer } from "./typescript-server.ts";
import { fileOf, languageOf, readSource, tagsOf, type VirtualFile } from "./virtual-file.ts";

type Draft = Pick<VirtualFile, "source" | "outline" | "renderers"> & { file: string; isGuess?: boolean };

export class FileSync {
  /** By file. */
  #virtuals = new Map<string, VirtualFile>();
  #server: TypeScriptServer;
  #documents: Libraries["TextDocument"];
  /** All that is open in TypeScript's server, by file: virtual files, configs and types. */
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
  withVirtualFiles<Result>(
    open: Map<string, TextDocument>,
    files: string[],
    work: (virtuals: Map<string, VirtualFile>) => Promise<Result>,
  ): Promise<Result> {
    const closed = files.filter((file) => !open.has(file));
    const ready = this.#queue.then(() => this.#sync(new Map(open), closed));
    const done = ready.then(() => work(new Map(this.#virtuals)));
    // The next turn takes the closed files away again.
    this.#queue = (closed.length > 0 ? done : ready).catch(() => {});
    return done;
  }

  /** The files of all projects that TypeScript has loaded, `file`'s among them. */
  async projectFiles(file: string): Promise<string[]> {
    return this.#withSnapshot([file], async (snapshot) => {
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
    for (const file of this.#virtuals.keys()) if (!wanted.has(file)) this.#close(file);
    const drafts: Draft[] = [];
    for (const [file, source] of wanted)
      if (this.#virtuals.get(file)?.source !== source || !this.#recognized.has(file))
        drafts.push(await this.#draft(file, source));

    // TypeScript loads its project again for each file that is opened with new text, but once for any number of edits.
    for (const { file, source, renderers } of drafts)
      if (closed.includes(file) && !this.#shown.has(file))
        this.#show(
          file,
          languageOf(file, source, renderers.includes("preact")),
          source.getText(),
          source.uri,
        );
    const virtuals = drafts.map((draft) => this.#rewrite(draft));
    const guessed = drafts.flatMap(({ file, isGuess }) => (isGuess ? [file] : []));
    if (guessed.length === 0) return;
    await this.#withSnapshot(guessed, async (snapshot) => {
      for (const [index, draft] of drafts.entries()) {
        const project = draft.isGuess && (await snapshot.getDefaultProjectForFile(draft.file));
        if (!project) continue;
        const positions = draft.outline!.templates.map(
          ({ tag }) => virtuals[index]!.tsx?.toGenerated(tag.end - 1) ?? tag.end - 1,
        );
        const renderers = await recognizeHtm(project.checker, draft.file, positions);
        if (renderers.some((each, at) => each !== draft.renderers[at]))
          this.#rewrite({ ...draft, renderers });
      }
    });
  }

  async #draft(file: string, source: TextDocument): Promise<Draft> {
    const before = this.#virtuals.get(file);
    if (path.isAbsolute(file) && !before)
      for (const [config, text] of await configsFor(this.#server.api, file, this.#configs))
        this.#show(config, "json", text);
    const outline = await this.#outline(file, source.getText());
    const tags = tagsOf(outline);
    const basis = JSON.stringify([tags, outline?.imports]);
    if (before && this.#recognized.get(file) === basis)
      return { file, source, outline, renderers: before.renderers };
    this.#recognized.set(file, basis);
    // TypeScript can only say what the tags are once it has the text, so that starts as a guess.
    const known = new Map(tagsOf(before?.outline).map((tag, index) => [tag, before!.renderers[index]]));
    const renderers = tags.map((tag) =>
      known.has(tag) ? known.get(tag) : tag === "html" ? "preact" : undefined,
    );
    return { file, source, outline, renderers, isGuess: tags.length > 0 };
  }

  async #withSnapshot<Result>(
    files: string[],
    use: (snapshot: Snapshot) => Promise<Result>,
  ): Promise<Result> {
    // A project takes in its edits only when it is asked about, and the API's pipe would overtake them.
    const uris = files.map((file) => this.#shown.get(file)?.uri ?? pathToFileURL(file).href);
    await Promise.all(
      uris.map((uri) => this.#server.connection.sendRequest("custom/projectInfo", { textDocument: { uri } })),
    );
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

  #rewrite({ file, source, outline, renderers }: Draft): VirtualFile {
    const rewritten: RewrittenFile = outline
      ? rewriteFile(file, outline, renderers)
      : { faults: [], warnings: [], trees: new Map() };
    const { tsx } = rewritten;
    const types = tsx && !this.#virtuals.get(file)?.tsx && jsxTypesFileFor(file);
    if (types && !this.#shown.has(types)) this.#show(types, "typescript", readJsxTypes());
    const generated = this.#show(
      file,
      languageOf(file, source, Boolean(tsx)),
      tsx?.text ?? source.getText(),
      source.uri,
    );
    const virtual = { ...rewritten, source, generated, outline, renderers };
    this.#virtuals.set(file, virtual);
    return virtual;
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
    for (const each of [this.#virtuals, this.#shown, this.#recognized]) each.delete(file);
  }

  #notify(method: string, params: object): void {
    try {
      this.#server.connection.sendNotification(method, params).catch(() => {});
    } catch {
      // It has ended, which is reported elsewhere.
    }
  }
}
