// What the server can be asked. Each question goes to TypeScript, and its answer comes back mapped.
import type { CancellationToken } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver-protocol";
import { withoutOwnTypes } from "../check/tsx/diagnostics.ts";
import { TYPES } from "../check/tsx/write-jsx.ts";
import { adaptCompletions } from "./completion.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import type { Running, Session } from "./session.ts";
import { isInMarkup, isInTemplate, toShown, translate } from "./translate.ts";
import { fileOf, type View } from "./view.ts";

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
type Adapt<Answer> = (answer: Answer, view: View, position: lsp.Position) => unknown;

/** The editor's own TypeScript cannot answer these in full anywhere, as it misses the uses in templates. */
const FROM_ANYWHERE = ["references", "rename", "prepareRename"];

function atPosition<Answer>(name: string, adapt?: Adapt<Answer>): Handler {
  const method = `textDocument/${name}`;
  return (session, params: lsp.TextDocumentPositionParams, token) =>
    session.run(async (running) => {
      const file = fileOf(params.textDocument.uri);
      const closed =
        name === "references" || name === "rename"
          ? await session.filesUsing(running, file, params.position)
          : [];
      return running.withViews([file, ...closed], async (views) => {
        const view = views.get(file);
        const position = view && toShown(view, params.position);
        if (!position) return null;
        const isTheEditors =
          !FROM_ANYWHERE.includes(name) && !isInTemplate(view, view.source.offsetAt(params.position));
        if (session.isBeside && isTheEditors) return null;
        const asked = { ...params, position, partialResultToken: undefined, workDoneToken: undefined };
        const answer = translate(await running.ask<Answer>(method, asked, token), views, view);
        return answer && adapt ? adapt(answer, view, params.position) : (answer ?? null);
      });
    });
}

function whole(method: string): Handler {
  return (
    session,
    { textDocument, query }: Partial<lsp.DocumentSymbolParams & lsp.WorkspaceSymbolParams>,
    token,
  ) =>
    session.run((running) =>
      running.withViews([], async (views) =>
        translate(
          await running.ask(method, { textDocument, query }, token),
          views,
          textDocument && views.get(fileOf(textDocument.uri)),
        ),
      ),
    );
}

const resolveCompletion: Handler = async (session, item: lsp.CompletionItem, token) =>
  (await session.run((running) =>
    running.withViews([], async (views) => {
      const { detail, documentation, additionalTextEdits } = await running.ask<lsp.CompletionItem>(
        "completionItem/resolve",
        item,
        token,
      );
      const view = views.get(fileOf(item.data?.fileName ?? ""));
      return {
        ...item,
        detail: detail && withoutOwnTypes(detail),
        documentation,
        additionalTextEdits: translate(additionalTextEdits, views, view),
      };
    }),
  )) ?? item;

const askDiagnostics = async (
  { ask }: Running,
  { shown: { uri } }: View,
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
  const found = await session.run((running) =>
    running.withViews([file], async (views) => {
      const view = views.get(file);
      // Beside the editor's own TypeScript, a file with no template needs no second check.
      const isWanted = view && (view.tsx || !session.isBeside);
      return (
        view &&
        diagnosticsOf(
          view,
          views,
          isWanted ? await askDiagnostics(running, view, token) : [],
          session.isBeside,
        )
      );
    }),
  );
  return [...session.noticesFor(file), ...(found ?? [])];
}

/** A fix that would write JSX into a template is not offered. */
const quickFixes: Handler = (session, { textDocument, range }: lsp.CodeActionParams, token) =>
  session.run((running) =>
    running.withViews([], async (views) => {
      const view = views.get(fileOf(textDocument.uri));
      const [start, end] = view ? [toShown(view, range.start), toShown(view, range.end)] : [];
      if (!view || !start) return null;
      // A fix goes by TypeScript's own message and place, which the editor has never seen.
      const diagnostics = (await askDiagnostics(running, view, token)).filter(
        (each) => each.range.start.line <= (end ?? start).line && start.line <= each.range.end.line,
      );
      const asked = {
        textDocument,
        range: { start, end: end ?? start },
        context: { diagnostics, only: ["quickfix"] },
      };
      const actions = await running.ask<lsp.CodeAction[] | null>("textDocument/codeAction", asked, token);
      return (actions ?? []).flatMap((action) => {
        let isWhole = true;
        const edit = translate(action.edit, views, view, () => (isWhole = false));
        const fits = Object.entries(edit?.changes ?? {}).every(([uri, edits]) => {
          const there = views.get(fileOf(uri));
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

const AS_THEY_ARE = [
  ...FROM_ANYWHERE,
  "signatureHelp",
  "definition",
  "typeDefinition",
  "implementation",
  "documentHighlight",
];

export const HANDLERS: Record<string, Handler> = {
  ...Object.fromEntries(AS_THEY_ARE.map((name) => [`textDocument/${name}`, atPosition(name)])),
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
