import type { BuildOptions } from "esbuild";
import { unicodeEscape } from "../../base/text.ts";
import { bundle } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import { warnOfDeadlock } from "../order/awaits.ts";
import { ownSources } from "../page/entries.ts";
import { inlineNamedFiles } from "./inline-named-files.ts";

/** Bundles `lines` into code that can stand inside a script element, in a page of any encoding. */
export async function oneScript(
  bundler: Bundler,
  scan: Scan,
  lines: string[],
  options: BuildOptions = {},
): Promise<string> {
  const stdin = { contents: lines.join("\n"), resolveDir: bundler.output.folder };
  const built = await bundle(bundler, {
    ...options,
    stdin,
    legalComments: "eof",
    plugins: [ownSources(bundler, scan)],
  });
  await warnOfDeadlock(bundler, scan, built);
  const own = [...scan.modules.values()].map(({ code }) => code).join("\n");
  // esbuild leaves other alphabets in regular expressions and tagged templates.
  const code = inlineNamedFiles(bundler, scan, built.outputFiles[0]!.text, own).replace(
    /\\\\|\\?([\u0080-\uffff])/g,
    (match, letter?: string) => (letter ? unicodeEscape(letter) : match),
  );
  // It escapes "</script". After a "<!--", even "<script" can keep the element from closing.
  return /<!--[^]*<script/i.test(code) ? code.replaceAll("<!--", "\\x3C!--") : code;
}
