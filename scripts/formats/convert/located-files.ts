// Ships the files that a module locates through `import.meta`, and points the module at their new places.
import path from "node:path";
import { isFile, isFolder } from "../../base/files.ts";
import { fileOfUrl, isBare, isCode, isInside, relativeUrl } from "../../base/paths.ts";
import { folderOfPattern, matcher } from "../../base/patterns.ts";
import { Problem } from "../../base/problem.ts";
import { type Edit, lineAt } from "../../base/text.ts";
import type { ModuleRecord } from "../../js/record.ts";
import type { Reference } from "../../js/references.ts";
import { ownUrlUse } from "../inspect/files/own-url.ts";
import { isServiceWorker } from "../inspect/files/service-worker.ts";
import { fetchesOf, siblingsOf } from "../inspect/files/siblings.ts";
import { describeMissing } from "../resolve/missing.ts";
import { splitSpecifier } from "../resolve/packages.ts";
import type { Resolving } from "../resolve/resolver.ts";
import { quote, virtualSpecifier, urlExpression } from "./code.ts";
import type { Conversion } from "./conversion.ts";
import { filesOfStyle, type StyleTools } from "./styles.ts";

export async function relocateFiles(tools: Conversion, file: string, record: ModuleRecord): Promise<Edit[]> {
  const { code } = record;
  const edits: Edit[] = [];
  for (const reference of record.references) {
    const { kind, specifier, isPattern, whole } = reference;
    if (kind !== "url" && kind !== "resolve") continue;
    const found = locate(tools, reference, file, code);
    if (!found) continue;

    let expression;
    if (isPattern || isFolder(found)) expression = folderExpression(tools, found, reference, code);
    else if (isFile(found)) {
      const { placeServiceWorker } = tools.output;
      const isOwnCode = isCode(found) && !tools.packages.ownerOf(found) && !tools.workers.includes(found);
      const keepsPlace =
        placeServiceWorker && isOwnCode && isServiceWorker(record, reference, tools.inputs.record(found));
      const placed = keepsPlace ? await placeServiceWorker(tools, found) : undefined;
      const url = placed ?? (found === tools.workers.at(-1) ? "" : await urlOfFile(tools, found));
      expression = url
        ? `new URL(${quote(url + (/[?#].*/.exec(specifier.slice(1))?.[0] ?? ""))}, import.meta.url)`
        : "new URL(import.meta.url)";
    }
    if (isPattern && expression) {
      const locator = await locatorFor(tools, file, record, folderOfPattern(found));
      expression = (locator ?? "new URL") + expression.slice("new URL".length);
    }
    if (expression) edits.push({ ...whole, text: kind === "url" ? expression : `${expression}.href` });
  }

  const use = ownUrlUse(record);
  if (use) {
    const text = ownUrlExpression(tools, file);
    edits.push(...record.ownUrls.map(({ start, end }) => ({ start, end, text })));
    for (const { whole, specifier } of use.folders)
      edits.push({ ...whole, text: `new URL(${quote(specifier)}, ${text})` });
    const locator = use.calls.length > 0 && (await locatorFor(tools, file, record));
    if (locator) edits.push(...use.calls.map((span) => ({ ...span, text: locator })));
  }
  const hasLocator = edits.some(({ text }) => text.startsWith("__locator("));
  const text = `\nimport { locator as __locator } from ${virtualSpecifier("runtime", "locate")};`;
  return hasLocator ? [...edits, { start: code.length, end: code.length, text }] : edits;
}

/**
 * A computed name may be that of a worker, which must be bundled like any other. So each module in `folder` whose name
 * stands in a string is, and this gives code to call in place of `new URL`, which knows where the bundles are.
 */
async function locatorFor(
  tools: Conversion,
  file: string,
  { strings, references }: ModuleRecord,
  folder = path.dirname(file),
): Promise<string | undefined> {
  const imported = references.flatMap(({ kind, specifier }) =>
    kind === "static" || kind === "dynamic" ? specifier : [],
  );
  const timesIn = (texts: string[], text: string): number => texts.filter((each) => each === text).length;
  const paths = strings.filter(
    (text) => /^[\w./-]+\.m?js$/.test(text) && timesIn(strings, text) > timesIn(imported, text),
  );
  const names = new Set(paths.map((text) => path.posix.basename(text)));
  const bundles: string[] = [];
  for (const each of names.size > 0 ? tools.inputs.list(folder) : []) {
    if (!names.has(path.basename(each)) || each === file || tools.workers.includes(each)) continue;
    if (!(await needsBundling(tools, each))) continue;
    try {
      bundles.push(`${quote(relativeUrl(folder, each))}: ${urlExpression(await tools.bundleWorker(each))}`);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      // Only its name suggests that it is used.
      const user = tools.packages.nameOf(file);
      tools.warnings.add(
        `${user} may load ${path.basename(each)}, which could not be bundled.\n${error.message}`,
      );
    }
  }
  return bundles.length > 0 ? `__locator({ ${bundles.join(", ")} })` : undefined;
}

