// What the third stage works with. It turns one file at a time into code that esbuild can bundle.
import type { Content } from "../../base/files.ts";
import type { Edit } from "../../base/text.ts";
import type { ModuleRecord } from "../../js/record.ts";
import type { Usage } from "../inspect/exports/usage.ts";
import type { HiddenFiles } from "../inspect/files/hidden-files.ts";
import type { Inspecting } from "../inspect/inspector.ts";
import type { Lookups, PackageFile } from "../inspect/lookups.ts";

export interface Conversion extends Inspecting {
  lookups: Lookups;
  /** Hears how packages are used. */
  usage: Usage;
  warnings: Set<string>;
  output: Output;
  /** The workers being bundled, innermost last. */
  workers: string[];
  /** Bundles a module with all that it imports into one file, and gives its URL. */
  bundleWorker(file: string): Promise<string>;
}

/** How a file is entered from outside: as an ES module, as a function that requires it, or as running wasm. */
export type EntryKind = "import" | "require" | "instance";

/** A classic script that a library lists in its settings. */
export interface ListedScript {
  /** What the library's source imports. */
  specifier: string;
  file: string;
  global: string;
}

/** All that differs between vendor/, dist/ and a library. URLs are relative to the bundle's own files. */
export interface Output {
  /** The folder to which paths in comments and source maps are relative. */
  folder: string;
  /** Ships a file as it is, with `siblings` at their places around it, and gives its URL. */
  copy(file: string, siblings?: string[]): string;
  /** Ships a generated file, and gives its URL. */
  emit(name: string, content: Content): string;
  /** The specifier to import instead, for a file that belongs in another bundle. */
  link?(target: PackageFile, kind: EntryKind, specifier: string): string | undefined;
  /** Whether to take from a linked module only the names that the bundle ends up using. */
  trimsLinks?: boolean;
  /** Whether a package's import is left for the page's import map. */
  leavesToPage?: boolean;
  /** Hears of each file that goes into the bundle. */
  onFile?(file: string): void;
  /** Hears of the signs that a package fetches files from a place that cannot be worked out. */
  onHiddenFiles?(signs: HiddenFiles[]): void;
  /** Hears of each text that will run as an inline script. */
  onInlineScript?(text: string): void;
  /** Where `loadScript` finds a script, as code. By default, that is a copy of the file. */
  scriptSource?(script: ListedScript): string | Promise<string>;
  /** Further changes to an ES module. */
  editsFor?(tools: Conversion, file: string, record: ModuleRecord): Edit[];
  /** Ships a service worker where it covers the page, and gives its URL, if that can be done. */
  placeServiceWorker?(tools: Conversion, file: string): Promise<string | undefined>;
  /** Code to add at the end of a module. */
  epilogueOf?(file: string): string;
  /** Whether files become data: URLs, and so have no neighbours. */
  isInline?: boolean;
  /** Whether the project's own styles must keep to the app's element. */
  scopesStyles?: boolean;
  minify?: boolean;
}
