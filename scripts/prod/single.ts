// The build for systems where one can only paste: a page that holds everything, and a script for other pages.
import path from "node:path";
import type { BuildOptions } from "esbuild";
import { bundle, createJob } from "../formats/bundle.ts";
import { quote, special } from "../formats/code.ts";
import type { Facades } from "../formats/facades.ts";
import { dataUrl, inlineTarget } from "../formats/inline-target.ts";
import { textOfScript } from "../formats/listed-scripts.ts";
import { bundleStyle } from "../formats/styles.ts";
import type { Job, Target } from "../formats/target.ts";
import type { Wanted } from "../formats/wanted.ts";
import { isFile } from "../project/files.ts";
import { openingTag, splice } from "../project/page.ts";
import { originsIn } from "../project/policy.ts";
import type { Scan } from "../project/scan.ts";
import { entriesOf, ownSources } from "./entries.ts";
import { replaceBlock, withPolicy } from "./finish-page.ts";
import { filesNamedIn, relinkTags } from "./page-files.ts";
import { sheetsOf, styleTag } from "./page-styles.ts";
import { prerender } from "./prerender.ts";
import type { Site } from "./site.ts";

/** The module whose exports a host page gets as `window.Bivy`. With none, that is the page's own entry. */
const EMBED = "src/embed.ts";

export async function buildSingle(site: Site, facades: Facades, wanted: Wanted[]): Promise<void> {
  const { context } = site;
  const scan = context.scans[0]!;
  const { page } = scan;
  const { root } = context.project;
  for (const { specifier } of wanted.filter(({ isComputed }) => isComputed).slice(0, 1)) {
    context.warnings.add(
      `A single file cannot serve computed names such as "${specifier}".\nImport each by a plain string.`,
    );
  }

  const target = singleTarget(site);
  const job = createJob(context, facades, target);
  const sheets = await Promise.all(
    sheetsOf(page, root).map(async ({ link, file }) => {
      return {
        link,
        css: await bundleStyle(context, file, { urlOf: target.copy, onSheet: target.onFile, minify: true }),
      };
    }),
  );
  const entries = entriesOf(scan, root);
  const code = await Promise.all(entries.map(({ point }) => oneScript(job, scan, { entryPoints: [point] })));
  const { edits: filled } = await prerender(job, scan);

  // The page's own text is searched for file names before the scripts go in, as those are searched by themselves.
  const marker = (index: number): string => `<!--bivy script ${index}-->`;
  const shell = splice(page.text, [
    ...replaceBlock(scan, []),
    ...filled,
    ...(await relinkTags(page, root, target.copy)),
    ...sheets.map(({ link, css }) => ({ ...link, text: styleTag(css, link.attributes) })),
    ...entries.map(({ script }, index) => ({
      ...script,
      text: `${openingTag("script", { ...script.attributes, type: "module", src: undefined })}${marker(index)}</script>`,
    })),
  ]);
  const html = code.reduce(
    (text, script, index) => text.replace(marker(index), () => script),
    inlineNamedFiles(site, scan, shell, shell),
  );
  const usesData = /"data:text\/javascript/.test(html);
  const externals = code.flatMap((script) =>
    [...script.matchAll(/(?:from|import\(?)"([^"]+)"/g)].flatMap(([, url]) => originsIn(url!)),
  );
  site.files.set(
    "index.html",
    Buffer.from(
      withPolicy(site, page.name, html, code, [...externals, ...(usesData ? ["data:"] : [])]),
      page.encoding,
    ),
  );

  const entry = isFile(path.join(root, EMBED)) ? path.join(root, EMBED) : entries[0]?.point;
  const css = sheets
    .map(({ link, css }) => (link.attributes.media ? `@media ${link.attributes.media}{${css}}` : css))
    .join("");
  if (entry)
    site.files.set(
      "app.min.js",
      await embedScript(createJob(context, facades, { ...target, scopesStyles: true }), scan, entry, css),
    );
}

function singleTarget(site: Site): Target {
  const inline = inlineTarget(site.context);
  const { listeners } = site;
  return {
    ...inline,
    ...listeners,
    copy: (file, siblings) => (site.credit(file), inline.copy(file, siblings)),
    scriptSource(script) {
      const text = textOfScript(site.context, script);
      site.credit(script.file);
      listeners.onInlineScript!(text);
      return `{ run: async () => __runText(${quote(text)}, ${quote(script.specifier)}) }`;
    },
  };
}

function embedScript(job: Job, scan: Scan, entry: string, css: string): Promise<string> {
  const contents = [
    `import { addScopedStyle } from ${special("runtime", "scoped-style")};`,
    `export * from ${special("page", entry)};`,
    `addScopedStyle(${quote(css)}, "app.min.js");`,
  ].join("\n");
  return oneScript(job, scan, {
    stdin: { contents, resolveDir: job.target.folder },
    format: "iife",
    globalName: "Bivy",
    define: { "import.meta.url": "document.baseURI" },
    banner: { js: '"use strict";' },
  });
}

async function oneScript(job: Job, scan: Scan, options: BuildOptions): Promise<string> {
  const { outputFiles } = await bundle(job, {
    ...options,
    legalComments: "eof",
    plugins: [ownSources(job, scan)],
  });
  const own = [...scan.modules.values()].map(({ code }) => code).join("\n");
  const code = inlineNamedFiles(job, scan, outputFiles[0]!.text, own);
  // esbuild escapes "</script". After a "<!--", even "<script" can keep the element from closing.
  return /<!--[^]*<script/i.test(code) ? code.replaceAll("<!--", "\\x3C!--") : code;
}

/** Replaces in `text` each name of a project file that `source` holds with the file itself. */
function inlineNamedFiles(
  { context }: Pick<Job, "context">,
  { page, modules }: Scan,
  text: string,
  source: string,
): string {
  for (const [written, file] of new Map(filesNamedIn(source, page.file, context.project.root))) {
    if (modules.has(file) || /\.html?$/.test(file)) continue;
    const whole = new RegExp(
      `(?<=["'\`(])${written.replace(/\W/g, "\\$&")}(\\?[^"'\`)#]*)?(?=["'\`)#])`,
      "g",
    );
    text = text.replace(whole, () => dataUrl(file, context.inputs.bytes(file)));
  }
  return text;
}
