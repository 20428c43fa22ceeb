// Gives each built package its folder under vendor/, and turns the links between packages into relative URLs.
import { bufferOf, type Files, shortHash } from "../../base/files.ts";
import { encodePath } from "../../base/paths.ts";
import { sortedByKey } from "../../base/sorted.ts";
import { applyEdits, type Edit } from "../../base/text.ts";
import type { Inputs } from "../../formats/resolve/inputs.ts";
import { licencesOf } from "../../formats/resolve/licences.ts";
import { labelOf } from "../../formats/resolve/packages.ts";
import {
  type Entry,
  LINK,
  type ModuleFacts,
  reachedFrom,
  type VendoredPackage,
} from "../graph/vendored-package.ts";
import { shiftSourceMap } from "./shift-map.ts";

/** Part of each folder's hash. Raise it when links are written another way, as browsers keep these files for good. */
const URL_FORM = "2";

export interface Folder {
  /** Such as "preact@11.3.0-1a2b3c4d". */
  name: string;
  /** Put together each time that it is read, since most runs need only the name. */
  readonly files: Files;
}

export function link(inputs: Inputs, packages: VendoredPackage[]): Map<VendoredPackage, Folder> {
  const extras = new Map(packages.map((each) => [each, copiesAndLicences(inputs, each)]));
  const ownHashes = new Map(packages.map((each) => [each, hashOf(each, extras.get(each)!)]));
  // A file holds its dependencies' URLs, so the hash covers all that it reaches. That works for cycles too.
  const nameOf = (start: VendoredPackage): string =>
    `${labelOf(start.pkg).replace(/^_+/, "")}-${shortHash([...reachedFrom([start])].map((each) => ownHashes.get(each)!))}`;
  const names = new Map(packages.map((each) => [each, nameOf(each)]));

  const folderOf = (each: VendoredPackage): Folder => ({
    name: names.get(each)!,
    get files() {
      // A host may redirect "@" to "%40", and a module's imports count from where it ends up. So that a module
      // has one URL, each import spells out all of the path below vendor/, as the import map does.
      const up = "../".repeat(this.name.split("/").length);
      const urlOf = ({ owner, output }: Entry): string => up + encodePath(`${names.get(owner)}/${output}`);
      return new Map(sortedByKey(new Map([...withUrls(each, urlOf), ...extras.get(each)!])));
    },
  });
  return new Map(packages.map((each) => [each, folderOf(each)]));
}

/** The copies and the licences. */
function copiesAndLicences(inputs: Inputs, { pkg, entries }: VendoredPackage): Files {
  const copies = [...entries.values()].filter(({ kind }) => kind === "file");
  const files: Files = new Map(copies.map(({ file, output }) => [output, inputs.bytes(file)]));
  return new Map(sortedByKey(new Map([...files, ...licencesOf(pkg, inputs)])));
}

function hashOf({ pkg, build, links }: VendoredPackage, extras: Files): string {
  const outputs = [...links.values()].map(({ output }) => output);
  return shortHash([URL_FORM, labelOf(pkg), build?.digest ?? "", ...[...extras].flat(), ...outputs]);
}

/** A link, or an import of a module in the same folder, as Bivy's own builds write it. */
const IMPORTED = new RegExp(String.raw`${LINK.source}|\./(?<=\b(?:from|import\(?)\s*"\./)[\w.-]+(?=")`, "g");

function withUrls({ build, links, entries }: VendoredPackage, urlOf: (entry: Entry) => string): Files {
  const files: Files = new Map(build?.read());
  const modules = [...files.keys()].filter((each) => each.endsWith(".js"));
  // A chunk needs no such URL, as only its own package imports it.
  const own = [...entries.values()].filter(({ output }) => modules.length > 1 && files.has(output));
  const urls = new Map([
    ...[...links].map(([key, entry]) => [key, urlOf(entry)] as const),
    ...own.map((entry) => [`./${entry.output}`, urlOf(entry)] as const),
  ]);
  for (const name of urls.size > 0 ? modules : []) {
    const bytes = bufferOf(files.get(name)!);
    if (!bytes.includes("@bivy-link/") && !(own.length > 0 && bytes.includes('"./'))) continue;
    const code = bytes.toString();
    const edits = [...code.matchAll(IMPORTED)].flatMap(({ 0: key, index }): Edit | [] =>
      urls.has(key) ? { start: index, end: index + key.length, text: urls.get(key)! } : [],
    );
    if (edits.length === 0) continue;
    files.set(name, applyEdits(code, edits));
    const map = files.get(`${name}.map`);
    if (map) files.set(`${name}.map`, shiftSourceMap(map, code, edits));
  }
  return files;
}

/** The modules that load with an entry, itself included. */
export function staticClosure(start: Entry): Pick<Entry, "owner" | "output">[] {
  const found: Pick<Entry, "owner" | "output">[] = [];
  const seen = new Set<ModuleFacts>();
  const waiting: typeof found = [start];
  for (const { owner, output } of waiting) {
    const module = owner.build?.modules[output];
    if (!module || seen.has(module)) continue;
    seen.add(module);
    found.push({ owner, output });
    waiting.push(...module.imports.map(({ from }) => owner.links.get(from) ?? { owner, output: from }));
  }
  return found;
}
