// TypeScript's own language server, which stands behind ours and is shown the rewritten files.
import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import type { API } from "typescript/async";
import type { MessageConnection } from "vscode-jsonrpc/node";
import type { ClientCapabilities, ConfigurationParams } from "vscode-languageserver-protocol";
import type { Compiler } from "../check/compiler.ts";
import { connect, type Libraries } from "./libraries.ts";

export interface TypeScriptServer {
  connection: MessageConnection;
  /** The same process, for questions that the protocol does not have. */
  api: API<true>;
  compiler: Compiler;
  /** Resolves when the process has ended, with how. */
  ended: Promise<string>;
  /** Fails as soon as the process ends, where the work itself might wait for ever. */
  whileAlive<Result>(work: Promise<Result>): Promise<Result>;
  stop(): void;
}

const SETTINGS = {
  // It would download @types packages that the project has not asked for.
  disableAutomaticTypeAcquisition: true,
  // With no bundler, an import needs its file's extension.
  preferences: { importModuleSpecifierEnding: "js", jsxAttributeCompletionStyle: "auto" },
};

/** In milliseconds. A large project may take long to load, but starting does not depend on its size. */
const [SLOW_AFTER, START_TIMEOUT] = [10_000, 60_000];

/** `onSlow` hears of each piece of work that has waited long. */
export async function startTypeScript(
  rpc: Libraries,
  compiler: Compiler,
  root: string,
  editor: ClientCapabilities,
  onSlow: () => void,
): Promise<TypeScriptServer> {
  const child = spawn(process.execPath, [compiler.tsc, "--lsp", "--stdio"], { cwd: root, windowsHide: true });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr = (stderr + text).slice(0, 2000))).pipe(process.stderr);
  child.stdin.on("error", () => {});
  const connection = connect(rpc, child.stdout, child.stdin);

  const waiting = new Set<(error: Error) => void>();
  let end: Error | undefined;
  let timeout: NodeJS.Timeout | undefined;
  const ended = new Promise<string>((resolve) => {
    timeout = setTimeout(() => (resolve("it did not answer within a minute"), child.kill()), START_TIMEOUT);
    child.on("error", ({ message }) => resolve(message));
    child.on("close", (code, signal) =>
      resolve(/^(?:panic|fatal error|\w*Error): (.*)/m.exec(stderr)?.[1] ?? signal ?? `exit code ${code}`),
    );
  }).then((how) => {
    end = new Error(how);
    for (const fail of waiting) fail(end);
    connection.dispose();
    return how;
  });
  const whileAlive: TypeScriptServer["whileAlive"] = (work) =>
    new Promise((resolve, reject) => {
      if (end) reject(end);
      waiting.add(reject);
      const slow = setTimeout(() => end || onSlow(), SLOW_AFTER);
      work.then(resolve, reject).finally(() => {
        clearTimeout(slow);
        waiting.delete(reject);
      });
    });

  connection.onRequest((method, params) =>
    method === "workspace/configuration" ? (params as ConfigurationParams).items.map(() => SETTINGS) : null,
  );
  connection.listen();

  async function initialize(): Promise<API<true>> {
    const rootUri = pathToFileURL(root).href;
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri,
      capabilities: capabilitiesFor(editor),
    });
    await connection.sendNotification("initialized", {});
    return compiler.API.fromLSPConnection(await connection.sendRequest("custom/initializeAPISession", {}));
  }
  // Before Node 22 the compiler is a child of the child, and ends with its input.
  const stop = (): void => void child.stdin.end();
  try {
    return { connection, api: await whileAlive(initialize()), compiler, ended, whileAlive, stop };
  } catch (error) {
    stop();
    throw new Error(await ended, { cause: error });
  } finally {
    clearTimeout(timeout);
  }
}

/** It answers in the forms that the editor takes, in UTF-16, and is told of changed files by us. */
function capabilitiesFor({ textDocument = {}, workspace }: ClientCapabilities): ClientCapabilities {
  const { completion } = textDocument;
  const itemDefaults = completion?.completionList?.itemDefaults?.filter(
    (name) => name === "commitCharacters",
  );
  return {
    textDocument: { ...textDocument, completion: { ...completion, completionList: { itemDefaults } } },
    workspace: {
      configuration: true,
      workspaceEdit: workspace?.workspaceEdit,
      didChangeWatchedFiles: { dynamicRegistration: true },
    },
  };
}
