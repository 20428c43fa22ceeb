// Reads and edits JSON with comments, such as tsconfig.json. All that is not changed stays as it is written.
import { lineEndOf } from "../advice/code-style.ts";
import { withItsLine } from "../advice/imports/statements.ts";
import { applyEdits } from "../base/text.ts";
import { nameOf, type NodeOf } from "../js/nodes.ts";
import { ModuleRecord } from "../js/record.ts";
import { isRecord, staticValue } from "../js/static-value.ts";

type ObjectNode = NodeOf<"ObjectExpression">;

/** It is read as JavaScript, in brackets. So each offset is one too high. */
function topObject(text: string): ObjectNode | undefined {
  const record = new ModuleRecord(`(${text}\n)`);
  return record.error ? undefined : record.syntax.nodesOf("ObjectExpression")[0];
}

export function parseJsonc(text: string): Record<string, unknown> | undefined {
  const top = topObject(text);
  const value = top && staticValue(top);
  return isRecord(value) ? value : undefined;
}

/** Sets the value under a path of keys, or with `undefined` takes it out. */
export function withValue(text: string, keys: string[], value: unknown): string {
  let object = topObject(text)!;
  for (const [depth, key] of keys.entries()) {
    const property = object.properties.find((each) => each.type === "Property" && nameOf(each.key) === key);
    const rest = keys.slice(depth + 1);
    if (property?.type !== "Property") {
      if (value === undefined) return text;
      return withProperty(
        text,
        object,
        key,
        rest.reduceRight((inner, name) => ({ [name]: inner }), value),
      );
    }
    if (rest.length > 0 && property.value.type === "ObjectExpression") object = property.value;
    else if (rest.length > 0) return text;
    else if (value === undefined) return withoutProperty(text, object, object.properties.indexOf(property));
    else if (JSON.stringify(staticValue(property.value)) === JSON.stringify(value)) return text;
    else
      return text.slice(0, property.value.start - 1) + inOneLine(value) + text.slice(property.value.end - 1);
  }
  return text;
}

const inOneLine = (value: unknown): string =>
  Array.isArray(value)
    ? `[${value.map(inOneLine).join(", ")}]`
    : JSON.stringify(value, null, 1).replace(/\n */g, " ");

/** It goes first, where no comma or comment can be in the way. */
function withProperty(
  text: string,
  { start, properties: [first] }: ObjectNode,
  key: string,
  value: unknown,
): string {
  const indent = first && /\n([ \t]*)$/.exec(text.slice(start, first.start - 1))?.[1];
  const gap = indent === undefined ? " " : lineEndOf(text) + indent;
  return `${text.slice(0, start)}${gap}"${key}": ${inOneLine(value)}${first ? "," : " "}${text.slice(start)}`;
}

function withoutProperty(text: string, { properties }: ObjectNode, at: number): string {
  const commaAfter = (end: number): number => {
    const gap = /^(\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(text.slice(end - 1))![0];
    return text[end - 1 + gap.length] === "," ? end - 1 + gap.length : -1;
  };
  const { start, end } = properties[at]!;
  const own = commaAfter(end);
  const earlier = own < 0 && at > 0 ? [commaAfter(properties[at - 1]!.end)] : [];
  return applyEdits(text, [
    ...earlier.map((comma) => ({ start: comma, end: comma + 1, text: "" })),
    { ...withItsLine(text, { start: start - 1, end: own < 0 ? end - 1 : own + 1 }), text: "" },
  ]);
}
