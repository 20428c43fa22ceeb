// Ships the files that a module locates through `import.meta`, and points the module at their new places.
import path from "node:path";
import { isFile, isFolder } from "../project/files.ts";
import { fileOfUrl, isBare, isCode, isInside, relativeUrl } from "../project/paths.ts";
import { folderOfPattern, matcher } from "../project/patterns.ts";
import { Problem } from "../project/problem.ts";
import type { ModuleRecord, Reference } from "../project/references.ts";
import { type Edit, lineAt } from "../project/text.ts";
import { quote, urlExpression } from "./code.ts";
import type { Context } from "./context.ts";
import { describeMissing } from "./missing.ts";
import { splitSpecifier } from "./packages.ts";
import { siblingsOf } from "./siblings.ts";
import { filesOfStyle } from "./styles.ts";
import type { Job } from "./target.ts";

export async function relocateFiles(
  job: Job,
  file: string,
  code: string,
  record: ModuleRecord,
): Promise<Edit[]> {
  const { context } = job;
  const edits: Edit[] = [];
  for (const reference of record.references) {
    const { kind, specifier, isPattern, whole } = reference;
    if (kind !== "url" && kind !== "resolve") continue;
    const found = locate(context, reference, file, code);
    if (!found) continue;

    let expression;
    if (isPattern || isFolder(found)) expression = folderExpression(job, found, reference, code);
    else if (isFile(found)) {
      const url = found === job.workers.at(-1) ? "" : await urlOfFile(job, found);
      expression = url
        ? `new URL(${quote(url + (/[?#].*/.exec(specifier.slice(1))?.[0] ?? ""))}, import.meta.url)`
        : "new URL(import.meta.url)";
    }
    if (expression) edits.push({ ...whole, text: kind === "url" ? expression : `${expression}.href` });
  }

  // With a computed `new URL(name, base)`, all that is known is that the file lies near the module.
  if (record.ownUrls.length > 0 && looksAround(code, record)) {
    const text = ownUrlExpression(job, file);
    edits.push(...record.ownUrls.map((span) => ({ ...span, text })));
  }
  return edits;
}

function looksAround(code: string, { references, ownUrls }: ModuleRecord): boolean {
  const isBase = ownUrls.some(({ start }) =>
    /\bURL\([^;]*,\s*$/.test(code.slice(Math.max(0, start - 200), start)),
  );
  return isBase || (references.every(({ kind }) => kind !== "url") && /\.(wasm|data)["'`]/.test(code));
}

/** The file, folder or pattern of files that a reference means. */
function locate(
  context: Context,
  { kind, specifier, isPattern, start }: Reference,
  importer: string,
  code: string,
): string | undefined {
  const { packages, resolver, project } = context;
  const owner = packages.ownerOf(importer);
  const beside = fileOfUrl(specifier, importer, project.root);
  const isName =
    isBare(specifier) &&
    (kind === "resolve" || (owner && !isPattern && !isFile(beside ?? "") && !isFolder(beside ?? "")));
  if (!isName)
    return beside && isInside(owner?.folder ?? project.root, path.resolve(beside)) ? beside : undefined;

  const [name, subpath] = splitSpecifier(specifier);
  const pkg = packages.find(name, path.dirname(importer));
  if (pkg && (isPattern || specifier.endsWith("/"))) return path.join(pkg.folder, subpath);
  const found = resolver.resolve(specifier, importer);
  if (found.kind === "file") return found.file;
  if (found.kind === "missing" && !owner && !isPattern) {
    throw new Problem(describeMissing(context, found, `${context.nameOf(importer)}:${lineAt(code, start)}`));
  }
}

/** Ships one file, and gives its URL. A module is bundled, since no import map reaches a worker. */
async function urlOfFile(job: Job, file: string): Promise<string> {
  if (isCode(file) && !job.workers.includes(file) && (await needsBundling(job.context, file)))
    return job.bundleWorker(file);
  return job.target.copy(file, await companionsOf(job.context, file));
}

export async function needsBundling(context: Context, file: string): Promise<boolean> {
  const facts = await context.factsOf(file);
  return (
    !facts ||
    (facts.format === "commonjs" && !facts.isUniversal && facts.requires.some(({ runsAtOnce }) => runsAtOnce))
  );
}

/** The files that must lie around one that is shipped as it is. */
export async function companionsOf(context: Context, file: string): Promise<string[]> {
  if (file.endsWith(".css")) return filesOfStyle(context, file);
  const code = isCode(file) ? context.inputs.text(file) : "";
  const lists = code.match(/\bimportScripts\([^)]*/g)?.join() ?? "";
  const named = [...lists.matchAll(/["']([^"']+)["']/g)].map(([, url]) =>
    path.join(path.dirname(file), url!),
  );
  const top = context.packages.ownerOf(file)?.folder ?? context.project.root;
  const fetchesMore = /\bimportScripts\((?!["'])|\bcurrentScript\b|\.wasm["']/.test(code);
  return [
    ...named.filter((each) => isInside(top, each) && isFile(each)),
    ...(fetchesMore ? siblingsOf(context, file) : []),
  ];
}

/** The files that a folder or a pattern covers, and the folder that they share. */
export function filesUnder({ inputs }: Context, place: string): { folder: string; files: string[] } {
  const pattern = place.includes("*") ? place : path.join(place, "*");
  const folder = folderOfPattern(pattern);
  const covered = matcher(pattern);
  return { folder, files: inputs.list(folder).filter((file) => covered.test(file)) };
}

/** `new URL("./icons/" + name, …)` becomes the computed part, resolved against the shipped folder. */
function folderExpression(job: Job, place: string, reference: Reference, code: string): string | undefined {
  const { folder, files } = filesUnder(job.context, place);
  // `new URL(".", import.meta.url)` asks where the module is, not for all that is near it.
  if (files.length === 0 || /^[./]*$/.test(reference.specifier)) return;
  const base = shipAround(job, folder, files);
  if (!reference.isPattern) return base;
  const skipped = folderOfPattern(reference.specifier).length;
  return `new URL((${code.slice(reference.start, reference.end)}).slice(${skipped}), ${base})`;
}

/** Ships files at their places, and gives an expression for the URL that `place` has among them. */
function shipAround({ target }: Job, place: string, files: string[]): string {
  const anchor = files[0]!;
  const way =
    relativeUrl(path.dirname(anchor), place) +
    (isFolder(place) && path.resolve(place) !== path.dirname(anchor) ? "/" : "");
  return `new URL(${quote(way)}, ${urlExpression(target.copy(anchor, files))})`;
}

/** An expression for where a script would be, had it not been bundled, with the files that it may look for there. */
export function ownUrlExpression(job: Job, file: string): string {
  const mayStartItself = /\bWorker\(/.test(job.context.inputs.text(file));
  const files = [...(mayStartItself ? [file] : []), ...siblingsOf(job.context, file)];
  return files.length > 0 && !job.target.isInline
    ? `${shipAround(job, file, files)}.href`
    : "import.meta.url";
}
