// The project as it will be. All changes are made here first, so that a dry run and a failure leave the disk alone.
import fs from "node:fs";
import path from "node:path";
import type { Finding, SourceText } from "../advice/finding.ts";
import type { Alias } from "../advice/imports/aliases.ts";
import { type Files, hasContent, isFile } from "../base/files.ts";
import { isBare, isInside, relative } from "../base/paths.ts";
import type { Changes } from "../base/writes/transaction.ts";
import { dependsOn, splitSpecifier } from "../formats/resolve/packages.ts";
import { type Page, parsePage } from "../pages/page.ts";
import { readPages } from "../project/pages.ts";
import { type Project, projectOf } from "../project/project.ts";
import type { Settings } from "../project/settings.ts";
import type { AppManifest } from "../starter/edit/manifest.ts";
import { filesOf } from "../starter/edit/work-tree.ts";

export class Draft {
  readonly root: string;
  readonly manifest: AppManifest;
  /** What somebody has written, by path from the root. Nothing else is rewritten. */
  readonly names: Set<string>;
  /** Those of the bundler's configuration. */
  readonly aliases: Alias[] = [];
  /** What is left for a person, beyond what a review finds. */
  readonly notes: Finding[] = [];
  /** From each file that moves, to its new place. */
  readonly moves: Map<string, string> = new Map();
  #texts = new Map<string, string>();
  #removed = new Set<string>();
  #encodings = new Map<string, Page["encoding"]>();
  #project?: Project;

  constructor(root: string, manifest: AppManifest) {
    [this.root, this.manifest, this.names] = [root, structuredClone(manifest), new Set(filesOf(root))];
  }

  get project(): Project {
    return (this.#project ??= projectOf(this.root, this.manifest));
  }

  get pages(): Page[] {
    return readPages(this.project).map((page) => {
      if (!page.isFragment) this.#encodings.set(page.file, page.encoding);
      const text = this.#texts.get(page.file) ?? page.text;
      const { elements, block } = text === page.text ? page : parsePage(text, page.name);
      return { ...page, text, elements, block };
    });
  }

  /** Adds to a setting. What the project has already stays. */
  set<Key extends keyof Settings>(key: Key, value: Settings[Key]): void {
    const settings = (this.manifest.bivy ??= {}) as Record<string, unknown>;
    const known = settings[key];
    if (Array.isArray(value)) settings[key] = [...new Set([...((known as string[]) ?? []), ...value])];
    else settings[key] = typeof value === "object" ? { ...value, ...(known as object) } : (known ?? value);
    this.#project = undefined;
  }

  at = (name: string): string => path.resolve(this.root, name);
  has = (file: string): boolean => !this.#removed.has(file) && (this.#texts.has(file) || isFile(file));
  read = (file: string): string =>
    this.#texts.get(file) ?? fs.readFileSync(file, this.#encodings.get(file) ?? "utf8");
  source = (file: string): SourceText => ({ file, code: this.read(file) });

  /** Whether a specifier is left to the resolver: a path, or a package's that no alias of the bundler hides. */
  isPackage(specifier: string): boolean {
    const [name] = splitSpecifier(specifier);
    const isListed = dependsOn(this.manifest).includes(name) || name in this.project.settings.alias;
    return !isBare(specifier) || (isListed && !this.aliases.some(({ key }) => key === name));
  }

  /** Whether it is the user's, and can be written back without losing a byte. */
  canEdit(file: string): boolean {
    if (this.#texts.has(file)) return true;
    const isOwn = isInside(this.root, file) && this.names.has(relative(this.root, file));
    return isOwn && hasContent(file, this.#bytes(file, this.read(file)));
  }

  write(file: string, text: string): void {
    this.#texts.set(file, text);
  }

  remove(file: string): void {
    this.#removed.add(file);
  }

  /** `what` goes on from the place, as in "a.ts:1 uses…". */
  note(rule: string, source: SourceText, offset: number, what: string, remedy: string): void {
    this.notes.push({ rule, source, offset, what: (at) => `${at} ${what}`, remedy });
  }

  /** All but package.json and the packed copy. */
  get changes(): Required<Pick<Changes, "write" | "remove">> {
    const write: Files = new Map();
    for (const file of new Set([...this.#texts.keys(), ...this.moves.keys()])) {
      const bytes = this.#texts.has(file) ? this.#bytes(file, this.read(file)) : fs.readFileSync(file);
      const place = this.moves.get(file) ?? file;
      if (!this.#removed.has(file) && !hasContent(place, bytes)) write.set(relative(this.root, place), bytes);
    }
    return {
      write,
      remove: [...this.#removed, ...this.moves.keys()].map((file) => relative(this.root, file)),
    };
  }

  #bytes = (file: string, text: string): Buffer => Buffer.from(text, this.#encodings.get(file) ?? "utf8");
}
