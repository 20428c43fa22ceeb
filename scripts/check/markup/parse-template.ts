import type { Child, EndTag, Reporter, Tag, Template, Token } from "./template.ts";
import { tokenize } from "./tokenize.ts";

const VOID_TAGS = new Set("area base br col embed hr img input link meta param source track wbr".split(" "));

/**
 * Gives a template's roots. To htm any end tag closes the last open tag, whatever their names,
 * so a slip that a browser would forgive silently builds another tree.
 */
export function parseTemplate(template: Template, complain: Reporter): Child[] {
  const roots: Child[] = [];
  const open: Tag[] = [];
  const nameOf = ({ name }: Tag | EndTag) =>
    typeof name === "string" ? name : template.expressions[name.index]!.trim();
  const written = (tag: Tag | EndTag) => (typeof tag.name === "string" ? tag.name : `\${${nameOf(tag)}}`);
  const closes = (end: Token | undefined, tag: Tag) =>
    end?.kind === "end" && (end.name === "" || nameOf(end) === nameOf(tag));

  function complainOfUnclosed(tag: Tag, detail = ""): void {
    const end = typeof tag.name === "string" ? `</${tag.name}>` : "<//>";
    complain(tag.at, `<${written(tag)}> is not closed${detail}.`, `Add ${end}, or end the tag with "/>".`);
  }

  function close(end: EndTag): void {
    const label = end.name ? `</${written(end)}>` : "<//>";
    const match = open.findLastIndex((tag) => closes(end, tag));
    if (match >= 0) {
      for (const tag of open.splice(match + 1)) complainOfUnclosed(tag, ` before ${label}`);
    }
    const tag = open.pop();
    if (!tag) return complain(end.at, `${label} has nothing to close.`, "Remove it, or add its start tag.");
    if (match < 0) complain(end.at, `${label} does not match <${written(tag)}>.`, "Give both the same name.");
    tag.isClosed = true;
  }

  const tokens = tokenize(template, complain);
  for (const [index, token] of tokens.entries()) {
    if (token.kind === "end") {
      close(token);
      continue;
    }
    (open.at(-1)?.children ?? roots).push(token);
    if (token.kind !== "tag" || token.isClosed) continue;
    if (VOID_TAGS.has(written(token)) && !closes(tokens[index + 1], token)) {
      const what = `<${token.name}> is not closed, so htm puts what follows inside it.`;
      complain(token.at, what, `Write <${token.name} />.`);
    } else open.push(token);
  }
  for (const tag of open) complainOfUnclosed(tag);
  return roots;
}
