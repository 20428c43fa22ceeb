// How importers use packages, where that decides how a package is converted.
import type { MemberUse } from "../../../js/members.ts";
import { isSideEffectImport, type Reference } from "../../../js/references.ts";
import type { NameRead } from "./class-name-reads.ts";

/** "escaping" is a namespace that is used as a value. */
export type ImportStyle = "dynamic" | "namespace" | "star" | "escaping" | "effect";

export interface ScriptUse {
  script: string;
  names: string[];
  styles: ImportStyle[];
  /** The importer, if it re-exports all that it imports. */
  reexportedBy?: string;
}

/** Plain data, so that it can be stored with the bundle that found it. */
export type PackageUse =
  | ScriptUse
  /** Names that are asked of a module with `export *`, behind which there may be a script. */
  | { throughStars: string[] }
  /** The folder of a package with two builds, of which somebody requires the CommonJS one. */
  | { required: string }
  | NameRead;

/** `importer` has the file that holds the import, and tells what it takes from a namespace. */
export function scriptUse(
  script: string,
  { kind, names, namespace }: Pick<Reference, "kind" | "names" | "namespace">,
  importer?: { file: string; useOf(name: string): MemberUse },
): ScriptUse {
  if (kind !== "static") return { script, names, styles: ["dynamic"] };
  if (!namespace || !importer)
    return { script, names, styles: isSideEffectImport({ kind, names, namespace }) ? ["effect"] : [] };
  if (namespace === "*") return { script, names, styles: ["star"], reexportedBy: importer.file };
  const { members, escapes } = importer.useOf(namespace);
  return {
    script,
    names: [...names, ...members],
    styles: escapes ? ["namespace", "escaping"] : ["namespace"],
  };
}

/** The uses so far. They only grow, which is why repeating a pass comes to an end. */
export class Usage {
  /** Everyone gets the CommonJS build of these packages, by their folders. */
  readonly commonJs: Set<string> = new Set();
  readonly throughStars: Set<string> = new Set();
  #required = new Set<string>();
  #namesRead: NameRead[] = [];
  #byScript = new Map<string, ScriptUse[]>();
  #uses = new Map<string, PackageUse>();

  get uses(): PackageUse[] {
    return [...this.#uses.values()];
  }

  add(use: PackageUse): void {
    const key = JSON.stringify(use);
    if (this.#uses.has(key)) return;
    this.#uses.set(key, use);
    if ("required" in use) this.#required.add(use.required);
    else if ("className" in use) this.#namesRead.push(use);
    else if ("throughStars" in use) for (const name of use.throughStars) this.throughStars.add(name);
    else this.#byScript.set(use.script, [...this.usesOf(use.script), use]);
  }

  usesOf(script: string): ScriptUse[] {
    return this.#byScript.get(script) ?? [];
  }

  classNamesOf(folder: string): string[] {
    return this.#namesRead.flatMap(({ owner, className }) => (owner === folder ? className : []));
  }

  get isSwitchDue(): boolean {
    return this.#required.size > this.commonJs.size;
  }

  /** Switches the packages that were required to their CommonJS builds, and tells whether any was new. */
  switchRequired(): boolean {
    const { isSwitchDue } = this;
    for (const folder of this.#required) this.commonJs.add(folder);
    return isSwitchDue;
  }
}
