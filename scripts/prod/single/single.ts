// The build for systems where one can only paste: a page that holds everything, and a script for other pages.
import { applyEdits } from "../../base/text.ts";
import { quote, virtualSpecifier } from "../../formats/convert/code.ts";
import type { Output } from "../../formats/convert/conversion.ts";
import { textOfScript } from "../../formats/convert/script/listed-scripts.ts";
import { bundleStyle } from "../../formats/convert/styles.ts";
import { createBundler } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { inlineOutput } from "../../formats/link/inline-output.ts";
import type { PackageImport } from "../../formats/link/package-imports.ts";
import { ModuleRecord } from "../../js/record.ts";
import { isImport } from "../../js/references.ts";
import { lowerTaggedTemplates } from "../../js/tagged-templates.ts";
import { originsIn } from "../../pages/csp-needs.ts";
import { parsePage } from "../../pages/page.ts";
import { openingTag } from "../../pages/tags.ts";
import type { Scan } from "../../project/scan.ts";
import { warnOfHeaderOnlyDirectives, withPolicy } from "../page/csp.ts";
import { entriesOf } from "../page/entries.ts";
import { importMapOptions } from "../page/mapped-urls.ts";
import { prerender } from "../page/prerender.ts";
import { replaceBlock } from "../page/replace-block.ts";
import { sheetsOf, styleTag } from "../page/styles.ts";
import { relinkTags } from "../page/tags.ts";
import type { BuiltSite } from "../site.ts";
import { type BundledSheet, embedScript } from "./embed.ts";
import { inlineNamedFiles, warnOfSprite } from "./inline-named-files.ts";
import { ESCAPED, oneScript } from "./one-script.ts";

const MARKER = "<!--bivy script-->";

export async function buildSingle(site: BuiltSite, wanted: PackageImport[]): Promise<void> {
  const { context } = site;
  const scan = site.scans[0]!;
  const computed = wanted.find(({ isComputed }) => isComputed);
  if (computed) {
    context.warnings.add(
      `A single file cannot serve computed names such as "${computed.specifier}".\nImport each by a plain string.`,
    );
  }

  const output = singleOutput(site);
  const ofPage = importMapOptions(scan);
  const options = { urlOf: output.copy, onSheet: output.onFile, minify: true };
  const linked = sheetsOf(scan.page);
  const sheets = await Promise.all(
    linked.map(async ({ link, file }) => ({ link, css: await bundleStyle(context, file, options) })),
  );
  const html = await singlePage(site, createBundler(context, output, ofPage), scan, sheets);
  site.files.set("index.html", Buffer.from(html, scan.page.encoding));

  warnOfHeaderOnlyDirectives(site, "Have the server that shows the page send it.");

  const script = await embedScript(
    createBundler(context, { ...output, scopesStyles: true }, ofPage),
    scan,
    sheets,
  );
  if (script) site.files.set("app.min.js", script);
}

async function singlePage(
  site: BuiltSite,
  bundler: Bundler,
  scan: Scan,
  sheets: BundledSheet[],
): Promise<string> {
  const { page } = scan;
  const entries = entriesOf(scan);
  // One bundle for all the page's scripts, so that they share their modules.
  const imports = entries.map((entry) => `import ${virtualSpecifier("page", entry.in)};`);
  const code = await oneScript(bundler, scan, imports);

  // The page's own text is searched for file names before the script goes in, as that is searched by itself.
  const shell = applyEdits(page.text, [
    ...replaceBlock(scan, []),
    ...(await prerender(bundler, scan)).edits,
    ...(await relinkTags(page, bundler.output.copy)),
    ...sheets.map(({ link, css }) => ({ ...link, text: styleTag(css, link.attributes) })),
    ...entries.map(({ script }, index) => ({
      ...script,
      text: index > 0 ? "" : `${openingTag("script", { type: "module" })}${MARKER}</script>`,
    })),
  ]);
  const html = inlineNamedFiles(site.context, scan, shell, shell).replace(MARKER, () => code);
  const sources = importedUrls(new ModuleRecord(code)).flatMap(originsIn);
  if (html.includes('"data:text/javascript')) sources.push("data:");
  return withPolicy(site, parsePage(html, page.name), { code: [code], sources });
}

/** Only a computed `import()` takes a parse. */
function importedUrls(record: ModuleRecord): string[] {
  const { specifiers, dynamicImports } = record;
  if (dynamicImports.every((each) => each !== undefined)) return [...specifiers, ...dynamicImports];
  return record.references.filter(isImport).map(({ specifier }) => specifier);
}

function singleOutput(site: BuiltSite): Output {
  const inline = inlineOutput(site.context);
  const { listeners } = site;
  return {
    ...inline,
    ...listeners,
    editsFor: (tools, file, record) => [
      ...listeners.editsFor!(tools, file, record),
      ...lowerTaggedTemplates(record, ESCAPED, "String.raw"),
    ],
    copy(file, siblings) {
      site.credit(file);
      warnOfSprite(site.context, file);
      return inline.copy(file, siblings);
    },
    scriptSource(script) {
      const text = textOfScript(site.context, script);
      site.credit(script.file);
      listeners.onInlineScript!(text);
      return `{ run: async () => __runText(${quote(text)}, ${quote(script.specifier)}) }`;
    },
  };
}
