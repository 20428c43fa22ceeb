// VS Code's own TypeScript also sees the code in a `${…}`, so each answer leaves out what that has given.
import * as vscode from "vscode";
import type * as lsp from "vscode-languageserver-protocol";
import type { Client } from "./client.ts";
import {
  type Completion,
  toCompletion,
  toEdit,
  toLocation,
  toMarkdown,
  toRange,
  toSignatureHelp,
  toWorkspaceEdit,
} from "./convert.ts";

export const LANGUAGES = ["typescript", "javascript", "typescriptreact", "javascriptreact"];

type Place = [document: vscode.TextDocument, position: vscode.Position, token: vscode.CancellationToken];

export function registerProviders(
  clientFor: (document: vscode.TextDocument) => Client | undefined,
): vscode.Disposable[] {
  async function ask<Answer>(
    name: string,
    [document, { line, character }, token]: Place,
    more = {},
  ): Promise<Answer | undefined> {
    const params = { textDocument: { uri: document.uri.toString() }, position: { line, character }, ...more };
    return (await clientFor(document)?.ask<Answer>(`textDocument/${name}`, params, token)) ?? undefined;
  }

  /** Asking all providers also asks this one, which then has nothing to say. */
  const underWay = new Set<string>();
  async function askBoth<Ours, Theirs>(
    name: string,
    provider: string,
    place: Place,
    more = {},
  ): Promise<[Ours?, Theirs?]> {
    const [{ uri, version }, position] = place;
    const key = JSON.stringify([name, uri.toString(), version, position.line, position.character]);
    const ours = underWay.has(key) ? undefined : await ask<Ours>(name, place, more);
    if (!ours) return [];
    underWay.add(key);
    try {
      return [
        ours,
        await vscode.commands.executeCommand<Theirs>(`vscode.execute${provider}Provider`, uri, position),
      ];
    } finally {
      underWay.delete(key);
    }
  }

  const { languages, CompletionItemKind } = vscode;
  const selector = LANGUAGES.map((language) => ({ language, scheme: "file" }));
  const completion: vscode.CompletionItemProvider<Completion> = {
    async provideCompletionItems(document, position, token, { triggerKind, triggerCharacter }) {
      const context = { triggerKind: triggerKind + 1, triggerCharacter };
      const [ours, theirs] = await askBoth<lsp.CompletionList, vscode.CompletionList>(
        "completion",
        "CompletionItem",
        [document, position, token],
        { context },
      );
      // Words from the document are only offered when nobody has anything better.
      const given = theirs?.items.filter(
        ({ kind }) => kind !== CompletionItemKind.Text && kind !== CompletionItemKind.Snippet,
      );
      const labels = new Set(given?.map(({ label }) => (typeof label === "string" ? label : label.label)));
      return ours?.items
        .filter(({ label }) => !labels.has(label))
        .map((item) => toCompletion(item, document));
    },
    async resolveCompletionItem(item, token) {
      const full = await clientFor(item.document)?.ask<lsp.CompletionItem>(
        "completionItem/resolve",
        item.original,
        token,
      );
      const additionalTextEdits = full?.additionalTextEdits?.map(toEdit);
      return Object.assign(item, {
        detail: full?.detail,
        documentation: toMarkdown(full?.documentation),
        additionalTextEdits,
      });
    },
  };
  const keyOf = ({ uri, range }: vscode.Location): string =>
    `${uri}:${range.start.line}:${range.start.character}`;

  return [
    languages.registerCompletionItemProvider(selector, completion, ".", '"', "'", "<"),
    languages.registerHoverProvider(selector, {
      async provideHover(document, position, token) {
        const [ours, theirs = []] = await askBoth<lsp.Hover, vscode.Hover[]>("hover", "Hover", [
          document,
          position,
          token,
        ]);
        if (!ours) return undefined;
        const [text, given] = [
          toMarkdown(ours.contents as lsp.MarkupContent),
          theirs.flatMap(({ contents }) => contents),
        ];
        const types = given.flatMap(
          (each) =>
            /```(?:typescript|tsx?)\n([^]*?)```/.exec((each as vscode.MarkdownString).value)?.[1] ?? [],
        );
        const addsInformation = types.every(
          (type) => /\bany\b/.test(type) && !text.value.includes(type.trim()),
        );
        return addsInformation ? new vscode.Hover(text, ours.range && toRange(ours.range)) : undefined;
      },
    }),
    languages.registerDefinitionProvider(selector, {
      async provideDefinition(document, position, token) {
        const [ours, theirs] = await askBoth<lsp.Location[], unknown[]>("definition", "Definition", [
          document,
          position,
          token,
        ]);
        return theirs?.length ? undefined : ours?.map(toLocation);
      },
    }),
    languages.registerReferenceProvider(selector, {
      async provideReferences(document, position, context, token) {
        const [ours, theirs] = await askBoth<lsp.Location[], vscode.Location[]>(
          "references",
          "Reference",
          [document, position, token],
          { context },
        );
        const given = new Set(theirs?.map(keyOf));
        return ours?.map(toLocation).filter((each) => !given.has(keyOf(each)));
      },
    }),
    // For these two, VS Code takes the first answer alone, and asks its built-in extensions last.
    languages.registerRenameProvider(selector, {
      async prepareRename(document, position, token) {
        const found = await ask<{ range: lsp.Range; placeholder: string }>("prepareRename", [
          document,
          position,
          token,
        ]);
        return found && { range: toRange(found.range), placeholder: found.placeholder };
      },
      async provideRenameEdits(document, position, newName, token) {
        const edit = await ask<lsp.WorkspaceEdit>("rename", [document, position, token], { newName });
        return edit && toWorkspaceEdit(edit);
      },
    }),
    languages.registerSignatureHelpProvider(
      selector,
      {
        async provideSignatureHelp(document, position, token) {
          const help = await ask<lsp.SignatureHelp>("signatureHelp", [document, position, token]);
          return help && toSignatureHelp(help);
        },
      },
      "(",
      ",",
    ),
  ];
}
