// npm run build:prod
import path from "node:path";
import { gzipSync } from "node:zlib";
import { transform } from "esbuild";
import { untilSettled } from "../formats/bundle.ts";
import { Context } from "../formats/context.ts";
import { licenceText } from "../formats/licences.ts";
import { wantedFiles } from "../formats/wanted.ts";
import { formatSize, replaceFolder } from "../project/files.ts";
import { lineAt, readPages } from "../project/page.ts";
import { throwAll } from "../project/problem.ts";
import { loadProject } from "../project/project.ts";
import { table } from "../project/table.ts";
import { warmUp } from "./prerender-thread.ts";
import { Site } from "./site.ts";

/** Beyond this many, the smallest files are summed up in one line. */
const LISTED = 30;

export async function buildProd(folder: string, { single }: { single?: boolean }): Promise<void> {
  // esbuild is a process of its own, which can start up while the pages are scanned.
  void transform("");
  const project = loadProject(folder);
  const context = new Context(project);
  const pages = readPages(project).slice(0, single ? 1 : undefined);
  if (pages.some(({ text }) => text.includes("data-prerender"))) warmUp();
  for (const page of pages) context.scan(page);
  const build = single
    ? (await import("./single.ts")).buildSingle
    : (await import("./hosted.ts")).buildHosted;

  const site = await untilSettled(context, async (facades) => {
    const problems = context.scans.flatMap((scan) => scan.problems);
    const wanted = await wantedFiles(context, facades, problems);
    throwAll(problems);
    const site = new Site(context);
    await build(site, facades, wanted);
    return site;
  });
  warnOfBlindImports(context);
  site.files.set("THIRD-PARTY-LICENSES.txt", licenceText(site.packages));
  replaceFolder(path.join(project.root, "dist"), site.files);
  printSizes(site);
  for (const warning of [...context.warnings].sort()) console.warn(`\nWarning: ${warning}`);
}

function warnOfBlindImports(context: Context): void {
  if (context.project.settings.include.length > 0) return;
  for (const { file, code, blindImports } of context.scans.flatMap(({ modules }) => [...modules.values()])) {
    for (const offset of blindImports) {
      const remedy =
        'Start the path with a string, as in import(`./pages/${name}.ts`), or list packages in the "include" setting.';
      context.warnings.add(
        `The build cannot tell what ${context.nameOf(file)}:${lineAt(code, offset)} imports.\n${remedy}`,
      );
    }
  }
}

function printSizes({ files, startScripts }: Site): void {
  const shown = [...files].filter(([name]) => !/\.map$|^\./.test(name));
  const sizes = new Map(
    shown.map(([name, content]) => [
      name,
      { raw: Buffer.byteLength(content), gzipped: gzipSync(content).length },
    ]),
  );
  const row = (label: string, names: string[]): string[] => {
    const sum = (key: "raw" | "gzipped"): string =>
      formatSize(names.reduce((total, name) => total + sizes.get(name)![key], 0));
    return [label, sum("raw"), sum("gzipped")];
  };
  const bySize = [...sizes.keys()].sort((a, b) => sizes.get(b)!.raw - sizes.get(a)!.raw);
  const rest = bySize.slice(LISTED);
  const rows = [
    ["dist/", "raw", "gzipped"],
    ...bySize
      .slice(0, LISTED)
      .sort()
      .map((name) => row(name, [name])),
    ...(rest.length > 0 ? [row(`${rest.length} smaller files`, rest)] : []),
    ["", "", ""],
    ...[...startScripts].sort().map(([page, names]) => row(`scripts to start ${page}`, names)),
  ];
  console.log(table(rows).trimEnd());
}
