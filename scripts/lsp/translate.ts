// Maps the positions in TypeScript's answers back to the files as they are written.
import path from "node:path";
import type { Position, Range } from "vscode-languageserver-protocol";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../base/text.ts";
import { TYPES } from "../check/tsx/write-jsx.ts";
import { fileOf, type VirtualFile } from "./virtual-file.ts";

export const toSpan = (document: TextDocument, { start, end }: Range): Span => ({
  start: document.offsetAt(start),
  end: document.offsetAt(end),
});

export const toRange = (document: TextDocument, { start, end }: Span): Range => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

/** Text between tags, an end tag and a comment have no place in the JSX. */
export function toGenerated(
  { tsx, source, generated }: VirtualFile,
  position: Position,
): Position | undefined {
  if (!tsx) return position;
  const offset = tsx.toGenerated(source.offsetAt(position));
  return offset === undefined ? undefined : generated.positionAt(offset);
}

/** In a Preact template, and not in one of its `${…}`. */
export const isInMarkup = ({ trees }: VirtualFile, offset: number): boolean =>
  [...trees.keys()].some(({ chunks }) => chunks.some(({ start, end }) => start < offset && offset < end));

export const isInTemplate = ({ trees }: VirtualFile, offset: number): boolean =>
  [...trees.keys()].some(({ chunks }) => chunks[0]!.start <= offset && offset < chunks.at(-1)!.end);

type Json = Record<string, unknown>;

/**
 * Whatever the answer's shape, a range belongs to the nearest URI around it, or else to `virtual`.
 * What lies in code that only the rewriting has is left out, and `onLostEdit` hears of each such edit.
 */
export function translate<Answer>(
  answer: Answer,
  virtuals: Map<string, VirtualFile>,
  virtual: VirtualFile | undefined,
  onLostEdit?: () => void,
): Answer | undefined {
  function walk(value: unknown, here: VirtualFile | undefined): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value))
      return value.map((each) => walk(each, here)).filter((each) => each !== undefined);

    const object = value as Json;
    const uri = (object.uri ?? object.targetUri ?? (object.textDocument as Json | undefined)?.uri) as
      string | undefined;
    if (uri && path.basename(uri) === `${TYPES}.d.ts`) return undefined;
    const there = uri ? virtuals.get(fileOf(uri)) : here;
    const result: Json = {};
    for (const [key, member] of Object.entries(object)) {
      if (key === "data") result[key] = member;
      else if (key === "uri" || key === "targetUri") result[key] = there?.source.uri ?? member;
      else if (key === "version") result[key] = there?.source.version || null;
      else if (key === "changes")
        result[key] = Object.fromEntries(Object.entries(member as Json).map(editsByUri));
      else if (isRange(member))
        result[key] = toSource(key === "originSelectionRange" ? here : there, member, "newText" in object);
      else result[key] = walk(member, there);
      if (result[key] === undefined && (isRange(member) || key === "location")) return undefined;
    }
    return result;
  }

  function editsByUri([uri, edits]: [string, unknown]): [string, unknown] {
    const there = virtuals.get(fileOf(uri));
    return [there?.source.uri ?? uri, walk(edits, there)];
  }

  function toSource(there: VirtualFile | undefined, range: Range, isEdit: boolean): Range | undefined {
    if (!there?.tsx) return range;
    const { tsx, generated, source } = there;
    const span = toSpan(generated, range);
    const isOurs = span.start < span.end && tsx.isScaffold(span.start);
    const from = isOurs ? undefined : isEdit ? tsx.toExactSource(span) : tsx.toSource(span);
    if (!from && isEdit) onLostEdit?.();
    return from && toRange(source, from);
  }

  return (isRange(answer) ? toSource(virtual, answer, false) : walk(answer, virtual)) as Answer | undefined;
}

const isRange = (value: unknown): value is Range =>
  typeof (value as Range | undefined)?.start?.line === "number";
