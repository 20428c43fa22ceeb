// Builds one package by itself, leaving imports of other packages as links. That is what keeps one instance of each
// package, and keeps a package's files the same whatever else is installed.
import { bufferOf, type Files, shortHash } from "../../base/files.ts";
import { encodePath, relative } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import { sortedByKey } from "../../base/sorted.ts";
import { Context } from "../../formats/context.ts";
import type { Output } from "../../formats/convert/conversion.ts";
import type { HiddenFiles } from "../../formats/inspect/files/hidden-files.ts";
import { type RecordedLookups, recording } from "../../formats/inspect/recorded-lookups.ts";
import { createBundler } from "../../formats/link/bundle.ts";
import { labelOf, type Package } from "../../formats/resolve/packages.ts";
import { hashSource } from "../../pages/csp.ts";
import { hideFromDjango } from "../../pages/django-placeholders.ts";
import { hasFragments } from "../../project/project.ts";
import { formatOf } from "../graph/describe.ts";
import { placeOfCopy } from "../graph/names.ts";
import {
  type Build,
  type Built,
  type EntryPoint,
  LINK,
  type Need,
  type PackageId,
} from "../graph/vendored-package.ts";
import { isTrimming } from "../trim.ts";
import { asPublished } from "./as-published.ts";
import { bundled } from "./bundled.ts";

/** What the conversions hand over, beside the modules. */
interface Collected {
  files: Files;
  needs: Need[];
  bundledPackages: Set<Package>;
  inlineScripts: string[];
  hiddenFiles: HiddenFiles[];
}

export async function buildPackage(run: Context, id: PackageId, entries: EntryPoint[]): Promise<Build> {
  const build = await attempt(run, id, entries, isTrimming(run));
  // An import of a name that does not exist is better explained once both packages are built.
  return build.problem && isTrimming(run) ? attempt(run, id, entries, false) : build;
}

/** The package gets a context of its own, which notes each file that is read and each question about the rest. */
async function attempt(
  run: Context,
  id: PackageId,
  entries: EntryPoint[],
  trimsLinks: boolean,
): Promise<Build> {
  const recordedLookups: RecordedLookups = {};
  const context = new Context(run.project, run.nodeEnv, {
    isWorker: run.resolver.conditions.isWorker,
    outer: run.inputs,
    lookups: recording(run.lookups, recordedLookups),
  });
  context.scans.push(...run.scans);
  const pkg = context.packages.at(id.folder, id.name);
  const collected: Collected = {
    files: new Map(),
    needs: [],
    bundledPackages: new Set([pkg]),
    inlineScripts: [],
    hiddenFiles: [],
  };
  const minify = isTrimming(run);
  const bundler = createBundler(context, { ...outputFor(context, pkg, collected), trimsLinks, minify });
  const banner = `// ${labelOf(pkg)}`;

  let built: Built = { files: new Map(), modules: {} };
  let problem;
  try {
    built =
      (!minify && (await asPublished(bundler, entries, banner))) || (await bundled(bundler, entries, banner));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    problem = error.message;
  }
  for (const [name, code] of minify && hasFragments(context.project) ? built.files : [])
    if (name.endsWith(".js")) built.files.set(name, hideFromDjango(bufferOf(code).toString()));
  const files: Files = new Map(sortedByKey(new Map([...collected.files, ...built.files])));
  const formats = problem
    ? []
    : await Promise.all(entries.map(({ file }) => formatOf(context.inspector, file)));
  recordConditionsUsed(context, collected.bundledPackages, files);
  return {
    read: () => files,
    digest: shortHash([...files].flat()),
    bytes: [...files].reduce(
      (sum, [name, content]) => sum + (name.endsWith(".map") ? 0 : Buffer.byteLength(content)),
      0,
    ),
    modules: built.modules,
    needs: problem ? collected.needs : needsAfterTreeShaking(files, built, collected.needs),
    bundledPackages: [...collected.bundledPackages].map(({ folder, name }) => ({ folder, name })),
    uses: context.usage.uses,
    formats,
    inlineScripts: collected.inlineScripts.sort(),
    hiddenFiles: collected.hiddenFiles,
    warnings: [...context.warnings],
    problem,
    stamps: context.inputs.stamps,
    recordedLookups,
  };
}

