// Writes tags, and finds their place in a page.
import type { Edit } from "../base/text.ts";
import { type Page, SERVER_TAG } from "./page.ts";

export function escapeHtml(text: string): string {
  return text.replace(/[&"<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** For our own inline scripts, whose strings have no space beside a sign. */
export const withoutSpaces = (script: string): string => script.replace(/(?<!\w)\s+|\s+(?!\w)/g, "");

/** An opening tag. An empty value makes a bare attribute; `undefined` leaves it out. */
export function openingTag(name: string, attributes: Record<string, string | undefined>): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : value ? `${key}="${escapeHtml(value)}"` : key,
  );
  return `<${[name, ...written].join(" ")}${name === "link" || name === "meta" || name === "base" ? " /" : ""}>`;
}

/** An edit that puts tags first in the head, after only the character set. */
export function atTopOfHead({ elements, text }: Page, tags: string[]): Edit {
  const charset = elements.find(({ name, attributes }) => name === "meta" && "charset" in attributes);
  const opening = ["head", "html"]
    .map((wanted) => elements.find(({ name }) => name === wanted))
    .find(Boolean);
  const firstLoad = elements.find(({ name }) => name === "script" || name === "link");
  const anchor = charset && charset.start < (firstLoad?.start ?? Infinity) ? charset : opening;
  // A template's first tag may have to stay first, as `<?php declare(…)` and `{% extends %}` do.
  const ownStart =
    text.search(SERVER_TAG) >= 0 || /^\s*(<\?|@|\{[{#])/.test(text) ? elements[0]?.start : undefined;
  const start = anchor?.inner.start ?? ownStart ?? /^\ufeff?\s*(<!doctype[^>]*>)?/i.exec(text)![0].length;
  return { start, end: start, text: tags.map((tag) => `\n    ${tag}`).join("") };
}