/** The file, folder or pattern of files that a reference means. */
function locate(
  tools: Resolving,
  { kind, specifier, isPattern, start }: Reference,
  importer: string,
  code: string,
): string | undefined {
  const { packages, resolver, project } = tools;
  const owner = packages.ownerOf(importer);
  const beside = fileOfUrl(specifier, importer, project.web);
  const isName =
    isBare(specifier) &&
    (kind === "resolve" || (!isPattern && !isFile(beside ?? "") && !isFolder(beside ?? "")));
  if (!isName)
    return beside && isInside(owner?.folder ?? project.root, path.resolve(beside)) ? beside : undefined;

  const [name, subpath] = splitSpecifier(specifier);
  const pkg = packages.find(name, path.dirname(importer));
  if (pkg && (isPattern || specifier.endsWith("/"))) return path.join(pkg.folder, subpath);
  const found = resolver.resolve(specifier, importer);
  if (found.kind === "file") return found.file;
  if (found.kind === "missing" && !owner && !isPattern && (kind === "resolve" || pkg)) {
    throw new Problem(
      describeMissing(tools.project, found, `${tools.packages.nameOf(importer)}:${lineAt(code, start)}`),
    );
  }
}

/** Ships one file, and gives its URL. A module is bundled, since no import map reaches a worker. */
async function urlOfFile(tools: Conversion, file: string): Promise<string> {
  if (isCode(file) && !tools.workers.includes(file) && (await needsBundling(tools, file)))
    return tools.bundleWorker(file);
  return tools.output.copy(file, await assetsNeededBy(tools, file));
}

export async function needsBundling(tools: Pick<Conversion, "inspector">, file: string): Promise<boolean> {
  const facts = await tools.inspector.factsOf(file);
  return (
    !facts ||
    (facts.format === "commonjs" && !facts.isUniversal && facts.requires.some(({ runsAtLoad }) => runsAtLoad))
  );
}

/** The files that must lie around one that is shipped as it is. */
export async function assetsNeededBy(tools: StyleTools, file: string): Promise<string[]> {
  if (file.endsWith(".css")) return filesOfStyle(tools, file);
  const { imported = [], fetchesMore = false } = isCode(file)
    ? tools.inputs.derive("fetches", file, fetchesOf)
    : {};
  const named = imported.map((url) => path.join(path.dirname(file), url));
  const top = tools.packages.ownerOf(file)?.folder ?? tools.project.root;
  return [
    ...named.filter((each) => isInside(top, each) && isFile(each)),
    ...(fetchesMore ? siblingsOf(tools.inputs, file) : []),
  ];
}

/** The files that a folder or a pattern covers, and the folder that they share. */
export function filesUnder(
  { inputs }: Pick<Conversion, "inputs">,
  place: string,
): { folder: string; files: string[] } {
  const pattern = place.includes("*") ? place : path.join(place, "*");
  const folder = folderOfPattern(pattern);
  const covered = matcher(pattern);
  return { folder, files: inputs.list(folder).filter((file) => covered.test(file)) };
}

/** `new URL("./icons/" + name, …)` becomes the computed part, resolved against the shipped folder. */
function folderExpression(
  tools: Conversion,
  place: string,
  reference: Reference,
  code: string,
): string | undefined {
  const { folder, files } = filesUnder(tools, place);
  // `new URL(".", import.meta.url)` asks where the module is, not for all that is near it.
  if (files.length === 0 || /^[./]*$/.test(reference.specifier)) return;
  const base = copyKeepingLayout(tools, folder, files);
  if (!reference.isPattern) return base;
  const skipped = folderOfPattern(reference.specifier).length;
  return `new URL((${code.slice(reference.start, reference.end)}).slice(${skipped}), ${base})`;
}

/** Ships files at their places, and gives an expression for the URL that `place` has among them. */
function copyKeepingLayout(tools: Pick<Conversion, "output">, place: string, files: string[]): string {
  const anchor = files[0]!;
  const way =
    relativeUrl(path.dirname(anchor), place) +
    (isFolder(place) && path.resolve(place) !== path.dirname(anchor) ? "/" : "");
  return `new URL(${quote(way)}, ${urlExpression(tools.output.copy(anchor, files))})`;
}

/** An expression for where a script would be, had it not been bundled, with the files that it may look for there. */
export function ownUrlExpression(tools: Conversion, file: string): string {
  const mayStartItself = tools.inputs.derive("fetches", file, fetchesOf).startsWorker;
  const files = [...(mayStartItself ? [file] : []), ...siblingsOf(tools.inputs, file)];
  return files.length > 0 && !tools.output.isInline
    ? `${copyKeepingLayout(tools, file, files)}.href`
    : "import.meta.url";
}
