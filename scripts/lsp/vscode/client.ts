// One project's language server, as VS Code sees it.
import { spawn } from "node:child_process";
import * as vscode from "vscode";
import type * as lsp from "vscode-languageserver-protocol";
import type { Libraries } from "../libraries.ts";

// `bivy vscode` puts this beside the extension.
const rpc: Libraries = require("./lsp-libraries.cjs");

const MARKDOWN: lsp.MarkupKind[] = ["markdown"];
const CAPABILITIES: lsp.ClientCapabilities = {
  textDocument: {
    completion: {
      completionItem: { snippetSupport: true, labelDetailsSupport: true, documentationFormat: MARKDOWN },
    },
    hover: { contentFormat: MARKDOWN },
    signatureHelp: { signatureInformation: { documentationFormat: MARKDOWN } },
  },
};

export interface Client {
  ask<Answer>(method: string, params: object, token: vscode.CancellationToken): Promise<Answer | null>;
  /** Sends the document's text, unless the server has it. */
  show(document: vscode.TextDocument): void;
  close(document: vscode.TextDocument): void;
  dispose(): void;
}

interface Events {
  log: vscode.OutputChannel;
  onDiagnostics(params: lsp.PublishDiagnosticsParams): void;
  onEnd(how: string): void;
}

export function startClient(root: string, script: string, { log, onDiagnostics, onEnd }: Events): Client {
  const child = spawn("node", [script, "lsp", "--stdio"], { cwd: root, windowsHide: true });
  child.stderr.on("data", (text) => log.append(`${text}`));
  child.stdin.on("error", () => {});
  const connection = rpc.createMessageConnection(child.stdout, child.stdin);
  let isOver = false;
  function end(how?: string): void {
    if (!isOver && how) onEnd(how);
    isOver = true;
    connection.dispose();
    child.stdin.end();
  }
  child
    .on("error", ({ message }) => end(message))
    .on("close", (code, signal) => end(signal ?? `exit code ${code}`));

  connection.onNotification("textDocument/publishDiagnostics", onDiagnostics);
  connection.onNotification(
    "window/showMessage",
    ({ message }) => void vscode.window.showErrorMessage(`Bivy: ${message}`),
  );
  connection.listen();
  const ready = connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: vscode.Uri.file(root).toString(),
    capabilities: CAPABILITIES,
    initializationOptions: { besideTypeScript: true },
  });
  const notify = (method: string, params: object): void =>
    void ready.then(() => connection.sendNotification(method, params)).catch(() => {});
  notify("initialized", {});

  const versions = new WeakMap<vscode.TextDocument, number>();
  return {
    // With no answer of ours, VS Code turns to its own TypeScript.
    ask: <Answer>(method: string, params: object, token: vscode.CancellationToken) =>
      ready.then(() => connection.sendRequest<Answer>(method, params, token)).catch(() => null),
    show(document) {
      const { version, languageId } = document;
      if (versions.get(document) === version) return;
      const [uri, text] = [document.uri.toString(), document.getText()];
      if (versions.has(document))
        notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
      else notify("textDocument/didOpen", { textDocument: { uri, languageId, version, text } });
      versions.set(document, version);
    },
    close(document) {
      if (versions.delete(document))
        notify("textDocument/didClose", { textDocument: { uri: document.uri.toString() } });
    },
    dispose: () => end(),
  };
}
