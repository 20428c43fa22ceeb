// Imports that a browser cannot follow, or to which a bundler would give another meaning.
import path from "node:path";
import { isFile } from "../../base/files.ts";
import { isAbsoluteUrl, isBare, isCode, isInside, relative } from "../../base/paths.ts";
import { folderOfPattern } from "../../base/patterns.ts";
import type { Edit } from "../../base/text.ts";
import { isSideEffectImport, type Reference } from "../../js/references.ts";
import { mappedTarget } from "../../pages/own-map.ts";
import { hasBundlerQuery, relativeSpecifier, withoutQuery } from "../../project/bundler-paths.ts";
import type { Module } from "../../project/module.ts";
import { specifierCode } from "../code-style.ts";
import type { Finding } from "../finding.ts";
import { checkLetterCase, remedyForMissing, type ReviewContext } from "../context.ts";
import { rewriteOfAlias } from "./aliases.ts";
import { assetImport } from "./assets.ts";
import { parseCdnUrl } from "./cdn-url.ts";
import { jsonImport } from "./json.ts";

export const cdnFinding = (url: string): Pick<Finding, "rule" | "what" | "remedy"> => ({
  rule: "cdn",
  what: (at) => `"${url}", named by ${at}, still loads from a CDN.`,
  remedy: "To serve it yourself, install the package and import it by its name.",
});

const replaceSpecifier = (module: Module, reference: Reference, to: string): Edit[] => [
  { start: reference.start, end: reference.end, text: specifierCode(module, reference, to) },
];

export function* checkReference(
  context: ReviewContext,
  module: Module,
  reference: Reference,
): Generator<Finding> {
  const { kind, specifier, isPattern, type, start: offset } = reference;
  const isImport = kind === "static" || kind === "dynamic";
  const base = { source: module, offset };
  const isMapped = kind !== "url" && Boolean(mappedTarget(context.scan, specifier, module.file));
  if (isAbsoluteUrl(specifier) && !isMapped)
    return isImport ? yield* checkAbsoluteUrl(module, reference) : undefined;

  const [, installed] =
    (isImport && !isBare(specifier) && /.*\bnode_modules\/((?!\.).+)/.exec(specifier)) || [];
  if (installed) {
    yield {
      ...base,
      rule: "node-modules-path",
      what: (at) =>
        `"${specifier}", imported by ${at}, is a path into node_modules/. With no build, that file runs apart from the package of that name, and must be deployed too.`,
      remedy: `Import it by its name: "${installed}"`,
      fix: () => replaceSpecifier(module, reference, installed),
    };
  }

  const guess = module.guesses.get(reference);
  const file = guess ?? module.files.get(reference);
  const isRooted = specifier.startsWith("/");
  const exists = file !== undefined && (isPattern || isFile(file));
  if (isImport && !type && !isMapped) {
    // A server may answer a path from the site's root with a module, but hardly an image's.
    const isAsset =
      file && !isModuleLike(file) && (exists || (isRooted && !/^(|\.php)$/.test(path.extname(file))));
    if (isAsset || (hasBundlerQuery(specifier) && (exists || !file))) {
      const isAsWritten =
        !file || (!guess && specifier.startsWith(".")) || (isRooted && context.web.url !== "/");
      return yield assetImport(
        module,
        reference,
        isAsWritten ? withoutQuery(specifier) : relativeSpecifier(module.file, file),
      );
    }
    yield* checkCssModules(module, reference);
  }
  if (!file) return;

  if (guess) yield bundlerOnlyPathFinding(context, module, reference, guess);
  else if (!exists && isImport && !isRooted && !installed) {
    const remedy = remedyForOldLibPath(specifier) ?? "Correct the path.";
    const what = (at: string): string => `Cannot find "${specifier}", imported by ${at}.`;
    yield { ...base, rule: "missing-file", isError: true, what, remedy };
  } else if (isPattern)
    yield* checkLetterCase(
      context,
      module,
      folderOfPattern(specifier).slice(0, -1),
      folderOfPattern(file),
      offset,
    );
  else if (!isMapped) yield* checkLetterCase(context, module, specifier, file, offset);

  if (!isImport || !exists) return;
  if (file.endsWith(".json")) yield* jsonImport(module, reference, file);
  if (file.endsWith(".css") && !isPattern) context.sheets.add(file);
  const linked = isBare(specifier) ? undefined : context.linked.find(({ folder }) => isInside(folder, file));
  if (linked && isCode(file) && !installed && !isInside(linked.folder, module.file)) {
    yield {
      ...base,
      rule: "node-modules-path",
      what: (at) =>
        `"${specifier}", imported by ${at}, is a path into ${linked.name}, which is also imported by its name. With no build, it then runs twice.`,
      remedy: `Import it by its name here too: "${linked.name}/${relative(linked.folder, file)}"`,
    };
  }
}

