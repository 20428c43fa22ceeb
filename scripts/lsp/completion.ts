// TypeScript completes JSX. This makes its suggestions fit htm.
import type { CompletionItem, CompletionList, Position } from "vscode-languageserver-protocol";
import { TYPES } from "../check/tsx/write-jsx.ts";
import { isInMarkup, toRange } from "./translate.ts";
import type { VirtualFile } from "./virtual-file.ts";

/** The protocol's kinds of item that an element's name comes as. */
const FIELD_OR_PROPERTY: unknown[] = [5, 10];
/** TypeScript's rank for globals and keywords, of which none is a component. */
const GLOBAL = /^z?15/;

export function adaptCompletions(
  list: CompletionList,
  virtual: VirtualFile,
  position: Position,
): CompletionList {
  const items = list.items.filter(({ label }) => label !== TYPES);
  const [text, offset] = [virtual.source.getText(), virtual.source.offsetAt(position)];
  if (!isInMarkup(virtual, offset)) return { ...list, items };

  const typed = /<([\w$.-]*)$/.exec(text.slice(Math.max(0, offset - 100), offset))?.[1];
  if (typed === undefined) return { ...list, items: asAttributes(items) };
  const range = toRange(virtual.source, { start: offset - typed.length, end: offset });
  const tags = items.flatMap((item): CompletionItem[] => {
    const isElement = FIELD_OR_PROPERTY.includes(item.kind) && /^[a-z]/.test(item.label);
    if (!isElement && (!/^[A-Z]/.test(item.label) || GLOBAL.test(item.sortText ?? ""))) return [];
    const newText = isElement ? item.label : `\${${item.label}}`;
    return [{ ...item, insertText: undefined, insertTextFormat: 1, textEdit: { range, newText } }];
  });
  return { ...list, items: tags };
}

function asAttributes(items: CompletionItem[]): CompletionItem[] {
  const nameOf = ({ label }: CompletionItem): string => label.replace(/\?$/, "");
  // `onclick` works too, but one spelling is enough to choose from.
  const aliases = new Set(
    items
      .map(nameOf)
      .filter((name) => /^on[A-Z]/.test(name))
      .map((name) => name.toLowerCase()),
  );
  const withDollar = (snippet: string): string => snippet.replace(/=\{\$1\}$/, () => "=\\${$1}");
  return items
    .filter((item) => !aliases.has(nameOf(item)))
    .map(({ insertText, textEdit, ...item }) => ({
      ...item,
      insertText: insertText && withDollar(insertText),
      textEdit: textEdit && { ...textEdit, newText: withDollar(textEdit.newText) },
    }));
}
