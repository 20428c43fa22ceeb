// A fragment is a file of HTML that Bivy writes whole, and that a server's template includes in its head.
// Bivy handles it as a page that holds nothing but the tags for the listed files.
import { shortHash } from "../base/files.ts";
import { applyEdits, type Span } from "../base/text.ts";
import { type Element, type Page, parsePage } from "./page.ts";
import { openingTag } from "./tags.ts";

/** The name of a fragment's first tag, which tells it from a page's own tags. */
export const FRAGMENT = "bivy-fragment";
const OPENING = "<!-- Bivy writes this file whole, from its settings in package.json. -->";
/** The name of its last tag. A comment would not do, as Go's templates and minifiers strip those. */
const END = `${FRAGMENT}-end`;
/** How earlier versions ended one. */
const OLD_END = `<!-- /${FRAGMENT} -->`;

/** Where in the web root their build goes. A server's framework may have its own assets/ there. */
export const FRAGMENT_ASSETS = "bivy-assets";

export const idOf = ({ name }: Page): string => shortHash([name]);

/** The file's text, from the tags that copy-deps or the build has made. `nonce` is the server's code for one. */
export function fragmentText(page: Page, html: string, nonce?: string): string {
  const tags = html.trim();
  // Turbo loads a page afresh if such a tag differs, as it must: a page's import map cannot be changed.
  const content = `${idOf(page)} ${shortHash([tags])}`;
  const mark = openingTag("meta", { name: FRAGMENT, content, "data-turbo-track": "reload" });
  const end = openingTag("meta", { name: END, content: idOf(page) });
  return [OPENING, mark, nonce ? withNonce(tags, nonce) : tags, end, ""].join("\n");
}

export interface IncludedFragment extends Span {
  id: string;
  nonce?: string;
}

/** The fragments in a page that a server has rendered, and perhaps minified. */
export function fragmentsIn(html: string): IncludedFragment[] {
  // Each fragment has a block, and `parsePage` allows only one.
  const { elements } = parsePage(html.replaceAll("bivy:", "bivy "));
  const marks = (wanted: string): Element[] =>
    elements.filter(({ name, attributes }) => name === "meta" && attributes.name === wanted);
  return marks(FRAGMENT).flatMap(({ start, attributes }, index, all) => {
    const limit = all[index + 1]?.start ?? html.length;
    const old = html.indexOf(OLD_END, start);
    const mark = marks(END).find((each) => each.start > start && each.start < limit);
    const end = mark?.end ?? (old < 0 ? Infinity : old + OLD_END.length);
    if (end > limit) return [];
    const withOwnNonce = elements.find(
      (each) => each.start > start && each.start < end && each.attributes.nonce,
    );
    return { start, end, id: `${attributes.content}`.split(" ")[0]!, nonce: withOwnNonce?.attributes.nonce };
  });
}

/** A nonce may be a server's code, and so is written as it is. */
export function withNonce(html: string, nonce: string): string {
  const tags = parsePage(html).elements.filter(
    ({ name, attributes }) => name !== "meta" && !attributes.nonce,
  );
  const edits = tags.map(({ name, start }) => {
    const at = start + `<${name}`.length;
    return { start: at, end: at, text: ` nonce="${nonce}"` };
  });
  return applyEdits(html, edits);
}
