// The VS Code extension. It knows nothing of templates: it starts each project's own `bivy lsp`.
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { type Client, startClient } from "./client.ts";
import { toDiagnostic } from "./convert.ts";
import { LANGUAGES, registerProviders } from "./providers.ts";

const SCRIPTS = ["scripts/bivy.js", "node_modules/bivy/scripts/bivy.js"];
const MOST_STARTS = 3;

/** The nearest project with a Bivy. Only the workspace has been trusted, so the search ends there. */
function projectOf({ uri, languageId }: vscode.TextDocument): { root: string; script: string } | undefined {
  const top = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath;
  if (!vscode.workspace.isTrusted || !top || uri.scheme !== "file" || !LANGUAGES.includes(languageId))
    return undefined;
  // A package's files belong to the project that has installed it.
  const start = path.dirname(uri.fsPath).replace(/[\\/]node_modules([\\/].*)?$/, "");
  for (let root = start; root.length >= top.length; root = path.dirname(root)) {
    const script = SCRIPTS.map((name) => path.join(root, name)).find((file) => fs.existsSync(file));
    if (script) return { root, script };
    if (root === path.dirname(root)) break;
  }
  return undefined;
}

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  const { languages, window, workspace } = vscode;
  const log = window.createOutputChannel("Bivy");
  const clients = new Map<string, Client>();
  const starts = new Map<string, number>();

  const collection = languages.createDiagnosticCollection("bivy");
  const findings = new Map<string, { all: vscode.Diagnostic[]; shown?: vscode.Diagnostic[] }>();

  /** Leaves out what VS Code's own TypeScript has marked, whichever of the two comes first. */
  function showFindings(uri: vscode.Uri): void {
    const known = findings.get(uri.toString());
    if (!known) return;
    const theirs = languages.getDiagnostics(uri).filter(({ source }) => source !== "bivy");
    const shown = known.all.filter(
      ({ code, range }) =>
        !theirs.some((each) => code && each.code === code && each.range.intersection(range)),
    );
    if (shown.length === known.shown?.length && shown.every((each, index) => each === known.shown![index]))
      return;
    collection.set(uri, (known.shown = shown));
  }

  function start(root: string, script: string): void {
    starts.set(root, (starts.get(root) ?? 0) + 1);
    const client = startClient(root, script, {
      log,
      onDiagnostics({ uri, diagnostics }) {
        findings.set(uri, { all: diagnostics.map(toDiagnostic) });
        showFindings(vscode.Uri.parse(uri));
      },
      onEnd(how) {
        clients.delete(root);
        if (starts.get(root)! < MOST_STARTS) return showAll();
        const remedy =
          'It needs Node on the PATH, and a Bivy that has the "lsp" command. Reload the window to try again.';
        void window
          .showErrorMessage(`Bivy's language server has stopped (${how}). ${remedy}`, "Show its output")
          .then((choice) => choice && log.show());
      },
    });
    clients.set(root, client);
  }

  function clientFor(document: vscode.TextDocument): Client | undefined {
    const project = projectOf(document);
    if (!project) return undefined;
    if (!clients.has(project.root) && (starts.get(project.root) ?? 0) < MOST_STARTS)
      start(project.root, project.script);
    clients.get(project.root)?.show(document);
    return clients.get(project.root);
  }
  const showAll = (): void => workspace.textDocuments.forEach(clientFor);

  subscriptions.push(
    log,
    collection,
    ...registerProviders(clientFor),
    languages.onDidChangeDiagnostics(({ uris }) => uris.forEach(showFindings)),
    workspace.onDidGrantWorkspaceTrust(showAll),
    workspace.onDidOpenTextDocument(clientFor),
    workspace.onDidChangeTextDocument(({ document }) => clientFor(document)),
    workspace.onDidCloseTextDocument((document) => clients.forEach((client) => client.close(document))),
    { dispose: () => clients.forEach((client) => client.dispose()) },
  );
  showAll();
}
