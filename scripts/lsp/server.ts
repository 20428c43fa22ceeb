// `bivy lsp --stdio`: the editor's end of the language server.
import { setFlagsFromString } from "node:v8";
import type * as lsp from "vscode-languageserver-protocol";
import { CAPABILITIES, diagnose, HANDLERS } from "./features.ts";
import { connect, loadLibraries } from "./libraries.ts";
import { Session } from "./session.ts";
import { fileOf } from "./virtual-file.ts";

/** Keystrokes come in bursts. */
const SETTLE_TIME = 100;

export async function serveEditor(): Promise<void> {
  // It runs all day and only passes messages on: a growing heap and optimised code would cost more than they save.
  setFlagsFromString("--semi-space-growth-factor=1 --no-opt");
  // Standard output belongs to the protocol.
  console.log = console.error;
  process.on("unhandledRejection", console.error);
  const libraries = await loadLibraries();
  const { TextDocument } = libraries;
  const editor = connect(libraries, process.stdin, process.stdout);

  editor.onRequest("initialize", (params: lsp.InitializeParams): lsp.InitializeResult => {
    const session = new Session(libraries, editor, params);
    const { documents } = session;
    const pulls = Boolean(params.capabilities?.textDocument?.diagnostic);
    let settling: NodeJS.Timeout | undefined;
    let round = 0;

    /** The document that was last edited goes first, and a new edit ends the round. */
    async function push(thisRound: number): Promise<void> {
      for (const { uri, version } of [...documents.values()].reverse()) {
        const diagnostics = await diagnose(session, uri);
        if (round !== thisRound) return;
        await editor.sendNotification("textDocument/publishDiagnostics", { uri, version, diagnostics });
      }
    }

    function renewFindings(): void {
      round++;
      clearTimeout(settling);
      if (!pulls) settling = setTimeout(push, SETTLE_TIME, round);
      else if (params.capabilities.workspace?.diagnostics?.refreshSupport)
        settling = setTimeout(() => editor.sendRequest("workspace/diagnostic/refresh"), 5 * SETTLE_TIME);
    }
    session.onChange = renewFindings;

    editor.onNotification("textDocument/didOpen", ({ textDocument }: lsp.DidOpenTextDocumentParams) => {
      const { uri, languageId, version, text } = textDocument;
      documents.set(fileOf(uri), TextDocument.create(uri, languageId, version, text));
      if (!pulls) renewFindings();
    });
    editor.onNotification(
      "textDocument/didChange",
      ({ textDocument, contentChanges }: lsp.DidChangeTextDocumentParams) => {
        const file = fileOf(textDocument.uri);
        const before = documents.get(file);
        if (!before) return;
        // An answer that is under way still needs the old text.
        const copy = TextDocument.create(before.uri, before.languageId, before.version, before.getText());
        documents.delete(file);
        documents.set(file, TextDocument.update(copy, contentChanges, textDocument.version));
        if (!pulls || documents.size > 1) renewFindings();
      },
    );
    editor.onNotification(
      "textDocument/didClose",
      ({ textDocument: { uri } }: lsp.DidCloseTextDocumentParams) => {
        documents.delete(fileOf(uri));
        if (!pulls) void editor.sendNotification("textDocument/publishDiagnostics", { uri, diagnostics: [] });
        renewFindings();
      },
    );
    for (const [method, handle] of Object.entries(HANDLERS))
      editor.onRequest(method, (asked, token) => handle(session, asked as never, token));
    editor.onRequest("shutdown", () => session.stop().then(() => null));

    const diagnosticProvider = pulls
      ? { interFileDependencies: true, workspaceDiagnostics: false }
      : undefined;
    return { capabilities: { ...CAPABILITIES, diagnosticProvider }, serverInfo: { name: "bivy" } };
  });
  // TypeScript ends with its input, and so with this process.
  editor.onNotification("exit", () => process.exit(0));
  editor.onClose(() => process.exit(0));
  editor.listen();
}
