// The packages behind a project's CDN URLs: which version of each, and by which specifier.
import path from "node:path";
import { type CdnUrl, parseCdnUrl } from "../../advice/imports/cdn-url.ts";
import { isFile } from "../../base/files.ts";
import { Context } from "../../formats/context.ts";
import { type Manifest, manifestFileOf, projectOf, readManifest } from "../../project/project.ts";
import { addPackage, overridePreact, packagesIn } from "../../starter/edit/manifest.ts";
import type { Draft } from "../draft.ts";

const EXACT = /^\d+\.\d+\.\d+/;
/** Versions with the same line, such as "10" or "0.160", are taken for one package. A tag has none. */
const lineOf = (version = ""): string | undefined => /^[~^]?(0\.\d+|\d+)/.exec(version)?.[1];
/** A package's builds of the same module differ only in these endings. */
const stemOf = (file: string): string => file.replace(/(\.(min|module|esm|modern))*\.m?js$/, "");

export class CdnPackages {
  /** By the name under which each is installed. */
  #wanted = new Map<string, { name: string; versions: Set<string> }>();
  #draft: Draft;
  /** Of the folder in which they are installed. Without one, a URL's path is taken at its word. */
  #context?: Context;

  constructor(draft: Draft, installedIn?: string) {
    this.#draft = draft;
    if (installedIn) this.#context = new Context(projectOf(installedIn, {}));
  }

  /** For an import. Where the URL names the file behind a shorter specifier, it is that one, as other packages use it. */
  specifierFor(url: CdnUrl): string {
    const name = this.#add(url);
    const specifier = this.#existing(name, url.subpath);
    const file = this.#fileOf(specifier);
    const steps = specifier.slice(name.length).split("/");
    const shorter = steps.map((_, at) => name + steps.slice(0, at + 1).join("/"));
    return (file && shorter.find((each) => stemOf(this.#fileOf(each) ?? "") === stemOf(file))) || specifier;
  }

  /** For a tag. With no path, a CDN serves the file that the package names for that. */
  fileFor(url: CdnUrl, ending: ".js" | ".css"): string {
    const name = this.#add(url);
    const manifest = this.#manifestOf(name) as Record<string, unknown> | undefined;
    const entry = ["style", "unpkg", "jsdelivr", "browser", "main"]
      .map((field) => manifest?.[field])
      .filter((each) => typeof each === "string")
      .find((each) => each.endsWith(".css") === (ending === ".css"));
    return this.#existing(
      name,
      url.subpath.replace(/^\/$/, "") || (entry ? path.posix.join("/", entry) : ""),
    );
  }

  /** Lists the packages in package.json, and gives them. */
  finish(): Record<string, string> {
    const { manifest } = this.#draft;
    for (const [key, { name, versions }] of this.#wanted) {
      const listed = packagesIn(manifest)[key];
      const pinned = [...versions].filter(lineOf).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
      const exact = pinned.filter((each) => EXACT.test(each));
      const installed = this.#manifestOf(key)?.version;
      // A listed one may be there for its types alone, so the page's version wins.
      const version =
        exact.at(-1) ??
        pinned.at(-1) ??
        listed ??
        (installed ? `^${installed}` : ([...versions][0] ?? "latest"));
      addPackage(manifest, "dependencies", key, key === name ? version : `npm:${name}@${version}`);
      if (exact.length < 2) continue;
      this.#draft.notes.push({
        rule: "cdn-versions",
        source: { file: manifestFileOf(this.#draft.project), code: "" },
        offset: 0,
        what: () =>
          `The URLs asked for ${name} ${exact.join(" and ")}, and package.json now has ${version} for all.`,
        remedy: "Check that the code for the others still works.",
      });
    }
    if (this.#wanted.has("preact") && this.#wanted.size > 1) overridePreact(manifest);
    return Object.fromEntries([...this.#wanted.keys()].map((key) => [key, manifest.dependencies![key]!]));
  }

  /** Gives the name that it is installed under. A second major version gets a name of its own. */
  #add({ name, version, deps, alias }: CdnUrl): string {
    const line = lineOf(version);
    const lines = [...(this.#wanted.get(name)?.versions ?? [])].flatMap((each) => lineOf(each) ?? []);
    const key = !line || lines.length === 0 || lines.includes(line) ? name : `${name}-${line}`;
    if (!this.#wanted.has(key)) this.#wanted.set(key, { name, versions: new Set() });
    if (version) this.#wanted.get(key)!.versions.add(version);
    for (const each of [...deps, ...alias.map(([, to]) => to)]) {
      const url = parseCdnUrl(`https://esm.sh/${each}`);
      const to = url && this.#add(url) + url.subpath;
      for (const [from] of alias.filter(([, target]) => target === each))
        if (to) this.#draft.set("alias", { [from]: to });
    }
    return key;
  }

  /** jsDelivr makes up a .min.js for any file, and JSPM a dev.*.js. */
  #existing(name: string, subpath: string): string {
    const spellings = [
      subpath,
      subpath.replace(/\.min(?=\.\w+$)/, ""),
      subpath.replace(/\/dev\.(?=[^/]+$)/, "/"),
    ];
    return name + (spellings.find((each) => this.#fileOf(name + each)) ?? subpath);
  }

  #fileOf(specifier: string): string | undefined {
    if (!this.#context || specifier.endsWith("/")) return;
    return this.#context.resolver.fileOf(specifier, manifestFileOf(this.#context.project));
  }

  #manifestOf(name: string): Manifest | undefined {
    const file = this.#context && path.join(this.#context.project.root, "node_modules", name, "package.json");
    return file && isFile(file) ? readManifest(file) : undefined;
  }
}
