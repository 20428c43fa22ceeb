// Decides what stands behind each import that esbuild meets.
import path from "node:path";
import type { OnResolveArgs, OnResolveResult } from "esbuild";
import { isFile } from "../../base/files.ts";
import { fileOfUrl, isAbsoluteUrl, isBare, isScriptOrModule } from "../../base/paths.ts";
import type { MemberUse } from "../../js/members.ts";
import { ModuleRecord, readModule } from "../../js/record.ts";
import { isSideEffectImport, type Reference } from "../../js/references.ts";
import { mappedTarget } from "../../pages/own-map.ts";
import { jsxImportsOf } from "../../project/jsx-imports.ts";
import { virtualSpecifier } from "../convert/code.ts";
import { nodeDefault } from "../convert/script/node-default.ts";
import { wantsInstance } from "../convert/wasm.ts";
import { isLargeBarrel } from "../inspect/exports/module-exports.ts";
import { scriptUse } from "../inspect/exports/usage.ts";
import type { PackageFile } from "../inspect/lookups.ts";
import type { Bundler } from "./bundler.ts";
import { resolveAsFile, resolveEntry, keepOneInstance } from "./entries.ts";
import { virtualModule, virtualModuleBeside, type Generated, resolveVirtual } from "./generated.ts";
import { routeMissing } from "./route-missing.ts";
import { shakeableLink, skipBarrel, trimmedEntry } from "./trim.ts";

type ResolveArgs = Pick<OnResolveArgs, "path" | "importer" | "kind" | "with"> & { pluginData?: Generated };

interface Import {
  specifier: string;
  importer: string;
  args: ResolveArgs;
}

export async function route(bundler: Bundler, args: ResolveArgs): Promise<OnResolveResult | undefined> {
  const importer = args.pluginData?.file ?? args.importer.replace(/\?script$/, "");
  const [, kind, argument = ""] = /^bivy:([\w-]+):(.*)/s.exec(args.path) ?? [];
  switch (kind) {
    case undefined:
      return args.kind === "entry-point"
        ? { path: args.path }
        : routeSpecifier(bundler, { specifier: args.path, importer, args });
    case "link":
    case "pure-link":
      return { path: argument, external: true, sideEffects: kind === "link" };
    case "file":
      return resolveAsFile(bundler, path.join(path.dirname(importer), argument));
    case "trimmed":
      return trimmedEntry(bundler, ...(JSON.parse(argument) as [string, string[]]));
    case "entry":
    case "pure-entry": {
      const entered = await resolveEntry(bundler, path.join(path.dirname(importer), argument), "import");
      return { ...entered, sideEffects: kind === "entry" || Boolean(entered.namespace) };
    }
    case "import":
    case "require":
    case "instance":
      return resolveEntry(bundler, argument, kind);
    default:
      return (
        resolveVirtual(bundler, kind, argument, importer) ??
        routeSpecifier(bundler, { specifier: argument, importer, args })
      );
  }
}

/** A specifier as somebody wrote it. */
async function routeSpecifier(bundler: Bundler, use: Import): Promise<OnResolveResult | undefined> {
  const { lookups, mapOf, output, packages, project, resolver, scans, usage } = bundler;
  const { specifier, importer, args } = use;
  if (isAbsoluteUrl(specifier)) return specifier.startsWith("data:") ? undefined : { external: true };
  if (specifier.startsWith("/") && !packages.ownerOf(importer)) {
    const file = fileOfUrl(specifier, importer, project.web);
    return file && isFile(file) ? { path: file } : { external: true };
  }

  const kind = args.kind === "require-call" ? "require" : "import";
  const maps = isBare(specifier) && kind === "import" ? (mapOf ? [mapOf] : scans) : [];
  const mapped = maps.map((scan) => mappedTarget(scan, specifier, importer)).find(Boolean);
  if (mapped) return output.leavesToPage ? { external: true } : { path: mapped, external: !isFile(mapped) };

  const target = isBare(specifier)
    ? lookups.packageFile(specifier, packages.scopeOf(importer), kind)
    : undefined;
  const found = target ? ({ kind: "file", ...target } as const) : resolver.resolve(specifier, importer, kind);
  if (found.kind === "empty") return virtualModule("empty", () => "module.exports = {};");
  if (found.kind === "missing") return routeMissing(bundler, found, importer, specifier, args.kind);
  const { file, required } = found;
  if (required) usage.add({ required });
  if (args.with.type || file.endsWith(".json")) return { path: file };
  if (file.endsWith(".wasm") && importsOfSpecifier(bundler, use).some(wantsInstance))
    return resolveEntry(bundler, file, "instance");
  if (!target) return resolveAsFile(bundler, file);
  return kind === "require" ? routeRequire(bundler, specifier, target) : routeImport(bundler, use, target);
}

