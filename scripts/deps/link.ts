// Gives each built package its folder under vendor/, and turns the links between packages into relative URLs.
import path from "node:path";
import type { Context } from "../formats/context.ts";
import { licencesOf } from "../formats/licences.ts";
import { labelOf } from "../formats/packages.ts";
import { byKey } from "../project/by-key.ts";
import { bufferOf, type Files, shortHash } from "../project/files.ts";
import { relativeUrl } from "../project/paths.ts";
import { type Entry, LINK, type Unit } from "./unit.ts";

export interface Folder {
  /** Such as "preact@11.3.0-1a2b3c4d". */
  name: string;
  files: Files;
}

export function link(context: Context, units: Unit[]): Map<Unit, Folder> {
  const contents = new Map(units.map((unit) => [unit, filesOf(context, unit)]));
  const ownHashes = new Map(units.map((unit) => [unit, hashOf(unit, contents.get(unit)!)]));

  // A file holds its dependencies' URLs, so the hash covers all that it reaches. That works for cycles too.
  const nameOf = (unit: Unit): string => {
    const reached = new Set([unit]);
    for (const each of reached) for (const [, entry] of byKey(each.links)) reached.add(entry.unit);
    return `${labelOf(unit.pkg).replace(/^_+/, "")}-${shortHash([...reached].map((each) => ownHashes.get(each)!))}`;
  };
  const folders = new Map(units.map((unit) => [unit, { name: nameOf(unit), files: contents.get(unit)! }]));

  for (const [unit, { name, files }] of folders) {
    const urlOf = ({ unit, output }: Entry): string =>
      relativeUrl(name, path.join(folders.get(unit)!.name, output));
    for (const [file, content] of unit.links.size > 0 ? unit.built : []) {
      if (!file.endsWith(".js")) continue;
      const code = bufferOf(content).toString();
      files.set(
        file,
        code.replace(LINK, (key) => (unit.links.has(key) ? urlOf(unit.links.get(key)!) : key)),
      );
    }
  }
  return folders;
}

function filesOf({ inputs }: Context, { pkg, built, entries }: Unit): Files {
  const files = new Map(built);
  for (const { face, file, output } of entries.values())
    if (face === "file") files.set(output, inputs.bytes(file));
  for (const [name, text] of licencesOf(pkg, inputs)) files.set(name, text);
  return new Map(byKey(files));
}

function hashOf(unit: Unit, files: Files): string {
  return shortHash([
    labelOf(unit.pkg),
    ...[...files].flat(),
    ...byKey(unit.links).map(([, entry]) => entry.output),
  ]);
}

/** The modules that load with an entry, itself included. */
export function staticClosure(start: Entry): { unit: Unit; output: string }[] {
  const found: { unit: Unit; output: string }[] = [];
  const visit = (unit: Unit, output: string): void => {
    const module = unit.modules.get(output);
    if (!module || found.some((each) => each.unit === unit && each.output === output)) return;
    found.push({ unit, output });
    for (const { from } of module.imports)
      visit(unit.links.get(from)?.unit ?? unit, unit.links.get(from)?.output ?? from);
  };
  visit(start.unit, start.output);
  return found;
}
