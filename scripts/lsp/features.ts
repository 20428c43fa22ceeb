// What the server can be asked. Each question goes to TypeScript, and its answer comes back mapped.
import type { CancellationToken } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver-protocol";
import { withoutOwnTypes } from "../check/tsx/diagnostics.ts";
import { TYPES } from "../check/tsx/write-jsx.ts";
import { adaptCompletions } from "./completion.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import type { Session, TypeScriptClient } from "./session.ts";
import { isInMarkup, isInTemplate, toGenerated, translate } from "./translate.ts";
import { fileOf, type VirtualFile } from "./virtual-file.ts";

export const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: 2 },
  completionProvider: { triggerCharacters: [".", '"', "'", "/", "@", "<", "#"], resolveProvider: true },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [")"] },
  definitionProvider: true,
  typeDefinitionProvider: true,
  implementationProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  codeActionProvider: { codeActionKinds: ["quickfix"] },
};

type Handler = (session: Session, params: never, token?: CancellationToken) => Promise<unknown>;
type Adapt<Answer> = (answer: Answer, virtual: VirtualFile, position: lsp.Position) => unknown;

/** The editor's own TypeScript cannot answer these in full anywhere, as it misses the uses in templates. */
const CROSS_FILE = ["references", "rename", "prepareRename"];

function atPosition<Answer>(name: string, adapt?: Adapt<Answer>): Handler {
  const method = `textDocument/${name}`;
  return (session, params: lsp.TextDocumentPositionParams, token) =>
    session.run(async (client) => {
      const file = fileOf(params.textDocument.uri);
      const closed =
        name === "references" || name === "rename"
          ? await session.filesUsing(client, file, params.position)
          : [];
      return client.withVirtualFiles([file, ...closed], async (virtuals) => {
        const virtual = virtuals.get(file);
        const position = virtual && toGenerated(virtual, params.position);
        if (!position) return null;
        const isEditorsJob =
          !CROSS_FILE.includes(name) && !isInTemplate(virtual, virtual.source.offsetAt(params.position));
        if (session.isBesideTypeScript && isEditorsJob) return null;
        const asked = { ...params, position, partialResultToken: undefined, workDoneToken: undefined };
        const answer = translate(await client.ask<Answer>(method, asked, token), virtuals, virtual);
        return answer && adapt ? adapt(answer, virtual, params.position) : (answer ?? null);
      });
    });
}

function whole(method: string): Handler {
  return (
    session,
    { textDocument, query }: Partial<lsp.DocumentSymbolParams & lsp.WorkspaceSymbolParams>,
    token,
  ) =>
    session.run((client) =>
      client.withVirtualFiles([], async (virtuals) =>
        translate(
          await client.ask(method, { textDocument, query }, token),
          virtuals,
          textDocument && virtuals.get(fileOf(textDocument.uri)),
        ),
      ),
    );
}

const resolveCompletion: Handler = async (session, item: lsp.CompletionItem, token) =>
  (await session.run((client) =>
    client.withVirtualFiles([], async (virtuals) => {
      const { detail, documentation, additionalTextEdits } = await client.ask<lsp.CompletionItem>(
        "completionItem/resolve",
        item,
        token,
      );
      const virtual = virtuals.get(fileOf(item.data?.fileName ?? ""));
      return {
        ...item,
        detail: detail && withoutOwnTypes(detail),
        documentation,
        additionalTextEdits: translate(additionalTextEdits, virtuals, virtual),
      };
    }),
  )) ?? item;

const askDiagnostics = async (
  { ask }: TypeScriptClient,
  { generated: { uri } }: VirtualFile,
  token?: CancellationToken,
): Promise<lsp.Diagnostic[]> =>
  (await ask<lsp.FullDocumentDiagnosticReport>("textDocument/diagnostic", { textDocument: { uri } }, token))
    .items;

export async function diagnose(
  session: Session,
  uri: string,
  token?: CancellationToken,
): Promise<lsp.Diagnostic[]> {
  const file = fileOf(uri);
  const found = await session.run((client) =>
    client.withVirtualFiles([file], async (virtuals) => {
      const virtual = virtuals.get(file);
      // Beside the editor's own TypeScript, a file with no template needs no second check.
      const isWanted = virtual && (virtual.tsx || !session.isBesideTypeScript);
      return (
        virtual &&
        diagnosticsOf(
          virtual,
          virtuals,
          isWanted ? await askDiagnostics(client, virtual, token) : [],
          session.isBesideTypeScript,
        )
      );
    }),
  );
  return [...session.noticesFor(file), ...(found ?? [])];
}

/** A fix that would write JSX into a template is not offered. */
const quickFixes: Handler = (session, { textDocument, range }: lsp.CodeActionParams, token) =>
  session.run((client) =>
    client.withVirtualFiles([], async (virtuals) => {
      const virtual = virtuals.get(fileOf(textDocument.uri));
      const [start, end] = virtual
        ? [toGenerated(virtual, range.start), toGenerated(virtual, range.end)]
        : [];
      if (!virtual || !start) return null;
      // A fix goes by TypeScript's own message and place, which the editor has never seen.
      const diagnostics = (await askDiagnostics(client, virtual, token)).filter(
        (each) => each.range.start.line <= (end ?? start).line && start.line <= each.range.end.line,
      );
      const asked = {
        textDocument,
        range: { start, end: end ?? start },
        context: { diagnostics, only: ["quickfix"] },
      };
      const actions = await client.ask<lsp.CodeAction[] | null>("textDocument/codeAction", asked, token);
      return (actions ?? []).flatMap((action) => {
        let isWhole = true;
        const edit = translate(action.edit, virtuals, virtual, () => (isWhole = false));
        const fits = Object.entries(edit?.changes ?? {}).every(([uri, edits]) => {
          const there = virtuals.get(fileOf(uri));
          return edits.every(
            (each) =>
              !each.newText.includes(TYPES) &&
              !(there && isInMarkup(there, there.source.offsetAt(each.range.start))),
          );
        });
        return edit && isWhole && fits ? [{ ...action, diagnostics: undefined, edit }] : [];
      });
    }),
  );

const cleanHover = (hover: lsp.Hover): lsp.Hover =>
  JSON.parse(JSON.stringify(hover), (_, value) =>
    typeof value === "string" ? withoutOwnTypes(value) : value,
  );

const PASS_THROUGH = [
  ...CROSS_FILE,
  "signatureHelp",
  "definition",
  "typeDefinition",
  "implementation",
  "documentHighlight",
];

export const HANDLERS: Record<string, Handler> = {
  ...Object.fromEntries(PASS_THROUGH.map((name) => [`textDocument/${name}`, atPosition(name)])),
  "textDocument/completion": atPosition("completion", adaptCompletions),
  "completionItem/resolve": resolveCompletion,
  "textDocument/hover": atPosition("hover", cleanHover),
  "textDocument/codeAction": quickFixes,
  "textDocument/documentSymbol": whole("textDocument/documentSymbol"),
  "workspace/symbol": whole("workspace/symbol"),
  "textDocument/diagnostic": async (session, { textDocument }: lsp.DocumentDiagnosticParams, token) => ({
    kind: "full",
    items: await diagnose(session, textDocument.uri, token),
  }),
};
