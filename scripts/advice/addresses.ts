// What to say of a page's scripts whose addresses Bivy cannot follow, or can only guess.
import { fileOfUrl } from "../base/paths.ts";
import { lineAt } from "../base/text.ts";
import { type Element, type Page, typeOf, TYPESCRIPT } from "../pages/page.ts";
import { isServedElsewhere, USE_FRAGMENTS } from "../pages/templates.ts";
import type { Scan } from "../project/module.ts";
import { remedyForMissing } from "./faults.ts";

/** No browser runs such a script by itself, so it can only be meant for Bivy. */
export const isTyped = (script: Element): boolean =>
  typeOf(script) === TYPESCRIPT || /\.(m?ts|[jt]sx)\b/.test(script.attributes.src ?? "");

export const placeIn = ({ name, text }: Page, { start }: Element): string => `${name}:${lineAt(text, start)}`;

export function reportAddresses(scan: Scan): void {
  const { page, problems, warnings, addresses: files } = scan;
  const hasEntries = scan.entries.length > 0;
  let hasGuessed = false;
  for (const [script, file] of files) {
    const src = script.attributes.src!;
    const exact = fileOfUrl(src, page.referrer, page.web);
    hasGuessed ||= file !== undefined && file !== exact;
    if (file) continue;
    const isServers = /^[/~]|[{<@]/.test(src);
    const remedy =
      remedyForMissing(src, exact) ??
      `Let the script's src end in its path from the page.${isServers ? ` ${USE_FRAGMENTS}` : ""}`;
    const what = `Cannot find "${src}", named by ${placeIn(page, script)}`;
    // Beside the project's own scripts, a server may add some that are none of its business.
    if (hasEntries && isServers && !isTyped(script))
      warnings.push(`${what}, so no package that it imports is provided.\n${remedy}`);
    else problems.push(`${what}.\n${remedy}`);
  }
  if (hasEntries && isServedElsewhere(page, hasGuessed)) {
    warnings.push(
      `${page.name} looks like a template, but its block has URLs that are relative to that file. They lead nowhere if it is served from another path.\n${USE_FRAGMENTS}`,
    );
  }
}
