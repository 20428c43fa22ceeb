// Works out, in memory, all that vendor/ and the pages' import maps should hold.
import path from "node:path";
import { untilSettled } from "../formats/bundle.ts";
import type { Context } from "../formats/context.ts";
import type { Facades } from "../formats/facades.ts";
import { companionsOf } from "../formats/located-files.ts";
import { labelOf } from "../formats/packages.ts";
import { placeOf, type Wanted, wantedFiles } from "../formats/wanted.ts";
import { integrityOf } from "../project/files.ts";
import type { ImportMap, Specifiers } from "../project/import-map.ts";
import { isScriptOrModule, relative, relativeUrl } from "../project/paths.ts";
import { throwAll } from "../project/problem.ts";
import type { Scan } from "../project/scan.ts";
import type { BlockContent } from "./block.ts";
import { exportsOf, type Folder, link, staticClosure } from "./link.ts";
import { loaderFolder } from "./loader-folder.ts";
import { COPIES, type Entry, type Unit, Units } from "./units.ts";

export interface PackageSummary {
  name: string;
  version: string;
  format: string;
  bytes: number;
}

export interface Plan {
  folders: Folder[];
  /** By page name. */
  blocks: Record<string, BlockContent>;
  packages: PackageSummary[];
  /** The hashes that a Content-Security-Policy must list. */
  inlineScripts: string[];
  /** For each package file that can be imported, its path under vendor/. */
  vendored: Record<string, string>;
}

const FORMAT_NAMES = { esm: "ES module", commonjs: "CommonJS", amd: "AMD", classic: "classic script" };

export async function makePlan(context: Context): Promise<Plan> {
  const needsLoader = context.scans.some((scan) => scan.needsLoader);
  const [{ units, entries }, loader] = await Promise.all([
    untilSettled(context, (facades) => buildUnits(context, facades)),
    needsLoader ? loaderFolder() : undefined,
  ]);
  const linked = link(context, units);
  const folders = [
    ...new Map(
      [...linked.values(), ...(loader ? [loader] : [])].map((folder) => [folder.name, folder]),
    ).values(),
  ];
  const blocks = context.scans.map((scan) => [
    scan.page.name,
    blockFor(context, scan, entries, linked, loader),
  ]);
  // Two copies of a package that come out the same share a folder.
  const distinct = new Map(units.map((unit) => [linked.get(unit)!.name, unit]));
  const packages = await Promise.all(
    [...distinct.values()].map((unit) => summarise(context, unit, linked.get(unit)!)),
  );
  const importable = units
    .flatMap((unit) => [...unit.entries.values()])
    .filter(({ face }) => face === "import");
  return {
    folders,
    blocks: Object.fromEntries(blocks),
    packages,
    inlineScripts: units.flatMap((unit) => [...unit.inlineScripts]),
    vendored: Object.fromEntries(
      importable.map(({ file, unit, output }) => [file, `${linked.get(unit)!.name}/${output}`]),
    ),
  };
}

async function buildUnits(
  context: Context,
  facades: Facades,
): Promise<{ units: Unit[]; entries: Map<Wanted, Entry | undefined> }> {
  const problems = context.scans.flatMap((scan) => scan.problems);
  const units = new Units(context, facades);
  const entries = new Map<Wanted, Entry | undefined>();
  for (const wanted of await wantedFiles(context, facades, problems)) {
    const { as, path: file, files } = wanted;
    const copies = files ?? (as === "file" ? [file, ...(await companionsOf(context, file))] : []);
    const [copy] = copies.map((each) => units.enter(each, "file"));
    entries.set(wanted, as === "import" || as === "instance" ? units.enter(file, as) : copy);
  }
  await units.build(problems);
  for (const [wanted, entry] of entries)
    if (entry?.unit.modules.size) problems.push(...absentNames(context, wanted, entry));
  throwAll(problems);
  return { units: [...units.all.values()], entries };
}

/** A name that is not exported would stop the whole page, so it is reported now. */
function absentNames(context: Context, { request, specifier }: Wanted, entry: Entry): string[] {
  const exported = entry.face !== "file" && request?.names.length ? exportsOf(entry) : undefined;
  if (!exported) return [];
  const some =
    exported.length > 0 ? `${exported.slice(0, 6).join(", ")}${exported.length > 6 ? ", …" : ""}` : "nothing";
  const remedy = `${labelOf(entry.unit.pkg)} exports ${some}. If the name is a type, write "import type".`;
  const absent = request!.names.filter((name) => !exported.includes(name));
  return absent.map(
    (name) =>
      `"${specifier}" has no export named "${name}", imported by ${placeOf(context, request)}.\n${remedy}`,
  );
}

