// The protocol's values as VS Code's. Its kinds and severities count from 1, and VS Code's from 0.
import * as vscode from "vscode";
import type * as lsp from "vscode-languageserver-protocol";

export const toRange = ({ start, end }: lsp.Range): vscode.Range =>
  new vscode.Range(start.line, start.character, end.line, end.character);

export const toLocation = ({ uri, range }: lsp.Location): vscode.Location =>
  new vscode.Location(vscode.Uri.parse(uri), toRange(range));

export const toEdit = ({ range, newText }: lsp.TextEdit): vscode.TextEdit =>
  new vscode.TextEdit(toRange(range), newText);

export const toMarkdown = (text: string | lsp.MarkupContent = ""): vscode.MarkdownString =>
  new vscode.MarkdownString(typeof text === "string" ? text : text.value);

export function toDiagnostic({ range, message, severity = 1, code }: lsp.Diagnostic): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(toRange(range), `${message}`, severity - 1), {
    code,
    source: "bivy",
  });
}

export type Completion = vscode.CompletionItem & {
  original: lsp.CompletionItem;
  document: vscode.TextDocument;
};

export function toCompletion(original: lsp.CompletionItem, document: vscode.TextDocument): Completion {
  const { label, labelDetails, kind = 1, sortText, filterText, insertTextFormat } = original;
  const edit = original.textEdit as lsp.TextEdit | undefined;
  const text = edit?.newText ?? original.insertText ?? label;
  return {
    label: { label, ...labelDetails },
    kind: kind - 1,
    sortText,
    filterText,
    insertText: insertTextFormat === 2 ? new vscode.SnippetString(text) : text,
    range: edit && toRange(edit.range),
    original,
    document,
  };
}

export function toSignatureHelp({
  signatures,
  activeSignature = 0,
  activeParameter,
}: lsp.SignatureHelp): vscode.SignatureHelp {
  return {
    signatures: signatures.map(({ label, documentation, parameters = [] }) => ({
      label,
      documentation: toMarkdown(documentation),
      parameters: parameters.map(
        (each) => new vscode.ParameterInformation(each.label, toMarkdown(each.documentation)),
      ),
    })),
    activeSignature,
    activeParameter: activeParameter ?? 0,
  };
}

export function toWorkspaceEdit({ changes = {} }: lsp.WorkspaceEdit): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const [uri, edits] of Object.entries(changes)) edit.set(vscode.Uri.parse(uri), edits.map(toEdit));
  return edit;
}