const isModuleLike = (file: string): boolean => isCode(file) || /(\.css|\.json|\*)$/.test(file);

function* checkAbsoluteUrl(module: Module, reference: Reference): Generator<Finding> {
  const { specifier, start: offset, kind } = reference;
  const cdn = parseCdnUrl(reference.isPattern ? folderOfPattern(specifier) : specifier);
  const rest = reference.isPattern ? specifier.slice(folderOfPattern(specifier).length) : "";
  if (cdn) {
    const fix: Finding["fix"] = (fixer) => replaceSpecifier(module, reference, fixer.install(cdn) + rest);
    yield { ...cdnFinding(specifier), source: module, offset, fix };
  } else if (!/^(https?:|data:|blob:|\/\/)/i.test(specifier)) {
    yield {
      rule: "virtual-module",
      isError: kind === "static",
      source: module,
      offset,
      what: (at) => `"${specifier}", imported by ${at}, is not an address that browsers can load.`,
      remedy: "If it stands for a package, install that and import it by its name. Bivy runs no plugins.",
    };
  }
}

/** The scan has found the file in a bundler's way: by an alias, or by a path that is cut short. */
function bundlerOnlyPathFinding(
  { project, aliases }: ReviewContext,
  module: Module,
  reference: Reference,
  file: string,
): Finding {
  const { specifier, kind, start: offset } = reference;
  const what = (at: string): string =>
    `Cannot find "${specifier}", ${kind === "url" ? "named" : "imported"} by ${at}.`;
  const base = { isError: kind !== "url", source: module, offset, what };
  const alias = isBare(specifier) && kind !== "url" && rewriteOfAlias(project, specifier, aliases);
  if (alias) {
    const fix: Finding["fix"] = (fixer) => {
      // "imports" is followed for whole names only.
      if (reference.isPattern)
        return replaceSpecifier(module, reference, relativeSpecifier(module.file, file));
      // An earlier fix may have taken the key.
      const { key, target, specifier: to } = rewriteOfAlias(project, specifier, aliases)!;
      fixer.addSubpathImport(key, target);
      return replaceSpecifier(module, reference, to);
    };
    return { ...base, rule: "alias", remedy: alias.remedy, fix };
  }
  const written = isBare(specifier) ? undefined : module.files.get(reference);
  const ending = written && !specifier.startsWith("/") && endingAdded(written, file);
  const to = ending
    ? withoutQuery(specifier).replace(ending.cut, "") + ending.added
    : relativeSpecifier(module.file, file);
  const remedy = (written && remedyForMissing(specifier, written, file)) ?? `Write its path: ${to}`;
  return { ...base, rule: "short-path", remedy, fix: () => replaceSpecifier(module, reference, to) };
}

/** How a path that is cut short, or ends in .js for .ts, becomes the file's. Nothing if they differ in more. */
function endingAdded(written: string, file: string): { cut: RegExp; added: string } | undefined {
  const cut = [/[\\/]$/, /\.(m?[jt]s|[jt]sx)$/].find((each) => file.startsWith(written.replace(each, "")));
  const added = cut && file.slice(written.replace(cut, "").length).replaceAll(path.sep, "/");
  return added ? { cut, added } : undefined;
}

/** Older projects hold copies of src/lib, and code that is taken from one still names them. */
function remedyForOldLibPath(specifier: string): string | undefined {
  const part = /\/lib\/(islands|lazy|routes|theme|worker)\.ts$/.exec(specifier)?.[1];
  return part && `Correct the path, or import Bivy's own: "bivy/${part}".`;
}

/** A sheet's default export is its text, so `styles.title` is undefined. */
function* checkCssModules(module: Module, reference: Reference): Generator<Finding> {
  const { specifier, names, local, namespace, start: offset } = reference;
  const pathname = specifier.replace(/(?<=.)[?#].*/, "");
  if (!pathname.endsWith(".css") || isSideEffectImport(reference)) return;
  const hasNames = names.some((name) => name !== "default");
  const holder = local ?? namespace;
  const readsClasses = (name: string): boolean =>
    module.record.useOf(name).members.some((member) => member !== "default" && !(member in String.prototype));
  if (!hasNames && !pathname.endsWith(".module.css") && !(holder && readsClasses(holder))) return;
  yield {
    rule: "css-modules",
    isError: hasNames,
    source: module,
    offset,
    what: (at) => `"${specifier}", imported by ${at}, gives no class names, as CSS modules are not compiled.`,
    remedy: `Import it for its effect alone, and write the names as strings: import "${specifier}". They are global, so keep them distinct.`,
  };
}