async function routeRequire(
  bundler: Bundler,
  specifier: string,
  target: PackageFile,
): Promise<OnResolveResult> {
  const link = bundler.output.link?.(target, "require", specifier);
  if (link) {
    const code = `import load from ${virtualSpecifier("link", link)};\nmodule.exports = load();`;
    return virtualModule(`require:${specifier}:${path.basename(link)}`, () => code);
  }
  await keepOneInstance(bundler, target.file);
  return resolveAsFile(bundler, target.file);
}

async function routeImport(bundler: Bundler, use: Import, target: PackageFile): Promise<OnResolveResult> {
  const { lookups, output, packages, usage } = bundler;
  const { specifier, importer, args } = use;
  const { file } = target;
  if (target.isScript) {
    const [references, record] = [importsOfSpecifier(bundler, use), recordOf(bundler, use)];
    const isPackage = packages.ownerOf(importer) !== undefined;
    // A namespace that escapes from a package is filled at run time, and needs no guessing.
    const useOf = (name: string): MemberUse =>
      isPackage ? { ...record.estimateUseOf(name), escapes: false } : record.useOf(name);
    for (const reference of references) usage.add(scriptUse(file, reference, { file: importer, useOf }));
    const local = args.path === specifier && references.find((each) => each.local)?.local;
    const forNode =
      local &&
      isPackage &&
      packages.isModuleByType(importer) &&
      (await nodeDefault(bundler, specifier, target, record, local));
    if (forNode)
      return virtualModuleBeside(bundler, `whole-${specifier.replace(/\W/g, "-")}`, importer, () => forNode);
  } else if (target.hasStars) {
    usage.add({ throughStars: importsOfSpecifier(bundler, use).flatMap(({ names }) => names) });
  }

  const link = output.link?.(target, "import", specifier);
  if (!link) return skipBarrelForImport(bundler, use, file) ?? resolveEntry(bundler, file, "import");
  const isTrimmed =
    output.trimsLinks &&
    args.kind === "import-statement" &&
    !importsOfSpecifier(bundler, use).some(isSideEffectImport);
  return (isTrimmed && shakeableLink(lookups, specifier, file, link)) || { path: link, external: true };
}

function skipBarrelForImport(bundler: Bundler, use: Import, file: string): OnResolveResult | undefined {
  if (
    use.args.kind !== "import-statement" ||
    use.args.path !== use.specifier ||
    !isLargeBarrel(bundler, file)
  )
    return;
  const statements = importsOfSpecifier(bundler, use).filter(({ kind }) => kind === "static");
  const isByName = statements.every(({ names, namespace }) => names.length > 0 && !namespace);
  return isByName
    ? skipBarrel(
        bundler,
        file,
        statements.flatMap(({ names }) => names),
      )
    : undefined;
}

function recordOf({ inputs }: Bundler, { args, importer }: Import): ModuleRecord {
  // Code that esbuild was handed as a text has no file.
  const source =
    args.pluginData?.source ?? (isScriptOrModule(importer) && inputs.isFile(importer) ? undefined : "");
  return source === undefined ? inputs.record(importer) : readModule(`${importer}#inline.ts`, source);
}

/** What the importer takes from the specifier, in each statement or call. */
function importsOfSpecifier(
  bundler: Bundler,
  use: Import,
): Pick<Reference, "kind" | "names" | "namespace" | "local">[] {
  const record = recordOf(bundler, use);
  const statements = [
    ...record.importsWhere((specifier) => specifier === use.specifier),
    ...jsxImportsOf(use.importer, record).filter(({ specifier }) => specifier === use.specifier),
  ];
  return record.dynamicImports.includes(use.specifier)
    ? [...statements, { kind: "dynamic", names: [] }]
    : statements;
}
