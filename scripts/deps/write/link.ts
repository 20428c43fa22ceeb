// Gives each built package its folder under vendor/, and turns the links between packages into relative URLs.
import path from "node:path";
import { bufferOf, type Files, shortHash } from "../../base/files.ts";
import { relativeUrl } from "../../base/paths.ts";
import { sortedByKey } from "../../base/sorted-by-key.ts";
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
import { afterEdits } from "./shift-map.ts";

export interface Folder {
  /** Such as "preact@11.3.0-1a2b3c4d". */
  name: string;
  /** Put together each time that it is read, since most runs need only the name. */
  readonly files: Files;
}

export function link(inputs: Inputs, packages: VendoredPackage[]): Map<VendoredPackage, Folder> {
  const extras = new Map(packages.map((each) => [each, extrasOf(inputs, each)]));
  const ownHashes = new Map(packages.map((each) => [each, hashOf(each, extras.get(each)!)]));
  // A file holds its dependencies' URLs, so the hash covers all that it reaches. That works for cycles too.
  const nameOf = (start: VendoredPackage): string =>
    `${labelOf(start.pkg).replace(/^_+/, "")}-${shortHash([...reachedFrom([start])].map((each) => ownHashes.get(each)!))}`;
  const names = new Map(packages.map((each) => [each, nameOf(each)]));

  const folderOf = (each: VendoredPackage): Folder => ({
    name: names.get(each)!,
    get files() {
      const urlOf = ({ owner, output }: Entry): string =>
        relativeUrl(this.name, path.join(names.get(owner)!, output));
      return new Map(sortedByKey(new Map([...withUrls(each, urlOf), ...extras.get(each)!])));
    },
  });
  return new Map(packages.map((each) => [each, folderOf(each)]));
}

/** The copies and the licences. */
function extrasOf(inputs: Inputs, { pkg, entries }: VendoredPackage): Files {
  const copies = [...entries.values()].filter(({ kind }) => kind === "file");
  const files: Files = new Map(copies.map(({ file, output }) => [output, inputs.bytes(file)]));
  return new Map(sortedByKey(new Map([...files, ...licencesOf(pkg, inputs)])));
}

function hashOf({ pkg, build, links }: VendoredPackage, extras: Files): string {
  const outputs = [...links.values()].map(({ output }) => output);
  return shortHash([labelOf(pkg), build?.digest ?? "", ...[...extras].flat(), ...outputs]);
}

function withUrls({ build, links }: VendoredPackage, urlOf: (entry: Entry) => string): Files {
  const files: Files = new Map(build?.read());
  const urls = new Map([...links].map(([key, entry]) => [key, urlOf(entry)]));
  for (const name of links.size > 0 ? [...files.keys()].filter((each) => each.endsWith(".js")) : []) {
    const bytes = bufferOf(files.get(name)!);
    if (!bytes.includes("@bivy-link/")) continue;
    const code = bytes.toString();
    const edits = [...code.matchAll(LINK)].flatMap(({ 0: key, index }): Edit | [] =>
      urls.has(key) ? { start: index, end: index + key.length, text: urls.get(key)! } : [],
    );
    files.set(name, applyEdits(code, edits));
    const map = files.get(`${name}.map`);
    if (map) files.set(`${name}.map`, afterEdits(map, code, edits));
  }
  return files;
}

/** The modules that load with an entry, itself included. */
export function staticClosure(start: Entry): Pick<Entry, "owner" | "output">[] {
  const found: Pick<Entry, "owner" | "output">[] = [];
  const seen = new Set<ModuleFacts>();
  const visit = ({ owner, output }: Pick<Entry, "owner" | "output">): void => {
    const module = owner.build?.modules[output];
    if (!module || seen.has(module)) return;
    seen.add(module);
    found.push({ owner, output });
    for (const { from } of module.imports) visit(owner.links.get(from) ?? { owner, output: from });
  };
  visit(start);
  return found;
}
