// What is known of one package on its way to vendor/.
import type { Files } from "../../base/files.ts";
import type { Stamps } from "../../base/stamps.ts";
import type { EntryKind } from "../../formats/convert/conversion.ts";
import type { PackageUse } from "../../formats/inspect/exports/usage.ts";
import type { HiddenFiles } from "../../formats/inspect/files/hidden-files.ts";
import type { RecordedLookups } from "../../formats/inspect/recorded-lookups.ts";
import type { Package } from "../../formats/resolve/packages.ts";

export interface VendoredPackage {
  pkg: Package;
  entries: Map<string, Entry>;
  /** A package of which only files are copied has none. */
  build?: Build;
  /** What the links in its modules stand for. */
  links: Map<string, Entry>;
}

/** A file of a package, entered from outside it. "file" is the file as it is. */
export interface Entry {
  owner: VendoredPackage;
  file: string;
  kind: EntryKind | "file";
  /** Its path in the package's folder under vendor/. */
  output: string;
  /** The names that importers take, unless one of them needs it whole. */
  names?: Set<string>;
}

/** One of the modules that a package is to be built into. With `names`, it exports only those. */
export interface EntryPoint {
  file: string;
  kind: EntryKind;
  output: string;
  names?: string[];
}

/** An entry that a build needs, of its own package too. */
export interface Need extends PackageId {
  file: string;
  kind: Entry["kind"];
  /** How the build's modules name it. */
  link?: string;
  names?: string[];
}

export type PackageId = Pick<Package, "folder" | "name">;

/** What building a package gave. But for `read`, it is plain data, and is kept between runs. */
export interface Build {
  /** The generated files. They name other packages' entries by links. */
  read(): Files;
  digest: string;
  /** The size of the files, without source maps. */
  bytes: number;
  modules: Record<string, ModuleFacts>;
  needs: Need[];
  /** The packages whose code it holds. A worker or a stylesheet takes in others than its own. */
  bundledPackages: PackageId[];
  uses: PackageUse[];
  formats: string[];
  inlineScripts: string[];
  hiddenFiles: HiddenFiles[];
  warnings: string[];
  problem?: string;
  /** The files that it read, and what it asked about the rest. */
  stamps: Stamps;
  recordedLookups: RecordedLookups;
}

/** A generated module's static imports, and its exports. */
export interface ModuleFacts {
  imports: Import[];
  exports: string[];
}

export interface Built {
  files: Files;
  modules: Build["modules"];
}

export interface Import {
  /** A link, another module of the package, or a specifier that is left to the page. */
  from: string;
  names: string[];
  /** Whether it is `export * from`. */
  isStar: boolean;
  /** Whether it is that or `import * as`, and so may take every name. */
  isWhole?: boolean;
}

export const LINK = /@bivy-link\/[\da-f]{16}/g;

/** Copies keep their places below this folder, so that they can find each other. */
export const COPIES = "files";

/** The packages that `starts` lead to, themselves included. */
export function reachedFrom(starts: Iterable<VendoredPackage>): Set<VendoredPackage> {
  // A Set's loop also visits what is added on the way.
  const reached = new Set(starts);
  for (const { links } of reached) for (const { owner } of links.values()) reached.add(owner);
  return reached;
}
