import type { BuildOptions } from "esbuild";
import { bundle } from "../formats/bundle.ts";
import type { Job } from "../formats/target.ts";
import type { Scan } from "../project/scan.ts";
import { escapeLetter } from "../project/text.ts";
import { ownSources } from "./entries.ts";
import { inlineNamedFiles } from "./inline-named-files.ts";

/** Bundles `lines` into code that can stand inside a script element, in a page of any encoding. */
export async function oneScript(
  job: Job,
  scan: Scan,
  lines: string[],
  options: BuildOptions = {},
): Promise<string> {
  const stdin = { contents: lines.join("\n"), resolveDir: job.target.folder };
  const { outputFiles } = await bundle(job, {
    ...options,
    stdin,
    legalComments: "eof",
    plugins: [ownSources(job, scan)],
  });
  const own = [...scan.modules.values()].map(({ code }) => code).join("\n");
  // esbuild leaves other alphabets in regular expressions and tagged templates.
  const code = inlineNamedFiles(job.context, scan, outputFiles[0]!.text, own).replace(
    /\\\\|\\?([\u0080-\uffff])/g,
    (match, letter?: string) => (letter ? escapeLetter(letter) : match),
  );
  // It escapes "</script". After a "<!--", even "<script" can keep the element from closing.
  return /<!--[^]*<script/i.test(code) ? code.replaceAll("<!--", "\\x3C!--") : code;
}
