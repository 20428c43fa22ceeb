// JSX's `{value}`, which htm takes for text.
import type { Attribute, Child, Reporter, Text } from "./template.ts";

/** Braces in these are meant to be seen, or belong to another language. */
const LITERAL = /^(code|kbd|samp|script|style)$/;
const PREFORMATTED = /^(pre|textarea)$/;

/** An opening brace and the start of an expression. Its end may lie beyond the next tag. */
const EXPRESSION =
  /(?<![{$\\])\{(?:\s*!*([\p{L}_$][\p{L}\d_$]*)(?=(\.[a-z]\w*\()|\s*(?:\}|\??\.\w|[([?+*/%-]|&&|\|\||[=!]=|>))|\/\*|(["'])[^"']*\3\})/gu;

/** To spare prose such as "Dear {customer}", a lone name counts only if it is among the `names` of the file. */
export function checkBraces(roots: Child[], source: string, names: Set<string>, complain: Reporter): void {
  function complainOf(at: number, text: string): void {
    const written = /^\{[^{}\n]{0,40}\}/.exec(text)?.[0] ?? "{…}";
    if (text.startsWith("{/*")) complain(at, "htm shows {/* … */} as text.", "Write <!-- … -->.");
    else complain(at, `htm takes ${written} for text.`, `Write $${written}, or \${"{"} for a brace.`);
  }

  function checkText({ text, offsets }: Text): void {
    for (const { 1: name, 2: method, index } of text.matchAll(EXPRESSION))
      if (!name || method || name === "this" || names.has(name))
        complainOf(offsets[index]!, text.slice(index));
  }

  function checkAttribute(attribute: Attribute): void {
    if (attribute.kind === "spread") return;
    const { name, parts, at } = attribute;
    const [first] = parts;
    if (name.startsWith("{..."))
      return complain(at, `htm takes ${name} for a name.`, `Write ...\${${name.slice(4)}.`);
    const isUnquoted = first?.kind === "text" && first.text.startsWith("{") && source[first.at - 1] === "=";
    if (isUnquoted) return complainOf(first.at, first.text);
    if (name !== "pattern" && name !== "srcdoc") checkChildren(parts);
  }

  function checkChildren(children: Child[], isPreformatted = false): void {
    for (const child of children) {
      if (child.kind === "text" && (!isPreformatted || /^\{\S.*\}$/.test(child.text))) checkText(child);
      if (child.kind !== "tag") continue;
      child.attributes.forEach(checkAttribute);
      const name = typeof child.name === "string" ? child.name : "";
      if (!LITERAL.test(name)) checkChildren(child.children, isPreformatted || PREFORMATTED.test(name));
    }
  }

  checkChildren(roots);
}