/** Most packages are the same in production, in development and in a worker. Only the others must be built again for those. */
function recordConditionsUsed(
  { inputs, lookups }: Context,
  bundledPackages: Set<Package>,
  files: Files,
): void {
  const offers = (condition: string): boolean =>
    [...bundledPackages].some(({ manifest }) =>
      JSON.stringify([manifest.exports, manifest.imports]).includes(`"${condition}"`),
    );
  const hasProcess = [...files].some(
    ([name, code]) => name.endsWith(".js") && bufferOf(code).includes("NODE_ENV"),
  );
  if (offers("development") || offers("production") || hasProcess || inputs.hasRead("NODE_ENV"))
    lookups.condition("nodeEnv");
  if (offers("worker") || bundledPackages.size > 1) lookups.condition("isWorker");
  if (bundledPackages.size > 1) lookups.condition("nodeEnv");
}

/** Leaves out the links that were shaken out with their code, and notes the names taken through the others. */
function needsAfterTreeShaking(files: Files, { modules }: Built, needs: Need[]): Need[] {
  const uses = new Map<string, number>();
  for (const [name, content] of needs.some(({ link }) => link) ? files : []) {
    const links = name.endsWith(".js") ? bufferOf(content).toString("latin1").match(LINK) : [];
    for (const link of links ?? []) uses.set(link, (uses.get(link) ?? 0) + 1);
  }
  const imports = Object.values(modules).flatMap((module) => module.imports);
  const distinct = sortedByKey(
    new Map(needs.map((need) => [`${need.link} ${need.kind} ${need.file}`, need])),
  );
  return distinct.flatMap(([, need]) => {
    if (!need.link) return need;
    const named = imports.filter(({ from, isWhole }) => from === need.link && !isWhole);
    // Any other use, such as `import *` or `import()`, may take every name.
    const names =
      named.length === uses.get(need.link) ? [...new Set(named.flatMap((each) => each.names))] : undefined;
    return uses.has(need.link) ? { ...need, names } : [];
  });
}

function outputFor({ packages }: Context, pkg: Package, collected: Collected): Output {
  const ownerOf = (file: string): Package => packages.ownerOf(file) ?? pkg;
  const links = new Map<string, string>();
  // A link holds no version, so that an upgrade of its package leaves the importer as it is.
  const linkTo = (
    { file, folder, name }: PackageId & { file: string },
    kind: Need["kind"],
    known: string,
  ): string => {
    const key = `${known} ${kind} ${file}`;
    if (links.has(key)) return links.get(key)!;
    const parts = [known, relative(folder, file), kind];
    const link = `@bivy-link/${shortHash(parts)}${shortHash(parts.reverse())}`;
    collected.needs.push({ file, kind, folder, name, link });
    links.set(key, link);
    return link;
  };
  return {
    folder: pkg.folder,
    leavesToPage: true,
    onFile: (file) => collected.bundledPackages.add(ownerOf(file)),
    onInlineScript: (text) => collected.inlineScripts.push(hashSource(text)),
    onHiddenFiles: (signs) => collected.hiddenFiles.push(...signs),
    link: (target, kind, specifier) =>
      target.folder === pkg.folder ? undefined : linkTo(target, kind, specifier),
    copy(file, siblings = []) {
      for (const each of [file, ...siblings]) {
        const { folder, name } = ownerOf(each);
        collected.needs.push({ file: each, kind: "file", folder, name });
      }
      const owner = ownerOf(file);
      return owner === pkg
        ? `./${encodePath(placeOfCopy(packages, pkg, file))}`
        : linkTo({ ...owner, file }, "file", labelOf(owner));
    },
    emit(name, content) {
      const output = name.replace(/^_+/, "").replace(/\.\w+$/, `-${shortHash([content])}$&`);
      collected.files.set(output, content);
      return `./${encodePath(output)}`;
    },
  };
}
