import { escapeRegExp } from "../../base/text.ts";
import type { Linking } from "../../formats/link/bundler.ts";
import { dataUrl } from "../../formats/link/inline-output.ts";
import type { Scan } from "../../project/scan.ts";
import { filesNamedIn } from "../named-files.ts";

/** Where a bare name such as "a.csv" is surely a URL, and not a label. */
const BEFORE_URL =
  /(?:\b(?:fetch|url|Audio|Request|URL|Worker)\(\s*|(?:\b(?:src|href|poster|data)|[uU]rl)["']?\s*[=:]\s*)["'`]?/
    .source;

/** Replaces in `text` each URL of a project file that `source` holds with the file itself. */
export function inlineNamedFiles(
  { inputs, warnings }: Pick<Linking, "inputs" | "warnings">,
  { page, modules }: Scan,
  text: string,
  source: string,
): string {
  for (const { written, file, isPattern } of filesNamedIn(source, page.referrer, page.web)) {
    if (modules.has(file) || /\.html?$/.test(file)) continue;
    if (isPattern) {
      warnings.add(
        `A single file cannot serve a computed path such as "${written}".\nName each file by a plain string.`,
      );
      continue;
    }
    const before = written.includes("/") ? /(?:["'`]|url\(\s*)/.source : BEFORE_URL;
    const place = new RegExp(
      `${escapeRegExp(written)}(?=["'\`)\\s])(?<=${before}[^]{${written.length}})`,
      "g",
    );
    // What follows a query goes into the fragment, where it does no harm.
    const fragment = /#.*/.exec(written)?.[0] ?? (written.includes("?") ? "#" : "");
    text = text.replace(place, () => dataUrl(file, inputs.bytes(file)) + fragment);
  }
  return text;
}
