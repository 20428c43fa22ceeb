// Which URL each file has under `npm start`, and the other way round.
import fs from "node:fs";
import path from "node:path";
import { isFile } from "../base/files.ts";
import { fileOfUrl, isBare, relative, urlOfFile, type WebRoot } from "../base/paths.ts";
import type { Development } from "../deps/development.ts";
import { isSideEffectImport } from "../js/references.ts";
import { type ImportMap, lookUp } from "../pages/import-map.ts";
import { manifestFileOf, type Project } from "../project/project.ts";
import { findFile } from "./http/answers.ts";

/** Where the server's own modules and services are. */
export const DEV_PREFIX = "/@bivy/";

const ORIGIN = "http://site";

export class DevSite {
  /** As of the last settings that were valid. */
  project: Project;
  /** The scanned pages and their packages, as of the last time that the project was sound. */
  build?: Development;

  constructor(project: Project) {
    this.project = project;
  }

  get root(): string {
    return this.project.root;
  }

  /** The web root as this server has it, also where `base` names another origin. */
  get web(): WebRoot {
    const { folder, url } = this.project.web;
    return { folder, url: new URL(url, ORIGIN).pathname };
  }

  /** A text with its URLs of the web root leading to this server. */
  toLocal(text: string): string {
    return text.replaceAll(this.project.web.url, this.web.url);
  }

  urlOf(file: string): string {
    return urlOfFile(file, this.web);
  }

  /** What a request's decoded path names. */
  find(pathname: string): ReturnType<typeof findFile> {
    const { folder, url } = this.web;
    return pathname.startsWith(url)
      ? findFile(folder, pathname.slice(url.length - 1))
      : { file: "", status: "missing" };
  }

  /** A file of a development build has a place in vendor/, but is not on disk. */
  developmentFile(file: string): string | Uint8Array | undefined {
    return this.build?.read(relative(this.project.vendor, file));
  }

  /** Whether a module takes a stylesheet as a value, which a new link would leave as it is. */
  isImportedAsValue(sheet: string): boolean {
    const modules = this.build?.context.scans.flatMap((scan) => [...scan.modules.values()]) ?? [];
    return modules.some(({ targets }) =>
      [...targets].some(([reference, file]) => file === sheet && !isSideEffectImport(reference)),
    );
  }

  /** The file that a URL in the module `importer` names. */
  fileOf(url: string, importer: string): string | undefined {
    return fileOfUrl(url, importer, this.web);
  }

  /** The URL that a module's page maps a specifier to. For an inline script, `importer` is the page. */
  packageUrl(specifier: string, importer: string): string | undefined {
    const { context, blocks } = this.build ?? {};
    const scan = context?.scans.find(({ modules, page }) => modules.has(importer) || page.file === importer);
    if (!scan) return;
    const maps: ImportMap[] = [scan.ownMap, isBare(specifier) ? blocks![scan.page.name]!.map : {}];
    const [parent, base] = [importer, scan.page.referrer].map(
      (file) => new URL(urlOfFile(file, this.project.web), ORIGIN).href,
    );
    const url = maps.map((map) => lookUp(map, specifier, parent!, base!)).find(Boolean);
    // Written out, a URL that is itself a key would be mapped a second time.
    return url && !lookUp(scan.ownMap, url, parent!, base!)
      ? this.toLocal(url.replace(`${ORIGIN}/`, "/"))
      : undefined;
  }

  /** Whether a page leads to a module, under this name or the one behind a link. */
  isScanned(file: string): boolean {
    const names = isFile(file) ? [file, fs.realpathSync.native(file)] : [];
    return this.build?.context.scans.some(({ modules }) => names.some((name) => modules.has(name))) ?? false;
  }

  /** Whether a module was saved after copy-deps had read it. */
  isScanStale(file: string): boolean {
    const scanned = this.build?.context.scans.flatMap(({ modules }) => modules.get(file) ?? []) ?? [];
    return isFile(file) && scanned.some(({ code }) => code !== fs.readFileSync(file, "utf8"));
  }

  /** The file behind a specifier, as the project would import it. */
  sourceOf(specifier: string): string | undefined {
    const context = this.build?.context;
    return context?.resolver.fileOf(specifier, manifestFileOf(context.project));
  }

  /** Its URL, if any page or package imports it. */
  vendoredUrl(specifier: string): string | undefined {
    const name = this.build?.vendored[this.sourceOf(specifier) ?? ""];
    return name && this.urlOf(path.join(this.project.vendor, name));
  }
}
