import { ModuleRecord } from "../js/record.ts";
import type { Reference } from "../js/references.ts";
import type { ImportMap } from "../pages/import-map.ts";
import type { Element, Page } from "../pages/page.ts";

/** One of the project's own modules. For an inline script, `file` is its page. */
export interface Module {
  file: string;
  code: string;
  record: ModuleRecord;
  references: Reference[];
  opaqueImports: number[];
  /** The own path that each reference names, whether or not a file is there. */
  files: Map<Reference, string>;
  /** The file that a bundler would find, where a browser finds none. It is followed, so that one run shows every fault. */
  guesses: Map<Reference, string>;
  /** The own file that each static import leads to. */
  targets: Map<Reference, string>;
  /** The own files that each `import()` or URL may lead to. */
  lazyTargets: Map<Reference, string[]>;
}

/** A reference to a package. */
export interface Request extends Reference {
  importer: Module;
  /** Whether the page needs it to start. */
  isEager: boolean;
}

export interface Scan {
  page: Page;
  ownMap: Required<ImportMap>;
  /** The keys in `modules` of the page's scripts. */
  entries: string[];
  /** The file that was found for each script with a `src`. */
  addresses: Map<Element, string | undefined>;
  modules: Map<string, Module>;
  /** The page's own classic scripts, which are not bundled. Only their `import()` of packages is followed. */
  classicScripts: Module[];
  /** The own files that the page needs to start. */
  eager: Set<string>;
  requests: Request[];
  /** Whether a browser needs help to run the modules as they are on disk. */
  needsLoader: boolean;
  /** The text of an own file, as the scan sees it. */
  read(file: string): string;
}

/** Where a bare specifier leads, if that is one of the project's own files. */
export type OwnFileOf = (specifier: string, importer: string) => string | undefined;

export interface ScanOptions {
  /** The own file that a bare specifier means by an alias that no browser knows. */
  aliasedFileOf?: OwnFileOf;
  /** Whether a path such as "pkg/a.wasm" leads into an installed package. */
  isInPackage?(specifier: string, importer: string): boolean;
  /** For files that are to be seen otherwise than they are on disk. */
  read?(file: string): string;
}
