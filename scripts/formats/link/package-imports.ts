// Works out which file of a package stands behind each specifier that the project uses, and in what shape.
import path from "node:path";
import { isFolder } from "../../base/files.ts";
import { isScriptOrModule, relative } from "../../base/paths.ts";
import { folderOfPattern } from "../../base/patterns.ts";
import { Problem, throwAll } from "../../base/problem.ts";
import { lineAt } from "../../base/text.ts";
import type { Reference } from "../../js/references.ts";
import { manifestFileOf } from "../../project/project.ts";
import type { Request } from "../../project/scan.ts";
import { filesUnder, needsBundling } from "../convert/located-files.ts";
import { wantsInstance } from "../convert/wasm.ts";
import { scriptUse } from "../inspect/exports/usage.ts";
import type { Inspecting } from "../inspect/inspector.ts";
import { describeMissing } from "../resolve/missing.ts";
import { type Packages, splitSpecifier } from "../resolve/packages.ts";
import type { Resolving } from "../resolve/resolver.ts";
import type { Linking } from "./bundler.ts";

export interface PackageImport {
  specifier: string;
  /** "own" is a file of the project, and "empty" a module that is switched off. */
  as: "import" | "instance" | "file" | "folder" | "own" | "empty";
  path: string;
  /** For a folder, the files to ship. */
  files?: string[];
  /** Whether only an import map can serve it: the specifier is computed, or stands in a script that is not bundled. */
  isComputed: boolean;
  request?: Request;
}

type Use = Pick<Reference, "kind" | "specifier" | "isPattern" | "names" | "namespace" | "type">;

/** All that the scanned pages and the "include" setting ask for. What cannot be found goes into `problems`. */
export async function packageImports(tools: Linking, problems: string[]): Promise<PackageImport[]> {
  const imports: PackageImport[] = [];
  const add = async (use: Use, request?: Request): Promise<void> => {
    try {
      imports.push(...(await resolveUse(tools, use, request)));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      problems.push(error.message);
    }
  };
  for (const request of tools.scans.flatMap((scan) => scan.requests))
    if (request.forJsx !== "optional" || hasOptionalExport(tools, request)) await add(request, request);
  for (const specifier of tools.project.settings.include) {
    const file = tools.resolver.fileOf(specifier, manifestFileOf(tools.project)) ?? specifier;
    const isModule =
      isScriptOrModule(file) &&
      !/[/*]$/.test(specifier) &&
      !folderOf(tools, specifier, manifestFileOf(tools.project));
    await add({
      kind: isModule ? "dynamic" : "resolve",
      specifier,
      isPattern: specifier.includes("*"),
      names: [],
    });
  }
  return imports;
}

function hasOptionalExport(
  { lookups, packages, resolver }: Linking,
  { specifier, importer, names }: Request,
): boolean {
  const file = resolver.fileOf(specifier, importer.file);
  if (!file || !packages.ownerOf(file)) return false;
  return lookups.moduleExports(file)?.includes(names[0]!) ?? true;
}

export function placeOf(packages: Packages, request?: Request): string {
  if (!request) return 'the "include" setting in package.json';
  return `${request.forJsx ? "the JSX at " : ""}${packages.nameOf(request.importer.file)}:${lineAt(request.importer.code, request.start)}`;
}

async function resolveUse(tools: Linking, use: Use, request?: Request): Promise<PackageImport[]> {
  const { kind, specifier, isPattern } = use;
  const importer = request?.importer.file ?? manifestFileOf(tools.project);
  const isUnbundled = tools.scans.some((scan) =>
    scan.classicScripts.some((script) => script === request?.importer),
  );
  const shared = { request, isComputed: !request || Boolean(isPattern) || isUnbundled };

  const place = (isPattern || kind === "resolve") && folderOf(tools, specifier, importer);
  if (place) {
    const { folder, files } = filesUnder(tools, place);
    const prefix = isPattern ? folderOfPattern(specifier) : specifier.replace(/\/?$/, "/");
    const where = placeOf(tools.packages, request);
    if (files.length === 0)
      throwAll([
        `No file matches "${specifier}", asked for by ${where}.\nLook for the right path in the package's folder.`,
      ]);
    if (kind === "resolve") return [{ ...shared, specifier: prefix, as: "folder", path: folder, files }];

    const modules = files.filter((file) => !/\.(map|d\.[cm]?ts|md)$/.test(file));
    const names = modules.map((file) => prefix + relative(folder, file));
    const spellings = specifier.endsWith("*")
      ? names.flatMap((name) => [name, name.replace(/\.js$/, "")])
      : names;
    const each = [...new Set(spellings)].map((name) =>
      resolveUse(tools, { ...use, specifier: name, isPattern: false }, request),
    );
    return (await Promise.all(each)).flat().map((one) => ({ ...one, ...shared }));
  }
  // Nothing is known of `import(`@scope/${name}`)`; the "include" setting covers it.
  if (isPattern && request && splitSpecifier(specifier)[0].includes("*")) return [];

  const found = tools.resolver.resolve(specifier, importer);
  if (found.kind === "missing")
    throw new Problem(describeMissing(tools.project, found, placeOf(tools.packages, request)));
  if (found.kind === "empty") return [{ ...shared, specifier, as: "empty", path: "" }];
  const { file } = found;
  const owner = tools.packages.ownerOf(file);
  if (owner) tools.inputs.notePlace(file, owner.folder);
  const as = await importKindOf(tools, file, use);
  const user = request && { file: importer, useOf: (name: string) => request.importer.record.useOf(name) };
  if (as === "import" && tools.inspector.isScript(file)) tools.usage.add(scriptUse(file, use, user));
  return [{ ...shared, specifier, as, path: file }];
}

async function importKindOf(tools: Inspecting, file: string, use: Use): Promise<PackageImport["as"]> {
  if (!tools.packages.ownerOf(file)) return "own";
  if (use.type) return "file";
  if (use.kind !== "resolve") return file.endsWith(".wasm") && wantsInstance(use) ? "instance" : "import";
  const namesFile = path.extname(splitSpecifier(use.specifier)[1]) !== "";
  return isScriptOrModule(file) && (!namesFile || (await needsBundling(tools, file))) ? "import" : "file";
}

/** The folder or pattern in a package that a specifier means, if it does not mean a file. */
function folderOf(tools: Resolving, specifier: string, importer: string): string | undefined {
  const [name, subpath] = splitSpecifier(specifier);
  const pkg = tools.packages.find(name, path.dirname(importer));
  if (!pkg || subpath.split("/").includes("..")) return;
  const place = path.join(pkg.folder, subpath);
  return /\*|\/$/.test(subpath) || (subpath && isFolder(place) && !tools.resolver.fileOf(specifier, importer))
    ? place
    : undefined;
}
