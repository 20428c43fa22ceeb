import { parseSync, type TemplateLiteral, Visitor } from "oxc-parser";
import type { Chunk, Template } from "./template.ts";

export interface TaggedTemplate extends Template {
  /** An offset within the last name of the tag function, such as `html` in `ui.html`. */
  tagAt: number;
}

/**
 * Every tagged template in a file, whatever its tag, and the names that its code declares or uses.
 * A file that does not parse is left to TypeScript.
 */
export function findTemplates(
  file: string,
  source: string,
): { templates: TaggedTemplate[]; names: Set<string> } {
  const found = { templates: [] as TaggedTemplate[], names: new Set<string>() };
  if (!source.includes("`")) return found;
  const { program, errors } = parseSync(file, source, { astType: "ts" });
  if (errors.length > 0) return found;
  const properties = new Set<unknown>();
  const noteKey = ({ key, computed }: { key: unknown; computed: boolean }): unknown =>
    computed || properties.add(key);
  const visitor = new Visitor({
    TaggedTemplateExpression({ tag, quasi }) {
      const expressions = quasi.expressions.map(({ start, end }) => source.slice(start, end));
      found.templates.push({ tagAt: tag.end - 1, chunks: chunksOf(quasi, source), expressions });
    },
    MemberExpression: ({ property, computed }) => noteKey({ key: property, computed }),
    Property: (node) => node.shorthand || noteKey(node),
    TSPropertySignature: noteKey,
    Identifier: (node) => properties.has(node) || found.names.add(node.name),
  });
  visitor.visit(program);
  return found;
}

const ONE_CHARACTER = /\\(?:u\{\w+\}|u\w{4}|x\w{2}|\r\n|[^])|\r\n|[^]/g;

function chunksOf({ quasis }: TemplateLiteral, source: string): Chunk[] {
  return quasis.map(({ start, end, tail, value }) => {
    const written = source.slice(start + 1, end - (tail ? "`" : "${").length);
    const offsets = [...written.matchAll(ONE_CHARACTER)].flatMap(({ 0: character, index }) =>
      Array<number>(cookedLength(character)).fill(start + 1 + index),
    );
    return { text: value.cooked, offsets, start, end };
  });
}

function cookedLength(written: string): number {
  if (/^\\[\r\n\u2028\u2029]/.test(written)) return 0;
  return written.startsWith("\\u{") && parseInt(written.slice(3), 16) > 0xffff ? 2 : 1;
}
