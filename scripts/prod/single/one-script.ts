import type { BuildOptions, Metafile } from "esbuild";
import { unicodeEscape } from "../../base/text.ts";
import { bundle } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import type { Scan } from "../../project/scan.ts";
import { withoutComments } from "../named-files.ts";
import { BundledModules } from "../order/bundled-modules.ts";
import { graphOf } from "../order/import-graph.ts";
import { ownSources } from "../page/entries.ts";
import { inlineNamedFiles } from "./inline-named-files.ts";

/** What `oneScript` may write with an escape. */
export const ESCAPED: RegExp = /[\u0080-\uffff]|<!--/;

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
  warnOfDeadlock(bundler, scan, built.metafile);
  const own = [...scan.modules.values()].map(({ record }) => withoutComments(record)).join("\n");
  const text = inlineNamedFiles(bundler, scan, built.outputFiles[0]!.text, own);
  // esbuild leaves other alphabets in regular expressions and tagged templates.
  const code = text.replace(/\\\\|\\?([\u0080-\uffff])/g, (match, letter?: string) =>
    letter ? unicodeEscape(letter) : match,
  );
  // It escapes "</script". After a "<!--", even "<script" can keep the element from closing.
  return /<!--[^]*<script/i.test(code) ? code.replaceAll("<!--", "\\x3C!--") : code;
}

/** With no chunks to load, every module that `import()` leads to is wrapped in a function. */
function warnOfDeadlock(bundler: Bundler, scan: Scan, metafile: Metafile): void {
  const lazy = [...graphOf(metafile.inputs, ["dynamic-import"]).values()].flat();
  const modules = new BundledModules(bundler, scan, metafile);
  const stuck = modules.deadlockedBy(lazy);
  if (!stuck) return;
  bundler.warnings.add(
    `${stuck} may never run in a single file: it is in an import cycle, and waits for the top-level await at ${modules.awaitBehind(stuck)}.\nMove that await into a function, or break the cycle.`,
  );
}
