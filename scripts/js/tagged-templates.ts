import { shortHash } from "../base/files.ts";
import type { Edit } from "../base/text.ts";
import { closest, dottedName, type NodeOf } from "./nodes.ts";
import type { ModuleRecord } from "./record.ts";

/**
 * An escape keeps the value of any literal but a tagged template, whose tag may read the text as it is written, as
 * `String.raw` does. So this makes a call of each in which `pattern` is found, or of those with `tag`. Every line
 * stays where it is.
 *
 *     tag`a${b}\c`   →   var $t; tag($t ??= Object.assign(["a", "c"], { raw: ["a", "\\c"] }), (b))
 */
export function lowerTaggedTemplates(record: ModuleRecord, pattern: RegExp, tag?: string): Edit[] {
  if (!record.code.includes(tag ?? "`") || record.code.search(pattern) < 0) return [];
  return record.syntax
    .nodesOf("TaggedTemplateExpression")
    .filter((template) => !tag || dottedName(template.tag) === tag)
    .filter(({ quasi }) => quasi.quasis.some(({ value }) => value.raw.search(pattern) >= 0))
    .flatMap(asCall);
}

function asCall(template: NodeOf<"TaggedTemplateExpression">): Edit[] {
  const { quasis } = template.quasi;
  const [cooked, raw] = (["cooked", "raw"] as const).map(
    (key) => `[${quasis.map(({ value }) => (value[key] === null ? "void 0" : JSON.stringify(value[key])))}]`,
  );
  // A tag such as htm's knows a template by its array, which must therefore be made only once.
  const name = `$t${shortHash([raw!])}`;
  const strings = `${name}??=Object.assign(${name}=${cooked},{raw:${raw === cooked ? `[...${name}]` : raw}})`;
  const { start } = closest(template, ({ parent }) => parent?.type === "Program")!;
  // Only in a tree of TypeScript does a part include the backtick, `}` or `${` on either side.
  const hasDelimiters = quasis[0]!.start === template.quasi.start;
  return [
    { start, end: start, text: `var ${name};` },
    ...quasis.map(({ start, end, tail, value }, index) => ({
      start: hasDelimiters ? start : start - 1,
      end: hasDelimiters ? end : end + (tail ? 1 : 2),
      text: (index === 0 ? `(${strings}` : ")") + value.raw.replace(/[^\n]/g, "") + (tail ? ")" : ",("),
    })),
  ];
}
