// What is known of one package on its way to vendor/.
import type { Package } from "../formats/packages.ts";
import type { Face } from "../formats/target.ts";
import type { Files } from "../project/files.ts";

export interface Unit {
  pkg: Package;
  entries: Map<string, Entry>;
  /** Generated files. They name other packages' entries by the keys of `links`. */
  built: Files;
  links: Map<string, Entry>;
  modules: Built["modules"];
  inlineScripts: string[];
}

/** A file of a package, entered from outside it. "file" is the file as it is. */
export interface Entry {
  unit: Unit;
  file: string;
  face: Face | "file";
  /** Its path in the package's folder under vendor/. */
  output: string;
}

export interface Built {
  files: Files;
  /** For each module among the files, what it imports statically and what it exports. */
  modules: Map<string, { imports: Import[]; exports: string[] }>;
}

export interface Import {
  /** A link, another module of the package, or a specifier that is left to the page. */
  from: string;
  names: string[];
  /** Whether it is `export * from`. */
  isStar: boolean;
}

export const LINK = /@bivy-link\/[\da-f]{16}/g;

/** Copies keep their places below this folder, so that they can find each other. */
export const COPIES = "files";
