import type { Edit } from "../base/text.ts";
import type { Page } from "../pages/page.ts";
import type { CdnUrl } from "./imports/cdn-url.ts";

/** A module, a page or a stylesheet. */
export interface SourceText {
  file: string;
  code: string;
}

/** Something in a project that will not do what its author expects. */
export interface Finding {
  /** Its kind, by which many are grouped. */
  rule: string;
  /** An error stops the command. Anything else may break the page, but need not. */
  isError?: boolean;
  source: SourceText;
  offset: number;
  /** Takes the file and line, and says what is wrong there. */
  what(place: string): string;
  remedy: string;
  /** The remedy as edits to `source`, which `bivy migrate` makes. What they leave is found again in its next pass. */
  fix?: (fixer: Fixer) => Edit[];
}

/** What a fix can ask for beyond its own spans. */
export interface Fixer {
  /** The name under which this module has an export of another. The import is added if need be. */
  importName(name: string, from: string): string;
  /** A name like `wanted` that the module does not use yet. */
  freeName(wanted: string): string;
  /** Adds an import statement to the module. */
  addImport(clause: string, from: string): void;
  /** The name of the object that holds the mode's values, `key` among them. */
  env(key?: string): string;
  /** A value of the production mode, as text for a page. */
  envText(key: string): string | undefined;
  /** The files that match, each with its URL from the site's root. Nothing if a pattern starts at no known folder. */
  glob(patterns: string[]): { file: string; url: string }[] | undefined;
  /** Adds an entry to "imports" in package.json. */
  addSubpathImport(key: string, target: string): void;
  /** Adds the package to package.json, and gives the specifier that stands for the URL. */
  install(url: CdnUrl): string;
  /** The edits for all of a page's tags and import maps that name a CDN. They depend on each other's order. */
  leaveCdn(page: Page): Edit[];
  /** Imports a package's stylesheet wherever this stylesheet is used. */
  importSheet(specifier: string): void;
  /** Adds to what is left for a person. */
  note(finding: Finding): void;
}
