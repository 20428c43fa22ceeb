// The build for systems where one can only paste: a page that holds everything, and a script for other pages.
import path from "node:path";
import type { BuildOptions } from "esbuild";
import { bundle, createJob } from "../formats/bundle.ts";
import { quote, special } from "../formats/code.ts";
import type { Facades } from "../formats/facades.ts";
import { inlineTarget } from "../formats/inline-target.ts";
import { textOfScript } from "../formats/listed-scripts.ts";
import { bundleStyle } from "../formats/styles.ts";
import type { Job, Target } from "../formats/target.ts";
import type { Wanted } from "../formats/wanted.ts";
import { isFile } from "../project/files.ts";
import { escapeLetter, innerText, openingTag, splice } from "../project/page.ts";
import { originsIn } from "../project/policy.ts";
import { Problem } from "../project/problem.ts";
import type { Scan } from "../project/scan.ts";
import { entriesOf, ownSources } from "./entries.ts";
import { replaceBlock, withPolicy } from "./finish-page.ts";
import { inlineNamedFiles } from "./inline-named-files.ts";
import { sheetsOf, styleTag } from "./page-styles.ts";
import { relinkTags } from "./page-tags.ts";
import { prerender } from "./prerender.ts";
import type { Site } from "./site.ts";

/** The module whose exports a host page gets as `window.Bivy`. With none, that is the page's own entry. */
const EMBED = "src/embed.ts";
const MARKER = "<!--bivy script-->";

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
  // One bundle for all the page's scripts, so that they share their modules.
  const code = await oneScript(
    job,
    scan,
    entries.map((entry) => `import ${special("page", entry.in)};`),
  );
  const { edits: filled } = await prerender(job, scan);

  // The page's own text is searched for file names before the script goes in, as that is searched by itself.
  const shell = splice(page.text, [
    ...replaceBlock(scan, []),
    ...filled,
    ...(await relinkTags(page, root, target.copy)),
    ...sheets.map(({ link, css }) => ({ ...link, text: styleTag(css, link.attributes) })),
    ...entries.map(({ script }, index) => ({
      ...script,
      text: index > 0 ? "" : `${openingTag("script", { type: "module" })}${MARKER}</script>`,
    })),
  ]);
  const html = inlineNamedFiles(context, scan, shell, shell).replace(MARKER, () => code);
  const sources = [...code.matchAll(/(?:from|import\(?)"([^"]+)"/g)].flatMap(([, url]) => originsIn(url!));
  if (html.includes('"data:text/javascript')) sources.push("data:");
  site.files.set(
    "index.html",
    Buffer.from(withPolicy(site, page.name, html, [code], sources), page.encoding),
  );

  const entry = isFile(path.join(root, EMBED)) ? path.join(root, EMBED) : entries[0]?.in;
  const blocks = page.elements
    .filter(({ name }) => name === "style")
    .map((link) => ({ link, css: innerText(page, link) }));
  const inOrder = [...sheets, ...blocks].sort((a, b) => a.link.start - b.link.start);
  const css = inOrder
    .map(({ link, css }) => (link.attributes.media ? `@media ${link.attributes.media}{${css}}` : css))
    .join("");
  const embedded =
    entry &&
    (await embedScript(createJob(context, facades, { ...target, scopesStyles: true }), scan, entry, css));
  if (embedded) site.files.set("app.min.js", embedded);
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

async function embedScript(job: Job, scan: Scan, entry: string, css: string): Promise<string | void> {
  const lines = [
    `import { addScopedStyle } from ${special("runtime", "scoped-style")};`,
    `export * from ${special("page", entry)};`,
    `addScopedStyle(${quote(css)}, "app.min.js");`,
  ];
  try {
    return await oneScript(job, scan, lines, {
      format: "iife",
      globalName: "Bivy",
      define: { "import.meta.url": "document.baseURI" },
      banner: { js: '"use strict";' },
    });
  } catch (error) {
    const place = error instanceof Problem && /^Top-level await.*, at (.*)\.$/m.exec(error.message)?.[1];
    if (!place) throw error;
    job.context.warnings.add(
      `There is no app.min.js, as a classic script cannot hold the top-level await at ${place}.\nMove it into a function, or give that script an entry of its own: ${EMBED}`,
    );
  }
}

/** Bundles `lines` into code that can stand inside a script element, in a page of any encoding. */
async function oneScript(job: Job, scan: Scan, lines: string[], options: BuildOptions = {}): Promise<string> {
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
