// What the bivy package holds: the files that package.json lists, and in compiled/ all that can be worked out ahead.
import fs from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { type Files, isFile, isFolder, listFiles, shortHash } from "../../base/files.ts";
import { HOME, packageOf, relative } from "../../base/paths.ts";
import { readPacked } from "../../bootstrap/cache.js";
import { BUNDLE, bundleForPackage, withInstalledManual } from "../../bootstrap/compile.js";
import { loaderFiles } from "../../deps/write/loader-folder.ts";
import { transform } from "../../formats/esbuild.ts";
import { licenceTextOfInputs } from "../../formats/resolve/licences.ts";
import { readModule } from "../../js/record.ts";
import { LIBRARIES, librariesScript } from "../../lsp/libraries.ts";
import { readManifest } from "../../project/project.ts";
import { type AppManifest, asJson } from "../edit/manifest.ts";
import { RUN_TIME_FILES, RUN_TIME_PACKAGES } from "./run-time.ts";

/** The lockfile from which a new project takes its versions. */
export const LOCKFILE = "lockfile.json";

export interface BivysManifest extends AppManifest {
  version: string;
  files: string[];
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
  /** A hash of the sources: it tells apart two states of one version, wherever each was compiled. */
  stamp?: string;
}

export const bivysManifest = (): BivysManifest =>
  readManifest(path.join(HOME, "package.json")) as BivysManifest;

export async function packageFiles(): Promise<{ files: Files; manifest: BivysManifest }> {
  const source = bivysManifest();
  const files = fromHome(["README.md", "LICENSE", ...listed(source.files)]);
  const manifest = readPacked(BUNDLE) ? source : await compile(files, source);
  return { files: files.set("package.json", asJson(manifest)), manifest };
}

/** Reads a `files` list as npm does: the last entry that fits a file decides. */
export function listed(entries: string[]): string[] {
  const rules = entries.map((entry) => {
    const pattern = entry.replace(/^!/, "");
    return { fits: picomatch([pattern, `${pattern}/**`], { dot: true }), isIn: pattern === entry };
  });
  const candidates = entries
    .map((entry) => path.join(HOME, entry))
    .flatMap((place) => (isFolder(place) ? listFiles(place) : isFile(place) ? [place] : []))
    .map((file) => relative(HOME, file));
  return [...new Set(candidates)].filter((name) => rules.findLast(({ fits }) => fits(name))!.isIn).sort();
}

/** The dependencies that Bivy's sources import. A clone that is somebody's app lists their packages too. */
export async function toolDependencies(): Promise<string[]> {
  const { imported } = await bundleForPackage();
  const used = new Set([...RUN_TIME_PACKAGES, ...imported.map(packageOf)]);
  return Object.keys(bivysManifest().dependencies).filter((name) => used.has(name));
}

/** Of the tool's own files, those on the list and all that they import. */
function neededAtRunTime(files: Files): Set<string> {
  const isListed = picomatch(RUN_TIME_FILES, { dot: true });
  const needed = new Set([...files.keys()].filter((name) => isListed(name)));
  // A Set's loop also visits what is added on the way.
  for (const name of needed) {
    // The launcher turns to the sources only in a clone.
    if (!files.has(name) || !/\.[jt]s$/.test(name) || name === "scripts/bivy.js") continue;
    for (const { specifier } of readModule(name, `${files.get(name)}`).references)
      if (specifier.startsWith(".")) needed.add(path.posix.join(name, "..", specifier));
  }
  return needed;
}

export const fromHome = (names: string[]): Files =>
  new Map(names.map((name) => [name, fs.readFileSync(path.join(HOME, name))]));

/** Adds compiled/ to `files` in place of the sources behind it, and gives the manifest that goes with them. */
async function compile(files: Files, source: BivysManifest): Promise<BivysManifest> {
  const stamp = shortHash([asJson(source), ...[...files].flat()]);
  const { code, inputs } = await bundleForPackage();
  const needed = neededAtRunTime(files);
  for (const name of files.keys()) if (name.startsWith("scripts/") && !needed.has(name)) files.delete(name);
  files.set(`compiled/${BUNDLE}`, code);
  files.set("compiled/LICENSES.txt", licenceTextOfInputs(inputs));
  files.set("compiled/loader.json", withInstalledManual(JSON.stringify(await loaderFiles())));
  // With no network, the server fetches them itself when it is first used.
  const libraries = await librariesScript().catch(() => undefined);
  if (libraries) files.set(`compiled/${LIBRARIES}`, libraries);
  const lockfile = path.join(HOME, "package-lock.json");
  if (isFile(lockfile)) files.set(`compiled/${LOCKFILE}`, JSON.stringify(readManifest(lockfile)));

  for (const [name, content] of new Map(files)) {
    // The links of a new project's README lead from that project.
    if (name.endsWith(".md") && !name.startsWith("scripts/"))
      files.set(name, withoutDeadLinks(name, `${content}`, files));
    const [, part] = /^src\/(lib\/.*)(?<!\.d)\.ts$/.exec(name) ?? [];
    if (part) files.set(`compiled/${part}.js`, await toJavaScript(`${content}`));
  }

  return {
    ...source,
    exports: JSON.parse(JSON.stringify(source.exports).replace(/src\/(lib\/\w+)\.ts/g, "compiled/$1.js")),
    files: [...source.files, "compiled"],
    scripts: undefined,
    dependencies: Object.fromEntries(RUN_TIME_PACKAGES.map((name) => [name, source.dependencies[name]!])),
    stamp,
  };
}

async function toJavaScript(typed: string): Promise<string> {
  const { code } = await transform(typed, { loader: "ts", legalComments: "none" });
  return withInstalledManual(code).replace(/((?:from |import\()"\.[^"]*)\.ts"/g, '$1.js"');
}

/** The manual links to tests and to pages for contributors, which the package leaves out. */
function withoutDeadLinks(page: string, text: string, files: Files): string {
  return text.replace(/(!?)\[([^\]]*)\]\((?!\w+:|#)([^)#\s]+)[^)\s]*\)/g, (link, isImage, label, target) => {
    const name = path.posix.join(page, "..", target).replace(/\/$/, "");
    const isThere = [...files.keys()].some((each) => each === name || each.startsWith(`${name}/`));
    return isThere ? link : isImage ? "" : label;
  });
}
