// The scripts that a page holds or names.
import { isFile } from "../base/files.ts";
import { fileOfUrl } from "../base/paths.ts";
import { lineAt } from "../base/text.ts";
import { readModule } from "../js/record.ts";
import {
  type Element,
  innerText,
  isGenerated,
  type Page,
  scriptsOf,
  SERVER_TAG,
  typeOf,
  TYPESCRIPT,
} from "./page.ts";

export function entryScripts(page: Page): Element[] {
  return scriptsOf(page, "module", TYPESCRIPT).filter((script) => !isGenerated(page, script));
}

/** The file behind a `src`, also one that a server completes: "/app/src/main.ts", "{% static 'src/main.ts' %}". */
export function guessFile(src: string, page: Page): string | undefined {
  const exact = fileOfUrl(src, page.referrer, page.web);
  if (exact && isFile(exact)) return exact;
  const parts = /^\/(?!\/)|[{<@~]/.test(src) ? (/[\w./-]+\.m?[jt]sx?\b/.exec(src)?.[0].split("/") ?? []) : [];
  const endings = parts
    .map((_, index) => parts.slice(index).join("/"))
    .filter((ending) => !ending.startsWith("/"));
  return endings
    .flatMap((ending) => [`./${ending}`, `/${ending}`].map((url) => fileOfUrl(url, page.referrer, page.web)!))
    .find(isFile);
}

/** The key of an inline script in `Scan.modules`. */
export function inlineKey(page: Page, script: Element): string {
  return `${page.file}#${script.start}${typeOf(script) === TYPESCRIPT ? ".ts" : ".js"}`;
}

/** An inline script's code, on the same lines as in its page. */
export function inlineCode(page: Page, script: Element): string {
  const code = "\n".repeat(lineAt(page.text, script.inner.start) - 1) + innerText(page, script);
  const isTemplate = code.search(SERVER_TAG) >= 0 || /\{\{|@\w/.test(code);
  if (!isTemplate || !readModule("inline.ts", code).error) return code;
  // Until a server fills it in, only the imports can be read.
  const imports =
    /(\bimport\s*\(\s*["'][^"']+["']\s*\)|\bimport\b[\s\w$,{}*]*["'][^"']+["'](?:\s*with\s*\{.*?\})?)|./g;
  return code.replace(imports, (_, statement?: string) => (statement ? `${statement};` : ""));
}
