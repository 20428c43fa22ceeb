// What to say of a page's scripts whose addresses Bivy cannot follow, or can only guess.
import { fileOfUrl } from "../../base/paths.ts";
import { type Element, type Page, typeOf, TYPESCRIPT } from "../../pages/page.ts";
import { isLikelyTemplate, USE_FRAGMENTS } from "../../pages/templates.ts";
import type { Scan } from "../../project/module.ts";
import type { Finding, SourceText } from "../finding.ts";
import { remedyForMissing } from "../context.ts";

/** No browser runs such a script by itself, so it can only be meant for Bivy. */
export const isTyped = (script: Element): boolean =>
  typeOf(script) === TYPESCRIPT || /\.(m?ts|[jt]sx)\b/.test(script.attributes.src ?? "");

export const sourceOf = ({ file, text }: Page): SourceText => ({ file, code: text });

export function* checkScriptUrls({ page, entries, addresses }: Scan): Generator<Finding> {
  const source = sourceOf(page);
  let hasGuessed = false;
  for (const [script, file] of addresses) {
    const src = script.attributes.src!;
    const exact = fileOfUrl(src, page.referrer, page.web);
    hasGuessed ||= file !== undefined && file !== exact;
    if (file) continue;
    const isServerUrl = /^[/~]|[{<@]/.test(src);
    // Beside the project's own scripts, a server may add some that are none of its business.
    const isError = entries.length === 0 || !isServerUrl || isTyped(script);
    yield {
      rule: "missing-script",
      isError,
      source,
      offset: script.start,
      what: (at) =>
        `Cannot find "${src}", named by ${at}${isError ? "" : ", so no package that it imports is provided"}.`,
      remedy:
        (exact && remedyForMissing(src, exact)) ||
        `Let the script's src end in its path from the page.${isServerUrl ? ` ${USE_FRAGMENTS}` : ""}`,
    };
  }
  if (entries.length > 0 && isLikelyTemplate(page, hasGuessed)) {
    yield {
      rule: "template",
      source,
      offset: 0,
      what: () =>
        `${page.name} looks like a template, but its block has URLs that are relative to that file. They lead nowhere if it is served from another path.`,
      remedy: USE_FRAGMENTS,
    };
  }
}
