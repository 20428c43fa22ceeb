// What the text and the strings of JSX mean.
import type { ExpressionStatement, JSXElement, JSXText } from "@babel/types";
import { treeOf } from "./tree.ts";

const entities = new Map<string, string>();

/** The parser has the table of names, and gives it out only this way. */
function decodeEntity(entity: string): string {
  if (!entities.has(entity)) {
    const { expression } = treeOf(`<a>${entity}</a>`, false, true).program.body[0] as ExpressionStatement;
    entities.set(entity, ((expression as JSXElement).children[0] as JSXText).value);
  }
  return entities.get(entity)!;
}

/** White space around a line break is dropped, and the lines are joined by a space. `&nbsp;` and `&#32;` stay. */
export function valueOfText(raw: string): string {
  const lines = raw.split(/[\n\r\u2028\u2029]/).map((line, index, { length }) => {
    const rest = index > 0 ? line.trimStart() : line;
    return index < length - 1 ? rest.trimEnd() : rest;
  });
  return lines
    .filter(Boolean)
    .join(" ")
    .replace(/&#?\w+;/g, decodeEntity);
}
