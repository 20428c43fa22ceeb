import { escapeRegExp } from "../../base/text.ts";
import type { Linking } from "../../formats/link/bundler.ts";
import { dataUrl } from "../../formats/link/inline-output.ts";
import type { Scan } from "../../project/scan.ts";
import { filesNamedIn } from "../named-files.ts";

type Tools = Pick<Linking, "inputs" | "packages" | "warnings">;

/** Where a bare name such as "a.csv" is surely a URL, and not a label. */
const BEFORE_URL =
  /(?:\b(?:fetch|url|Audio|Request|URL|Worker)\(\s*|(?:\b(?:src|href|poster|data)|[uU]rl)["']?\s*[=:]\s*)["'`]?/
    .source;

/** Replaces in `text` each URL of a project file that `source` holds with the file itself. */
export function inlineNamedFiles(
  tools: Tools,
  { page, modules }: Scan,
  text: string,
  source: string,
): string {
  const { inputs, warnings } = tools;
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
    text = text.replace(place, (_, at: number) => {
      warnOfSprite(tools, file, /<use\b[^<>]*$/.test(text.slice(Math.max(0, at - 200), at)));
      return dataUrl(file, inputs.bytes(file)) + fragment;
    });
  }
  return text;
}

/** Browsers refuse a data: URL in `<use>`. A file with symbols that it does not show itself is meant for that. */
export function warnOfSprite({ inputs, packages, warnings }: Tools, file: string, isInUseTag = false): void {
  const svg = file.endsWith(".svg") ? String(inputs.bytes(file)) : "";
  if (!svg || !(isInUseTag || (svg.includes("<symbol") && !svg.includes("<use")))) return;
  warnings.add(
    `${packages.nameOf(file)} is inlined as a data: URL, from which <use> shows nothing.\nPaste its content into the page, and write <use href="#name">.`,
  );
}
