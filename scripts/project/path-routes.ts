import { openingTag, type Page } from "./page.ts";
import type { Edit } from "./text.ts";

/** An edit that puts tags first in the head, after only the character set. */
export function atTopOfHead({ elements, text }: Page, tags: string[]): Edit {
  const charset = elements.find(({ name, attributes }) => name === "meta" && "charset" in attributes);
  const opening = ["head", "html"]
    .map((wanted) => elements.find(({ name }) => name === wanted))
    .find(Boolean);
  const firstLoad = elements.find(({ name }) => name === "script" || name === "link");
  const anchor = charset && charset.start < (firstLoad?.start ?? Infinity) ? charset : opening;
  const start = anchor?.inner.start ?? /^\ufeff?\s*(<!doctype[^>]*>)?/i.exec(text)![0].length;
  return { start, end: start, text: tags.map((tag) => `\n    ${tag}`).join("") };
}

/** The tags that switch src/lib/routes.ts to paths, and keep relative URLs working below them. */
export function pathRouteTags(base: string): string[] {
  return [openingTag("base", { href: base }), openingTag("meta", { name: "routes", content: "path" })];
}

/** Whether a path with no file behind it is a route of the app, rather than a missing file. */
export function isRoute(pathname: string): boolean {
  return !/^\/assets\/|\.[^/]*$/.test(pathname);
}
