// Pages that a server fills in. Bivy cannot know at which URL they are served, so its messages lead to fragments.
import { type Page, SERVER_TAG } from "./page.ts";

export const USE_FRAGMENTS =
  'For a page that a server renders, list its modules in the "fragments" setting, and include that file in its head: see docs/servers.md.';

const IN_TEMPLATE_FOLDER = /(^|\/)_?(templates?|views|layouts|partials|includes)\//i;

const hasServerCode = ({ name, text }: Page): boolean =>
  !/\.x?html?$/i.test(name) || text.search(SERVER_TAG) >= 0;

/** Whether a page is likely served from another URL than its path, where its block's relative URLs lead nowhere. */
export function isLikelyTemplate(page: Page, hasGuessedScript: boolean): boolean {
  const hasBase = page.elements.some(({ name }) => name === "base");
  return !page.isFragment && !hasBase && (hasGuessedScript || IN_TEMPLATE_FOLDER.test(page.name));
}

/** Whether other templates add to a page, or it to them. Its policy would then stop their scripts. */
export function isPartial(page: Page): boolean {
  const takesIn = (tag: string): boolean =>
    /\b(block|extends|include|require|yield|render)(_once)?\b/.test(tag);
  const isWhole = /<\/(body|html)\b/i.test(page.text) && !page.text.match(SERVER_TAG)?.some(takesIn);
  return hasServerCode(page) && !isWhole;
}
