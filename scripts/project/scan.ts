// Follows a page's scripts through the project's own modules, to learn which packages it asks for.
import fs from "node:fs";
import { isFile, stat } from "../base/files.ts";
import { reachable } from "../base/graph.ts";
import { fileOfUrl, isAbsoluteUrl, isBare, isCode, needsStripping } from "../base/paths.ts";
import { filesMatching, folderOfPattern } from "../base/patterns.ts";
import { type ModuleRecord, readModule } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import { handWrittenMap, mappedTarget } from "../pages/own-map.ts";
import { isClassic, isGenerated, type Page, typeOf, TYPESCRIPT } from "../pages/page.ts";
import { entryScripts, guessFile, inlineCode, inlineKey } from "../pages/page-scripts.ts";
import { hasBundlerQuery, resolveLikeBundler, withoutQuery } from "./bundler-paths.ts";
import { jsxImportsOf } from "./jsx-imports.ts";
import type { Module, OwnFileOf, Scan, ScanOptions } from "./module.ts";

export type { Request, Scan } from "./module.ts";

export function scanPage(page: Page, ownFileOf: OwnFileOf, options: ScanOptions = {}): Scan {
  const { aliasedFileOf, isInPackage, read = (file) => fs.readFileSync(file, "utf8") } = options;
  const ownMap = handWrittenMap(page);
  const scan: Scan = {
    page,
    ownMap,
    entries: [],
    addresses: new Map(),
    modules: new Map(),
    classicScripts: [],
    eager: new Set(),
    requests: [],
    needsLoader: false,
    read,
  };
  const unfollowed: Module[] = [];
  function visit(file: string, code = read(file), key = file): void {
    const record = readModule(key, code);
    const module = newModule(file, record);
    scan.modules.set(key, module);
    scan.needsLoader ||= needsStripping(key);
    unfollowed.push(module);
    for (const reference of jsxImportsOf(key, record)) follow(reference, module);
  }

  function follow(reference: Reference, module: Module): void {
    const { kind, specifier, isPattern, type } = reference;
    const isImport = kind === "static" || kind === "dynamic";
    let file = fileOfUrl(specifier, module.file === page.file ? page.referrer : module.file, page.web);
    const isMappable = kind !== "url" && (!isPattern || isBare(specifier));
    const mapped = isMappable && mappedTarget(scan, specifier, module.file);
    let guess: string | undefined;
    if (mapped) file = isFile(mapped) ? mapped : undefined;
    else if (kind !== "url" && isBare(specifier)) {
      const hasQuery = isImport && hasBundlerQuery(specifier);
      const name = hasQuery ? withoutQuery(specifier) : specifier;
      file = isPattern ? undefined : ownFileOf(name, module.file);
      if (!file && !reference.forJsx) file = guess = aliasedFileOf?.(withoutQuery(name), module.file);
      if (!guess && !hasQuery) scan.requests.push({ ...reference, importer: module, isEager: false });
    } else if (file && isBare(specifier) && !stat(isPattern ? folderOfPattern(file) : file)) {
      guess = aliasedFileOf?.(specifier, module.file) ?? resolveScriptLikeBundler(file);
    } else if (file && !isPattern && !isFile(file) && !specifier.includes("node_modules/")) {
      guess = isImport ? resolveLikeBundler(file) : resolveScriptLikeBundler(file);
    }
    // As in Vite and webpack, `new URL("pkg/a.wasm", import.meta.url)` means the package, unless a file lies there.
    if (
      kind === "url" &&
      !isPattern &&
      isBare(specifier) &&
      file &&
      !stat(file) &&
      isInPackage?.(specifier, module.file)
    ) {
      scan.requests.push({ ...reference, kind: "resolve", importer: module, isEager: false });
      scan.needsLoader = true;
      return;
    }
    if (!file || reference.forJsx === "optional") return;

    module.files.set(reference, file);
    if (guess) module.guesses.set(reference, guess);
    // Neither a URL that may be the server's nor a file that is wanted as text is a module of the page.
    if ((guess && !isImport) || (isImport && /[?&](raw|url)\b/.test(specifier))) return;
    const targets = isPattern ? filesMatching(file) : [guess ?? file].filter(isFile);
    if (kind !== "static") module.lazyTargets.set(reference, targets);
    for (const target of targets) {
      if (kind === "static") module.targets.set(reference, target);
      scan.needsLoader ||= isImport ? target.endsWith(".css") && !type : isCode(target);
      if (isCode(target) && !scan.modules.has(target) && (isImport || isModule(target))) visit(target);
    }
  }

  const { entries, addresses } = scan;
  for (const script of entryScripts(page)) {
    const { src } = script.attributes;
    const key = src === undefined ? inlineKey(page, script) : guessFile(src, page);
    if (key) entries.push(key);
    if (src !== undefined && (key || !isAbsoluteUrl(src))) addresses.set(script, key);
    if (src === undefined) visit(page.file, inlineCode(page, script), key);
    else if (key && !scan.modules.has(key)) visit(key);
    scan.needsLoader ||= typeOf(script) === TYPESCRIPT;
  }

  scan.classicScripts = classicScriptsOf(scan);
  unfollowed.push(...scan.classicScripts);
  for (const module of unfollowed) for (const reference of module.references) follow(reference, module);

  scan.eager = reachable(entries, (key) => scan.modules.get(key)?.targets.values() ?? []);
  const eagerModules = new Set([...scan.eager].map((key) => scan.modules.get(key)));
  for (const request of scan.requests)
    request.isEager =
      request.kind === "static" && request.forJsx !== "optional" && eagerModules.has(request.importer);
  return scan;
}

function newModule(file: string, record: ModuleRecord): Module {
  const { code, references, opaqueImports } = record;
  const links = { files: new Map(), guesses: new Map(), targets: new Map(), lazyTargets: new Map() };
  return { file, code, record, references, opaqueImports, ...links };
}

/** A bundler also completes the path in `new URL("./worker", import.meta.url)`. */
function resolveScriptLikeBundler(file: string): string | undefined {
  const meant = stat(file) ? undefined : resolveLikeBundler(file);
  return meant && isCode(meant) && meant.toLowerCase() !== file.toLowerCase() ? meant : undefined;
}

/** A script that is only located by URL may be a classic one. */
export function isModule(file: string): boolean {
  return (
    needsStripping(file) || (isCode(file) && readModule(file, fs.readFileSync(file, "utf8")).hasModuleSyntax)
  );
}

function classicScriptsOf({ page, read }: Scan): Module[] {
  return page.elements
    .filter((element) => isClassic(element) && !isGenerated(page, element))
    .flatMap((script) => {
      const { src } = script.attributes;
      const file = src === undefined ? page.file : fileOfUrl(src, page.referrer, page.web);
      if (!file || !isFile(file)) return [];
      const code = src === undefined ? inlineCode(page, script) : read(file);
      const record = readModule(src === undefined ? inlineKey(page, script) : file, code);
      const references = record.references.filter(({ specifier }) => isBare(specifier));
      return { ...newModule(file, record), references, opaqueImports: [] };
    });
}