function blockFor(
  context: Context,
  scan: Scan,
  entries: Map<Wanted, Entry | undefined>,
  folders: Map<Unit, Folder>,
  loader?: Folder,
): BlockContent {
  const { root, settings } = context.project;
  const urlOf = (file: string): string => relativeUrl(path.dirname(scan.page.file), file);
  const vendorUrl = (folder: Folder, name: string): string =>
    urlOf(path.join(root, "vendor", folder.name, name));
  const targetOf = ({ as, path: file }: Wanted, entry?: Entry): string => {
    if (!entry) return as === "own" ? urlOf(file) : "data:text/javascript,export default {}";
    const folder = folders.get(entry.unit)!;
    return as === "folder"
      ? `${vendorUrl(folder, path.join(COPIES, relative(entry.unit.pkg.folder, file)))}/`
      : vendorUrl(folder, entry.output);
  };

  const map = { imports: {}, scopes: {}, integrity: {} } as Required<ImportMap>;
  const preloads = new Set<string>();
  const reached = new Set<Unit>();
  const seen = new Map<string, string>();
  const ours = [...entries].filter(([{ request }]) => !request || scan.requests.includes(request));
  // Where files use one specifier in two shapes, the module comes first and the others get a scope.
  for (const [wanted, entry] of ours.sort(
    ([a], [b]) => Number(b.as === "import") - Number(a.as === "import"),
  )) {
    const { specifier, request } = wanted;
    const url = targetOf(wanted, entry);
    const scope = request && urlOf(request.importer.file);
    if ((seen.get(`${scope} ${specifier}`) ?? url) !== url) {
      throwAll([
        `"${specifier}" is used both as a module and as a file by ${placeOf(context, request)}.\nMove one use to another module.`,
      ]);
    }
    seen.set(`${scope} ${specifier}`, url);
    if (!Object.hasOwn(map.imports, specifier)) map.imports[specifier] = url;
    else if (scope && map.imports[specifier] !== url)
      map.scopes[scope] = { ...map.scopes[scope], [specifier]: url };
    if (!entry) continue;
    reached.add(entry.unit);
    for (const { unit, output } of request?.isEager ? staticClosure(entry) : [])
      preloads.add(vendorUrl(folders.get(unit)!, output));
  }

  const boot = scan.needsLoader ? loader : undefined;
  if (settings.integrity) {
    for (const unit of reached) for (const entry of unit.links.values()) reached.add(entry.unit);
    for (const folder of [...[...reached].map((unit) => folders.get(unit)!), ...(boot ? [boot] : [])]) {
      Object.assign(map.integrity, hashesOf(folder, vendorUrl));
    }
  }
  return { map, preloads: [...preloads].sort(), boot: boot && vendorUrl(boot, "boot.js") };
}

function hashesOf(folder: Folder, urlOf: (folder: Folder, name: string) => string): Specifiers {
  const modules = [...folder.files].filter(([name]) => /\.(js|json|css)$/.test(name));
  return Object.fromEntries(modules.map(([name, content]) => [urlOf(folder, name), integrityOf(content)]));
}

async function summarise(
  context: Context,
  { pkg, entries }: Unit,
  { files }: Folder,
): Promise<PackageSummary> {
  const formats = [...entries.values()].map(async ({ file, face }) => {
    if (!isScriptOrModule(file))
      return { ".css": "CSS", ".json": "JSON", ".wasm": "wasm" }[path.extname(file)] ?? "files";
    if (face === "file") return "classic script";
    const facts = await context.factsOf(file);
    return facts?.format === "commonjs" && facts.isUniversal ? "UMD" : FORMAT_NAMES[facts?.format ?? "esm"];
  });
  const format = [...new Set(await Promise.all(formats))].sort().join(", ") || "inlined";
  const bytes = [...files].reduce(
    (sum, [name, content]) => sum + (name.endsWith(".map") ? 0 : Buffer.byteLength(content)),
    0,
  );
  return { name: pkg.name, version: pkg.version, format, bytes };
}
