// What an editor does to a language server, for tests and benchmarks.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver-protocol";
import { CLI, installed, launch } from "./scratch.ts";

const CAPABILITIES: lsp.ClientCapabilities = {
  textDocument: { diagnostic: {}, completion: { completionItem: { snippetSupport: true } } },
};

export type Editor = Awaited<ReturnType<typeof startEditor>>;

export async function startEditor(
  root: string,
  { command = [CLI, "lsp"], ...options }: Partial<lsp.InitializeParams> & { command?: string[] } = {},
) {
  const child = launch(root, process.execPath, [...command, "--stdio"]);
  child.stdout.removeAllListeners("data");
  const connection = createMessageConnection(child.stdout, child.stdin);
  child.on("close", () => connection.dispose());
  const messages: string[] = [];
  const published = new Map<string, lsp.Diagnostic[]>();
  connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ uri, diagnostics }) => void published.set(uri, diagnostics),
  );
  connection.onRequest(() => null);
  connection.listen();
  const uriOf = (name: string): string => pathToFileURL(path.resolve(root, name)).href;
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: uriOf("."),
    capabilities: CAPABILITIES,
    ...options,
  });
  await connection.sendNotification("initialized", {});

  const versions = new Map<string, number>();
  /** Types a text into a file without saving it. "‸" is the cursor. */
  function type(name: string, marked: string): lsp.TextDocumentPositionParams {
    const [uri, text, lines] = [uriOf(name), marked.replace("‸", ""), marked.split("‸")[0]!.split("\n")];
    const version = (versions.get(uri) ?? 0) + 1;
    versions.set(uri, version);
    const languageId = `${/\.jsx?$/.test(name) ? "java" : "type"}script${name.endsWith("x") ? "react" : ""}`;
    void (version === 1
      ? connection.sendNotification("textDocument/didOpen", {
          textDocument: { uri, languageId, version, text },
        })
      : connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    return { textDocument: { uri }, position: { line: lines.length - 1, character: lines.at(-1)!.length } };
  }

  return {
    child,
    connection,
    messages,
    published,
    uriOf,
    type,
    ask: <Answer>(name: string, params: object): Promise<Answer> =>
      connection.sendRequest(`textDocument/${name}`, params),
    close: (): void => void child.stdin.end(),
  };
}

/** The files of an installed TypeScript whose compiler is the script `tsc`. */
export function fakeTypeScript(tsc: string): ReturnType<typeof installed> {
  const parts = Object.fromEntries(["async", "fs", "ast"].map((name) => [`./${name}`, "./empty.js"]));
  const exports = { ...parts, "./package.json": "./package.json" };
  return installed("typescript", { "empty.js": "", "bin/tsc": tsc }, { exports });
}

/** A process and all that it has started, oldest first. Linux only. */
export function processTree(pid: number): number[] {
  const tree = [pid];
  for (const each of tree)
    for (const task of fs.readdirSync(`/proc/${each}/task`))
      tree.push(
        ...(fs.readFileSync(`/proc/${each}/task/${task}/children`, "utf8").match(/\d+/g) ?? []).map(Number),
      );
  return tree;
}
