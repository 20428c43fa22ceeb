// Fills each element that has `data-prerender` with the HTML that its module gives.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isBare } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import { type Edit, lineAt } from "../../base/text.ts";
import { anyOf, bundle } from "../../formats/link/bundle.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { virtualModule } from "../../formats/link/generated.ts";
import { readModule } from "../../js/record.ts";
import { innerText, scriptsOf } from "../../pages/page.ts";
import type { Scan } from "../../project/scan.ts";
import { ASSETS, urlFrom } from "../site.ts";
import { LAZY_PART, type PrerenderResult, runInThread } from "./prerender-thread.ts";

export interface Prerendered {
  edits: Edit[];
  /** The URLs that the first view was made from. */
  reads: string[];
}

/** Stands for the site's address, which is not known yet. */
const ORIGIN = "https://bivy.invalid/";

export async function prerender(bundler: Bundler, scan: Scan): Promise<Prerendered> {
  const { page } = scan;
  const { warnings } = bundler;
  const result: Prerendered = { edits: [], reads: [] };
  for (const element of page.elements.filter(({ attributes }) => attributes["data-prerender"])) {
    const name = element.attributes["data-prerender"]!;
    const where = `${page.name}:${lineAt(page.text, element.start)}`;
    const file = fileOfUrl(name, page.referrer, page.web);
    if (!file || !isFile(file) || !rendersThisApp(file, scan)) {
      warnings.add(
        `${name}, named by ${where}, is missing or shares no module with the page, so nothing is prerendered.\nCorrect or remove data-prerender.`,
      );
      continue;
    }
    const { html, reads = [], error } = await run(bundler, scan, file);
    if (error || typeof html !== "string") {
      throw new Problem(
        `Prerendering ${name}, named by ${where}, failed: ${error ?? "its default export gave no string"}`,
        "It runs in Node, which has no window or document. Use those, and import() packages that need them, only in effects. Or remove data-prerender.",
      );
    }
    result.edits.push({
      ...element.inner,
      text: html.replaceAll(ORIGIN + ASSETS, urlFrom(page, ASSETS)),
    });
    result.reads.push(...reads);
  }
  return result;
}

/** HTML that no script of the page would take over is worse than none. */
function rendersThisApp(file: string, { modules, page }: Scan): boolean {
  const own = readModule(file, fs.readFileSync(file, "utf8")).references.filter(
    ({ specifier }) => !isBare(specifier),
  );
  return (
    modules.has(file) ||
    own.length === 0 ||
    own.some(({ specifier }) => modules.has(fileOfUrl(specifier, file, page.web) ?? ""))
  );
}

async function run(bundler: Bundler, { page, modules }: Scan, file: string): Promise<PrerenderResult> {
  // What only this bundle takes in is not shipped, and needs no licence or hash.
  const quiet = {
    ...bundler,
    output: {
      ...bundler.output,
      onFile: undefined,
      onInlineScript: undefined,
      editsFor: undefined,
      minify: false,
    },
  };
  const blocks = Object.fromEntries(
    scriptsOf(page, "application/json").map((script) => [script.attributes.id, innerText(page, script)]),
  );
  const define = { "import.meta.url": JSON.stringify(`${ORIGIN}${ASSETS}/`) };

  async function attempt(plugins: Plugin[]): Promise<PrerenderResult> {
    const code = (await bundle(quiet, { entryPoints: [file], define, plugins })).outputFiles[0]!.text;
    const answer = await runInThread({ code, blocks, pageUrl: pathToFileURL(page.referrer).href });
    // esbuild heads each module's code with its path.
    const module = answer.line && code.split("\n", answer.line).findLast((text) => /^\/\/ \S+$/.test(text));
    return module ? { error: `${answer.error}, in ${module.slice(3)}` } : answer;
  }

  const answer = await attempt([withoutLazyParts(modules)]);
  return answer.wantsLazyPart ? attempt([]) : answer;
}

/** A first view seldom calls `import()`, so what lies behind one is left out until it does. */
function withoutLazyParts(modules: Scan["modules"]): Plugin {
  const references = [...modules.values()].flatMap((module) => module.references);
  const filter = anyOf(references.flatMap(({ kind, specifier }) => (kind === "dynamic" ? specifier : [])));
  const standIn = virtualModule("lazy-part", () => LAZY_PART);
  return {
    name: "without-lazy-parts",
    setup: (build) =>
      build.onResolve({ filter }, ({ kind }) => (kind === "dynamic-import" ? standIn : undefined)),
  };
}
