// npm run build:prod
import path from "node:path";
import { errorsIn, warningsIn } from "../advice/messages.ts";
import { isTyped } from "../advice/pages/addresses.ts";
import { review } from "../advice/review.ts";
import { Problem, throwAll } from "../base/problem.ts";
import { lineAt } from "../base/text.ts";
import { replaceFolder } from "../base/writes/replace-folder.ts";
import { Context } from "../formats/context.ts";
import { transform } from "../formats/esbuild.ts";
import { unknownInSideEffects } from "../formats/inspect/exports/side-effects.ts";
import { packageImports } from "../formats/link/package-imports.ts";
import { untilStable } from "../formats/link/passes.ts";
import { licenceText } from "../formats/resolve/licences.ts";
import { mergePolicies, policyText } from "../pages/csp.ts";
import { type Page, servedName } from "../pages/page.ts";
import { entryScripts, guessFile } from "../pages/page-scripts.ts";
import { USE_FRAGMENTS } from "../pages/templates.ts";
import { ignoredPageWarnings, readPages } from "../project/pages.ts";
import { loadProject } from "../project/project.ts";
import type { Scan } from "../project/scan.ts";
import { buildWithoutDuplicates } from "./duplicates.ts";
import { buildFragments, reportOfFragments, writeFragments } from "./fragments.ts";
import { entriesOf } from "./page/entries.ts";
import { warmUp } from "./page/prerender-thread.ts";
import { sizesOf } from "./sizes.ts";

interface Options {
  mode?: string;
  single?: boolean;
  /** Print the policy in place of the sizes. */
  csp?: boolean;
}

export async function buildProd(folder: string, { mode, single, csp }: Options): Promise<void> {
  // esbuild is a process of its own, which can start up while the pages are scanned.
  void transform("");
  const project = loadProject(folder, mode);
  const context = new Context(project);
  const pages = single ? [indexOf(readPages(project))] : readPages(project);
  if (pages.some(({ text }) => text.includes("data-prerender"))) warmUp();
  const scans = pages.map((page) => context.scan(page));
  const findings = scans.flatMap((scan) => review(project, scan));
  const build = single
    ? (await import("./single/single.ts")).buildSingle
    : (await import("./hosted.ts")).buildHosted;

  const { dist, served, fragments } = await untilStable(context, async () => {
    const problems = [
      ...errorsIn(findings, project.root),
      ...scans.flatMap((scan) => unbuildableScripts(context, scan)),
    ];
    const wanted = await packageImports(context, problems);
    throwAll(problems);
    const [dist] = await buildWithoutDuplicates(
      context,
      scans.filter(({ page }) => !page.isFragment),
      async (site) => site.scans.length > 0 && build(site, wanted),
    );
    const [served, fragments] = await buildWithoutDuplicates(
      context,
      scans.filter(({ page }) => page.isFragment),
      (site) => buildFragments(site, wanted),
    );
    return { dist, served, fragments };
  });
  warnOfOpaqueImports(context);
  for (const warning of [
    ...warningsIn(findings, project.root),
    ...ignoredPageWarnings(project),
    ...unknownInSideEffects(context, [...dist.packages, ...served.packages]),
  ])
    context.warnings.add(warning);

  for (const site of [dist, served].filter((each) => each.scans.length > 0)) {
    site.files.set("THIRD-PARTY-LICENSES.txt", licenceText(site.packages));
    const sizes = site === dist ? sizesOf(site) : reportOfFragments(site);
    if (site === dist) await replaceFolder(path.join(project.root, "dist"), site.files);
    else await writeFragments(site, fragments);
    if (!csp) console.log(await sizes);
  }
  if (csp) console.log(policyText(mergePolicies(fragments.size > 0 ? served.policies : dist.policies)));
  for (const warning of [...context.warnings].sort()) console.warn(`\nWarning: ${warning}`);
}

function indexOf(pages: Page[]): Page {
  const index = pages.find((page) => !page.isFragment && servedName(page) === "index.html");
  if (index) return index;
  throw new Problem(
    "--single builds index.html, and the web root has none.",
    "Make one, or leave out --single.",
  );
}

/** The build changes a script's address, which it cannot do where a server writes part of it. */
function unbuildableScripts({ warnings }: Context, scan: Scan): string[] {
  const { page } = scan;
  const built = new Set(entriesOf(scan).map(({ script }) => script));
  return entryScripts(page).flatMap((script) => {
    const { src } = script.attributes;
    if (built.has(script) || !guessFile(src!, page)) return [];
    const message = `The build cannot replace "${src}", at ${page.name}:${lineAt(page.text, script.start)}, as a server completes that address.\n${USE_FRAGMENTS}`;
    if (!isTyped(script)) warnings.add(message);
    return isTyped(script) ? message : [];
  });
}

function warnOfOpaqueImports(context: Context): void {
  if (context.project.settings.include.length > 0) return;
  for (const { file, code, opaqueImports } of context.scans.flatMap(({ modules }) => [...modules.values()])) {
    for (const offset of opaqueImports) {
      const remedy =
        'Start the path with a string, as in import(`./pages/${name}.ts`), or list packages in the "include" setting.';
      context.warnings.add(
        `The build cannot tell what ${context.packages.nameOf(file)}:${lineAt(code, offset)} imports.\n${remedy}`,
      );
    }
  }
}
