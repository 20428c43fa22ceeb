// Makes the edits that the findings of one module, page or stylesheet carry.
import path from "node:path";
import { globSync } from "tinyglobby";
import { codeStyle } from "../advice/code-style.ts";
import type { Finding, Fixer, SourceText } from "../advice/finding.ts";
import { rewriteOfAlias } from "../advice/imports/aliases.ts";
import type { CdnUrl } from "../advice/imports/cdn-url.ts";
import { isBare, relative } from "../base/paths.ts";
import { applyEdits, type Edit } from "../base/text.ts";
import { importedBy } from "../js/links.ts";
import { ModuleRecord } from "../js/record.ts";
import { declaredNames } from "../js/scopes.ts";
import type { Page } from "../pages/page.ts";
import type { Module } from "../project/module.ts";
import type { CdnPackages } from "./cdn/packages.ts";
import { withoutCdn } from "./cdn/page.ts";
import type { Draft } from "./draft.ts";
import type { Env } from "./vite/env.ts";

/** What lasts from pass to pass. */
export interface Migration {
  draft: Draft;
  env: Env;
  cdn: CdnPackages;
  /** For each stylesheet, the packages' sheets that are to be imported wherever it is used. */
  sheetImports: Map<string, string[]>;
}

export class FileFixer implements Fixer {
  #migration: Migration;
  #source: SourceText | Module;
  #taken?: Set<string>;
  #imported = new Map<string, string>();
  /** The imports that the running fix has asked for. They are added only if its edits are made. */
  #wanted: [clause: string, from: string][] = [];
  #hasLeftCdn = false;

  constructor(migration: Migration, source: SourceText | Module) {
    [this.#migration, this.#source] = [migration, source];
  }

  /** The new text. A fix that overlaps an earlier one waits for the next pass. */
  apply(fixes: NonNullable<Finding["fix"]>[]): string {
    const edits: Edit[] = [];
    const imports = new Map<string, [string, string]>();
    const collides = (a: Edit): boolean =>
      edits.some((b) => (a.start < b.end && b.start < a.end) || a.start === b.start);
    for (const fix of fixes) {
      this.#wanted = [];
      const own = fix(this);
      if (own.length === 0 || own.some(collides)) continue;
      edits.push(...own);
      for (const each of this.#wanted) imports.set(`${each}`, each);
    }
    const code = applyEdits(this.#source.code, edits);
    return imports.size > 0 ? this.#withImports(code, [...imports.values()]) : code;
  }

  importName(name: string, from: string, wanted: string = name): string {
    const { syntax } = this.#record;
    const known = syntax.program.body
      .flatMap(importedBy)
      .find((each) => each.from === from && each.imported === name);
    if (known) return known.local;
    const local = this.#imported.get(from + name) ?? this.freeName(wanted);
    this.#imported.set(from + name, local);
    this.addImport(name === "default" ? local : `{ ${name}${local === name ? "" : ` as ${local}`} }`, from);
    return local;
  }

  freeName(wanted: string): string {
    const { syntax } = this.#record;
    const taken = (this.#taken ??= new Set([...declaredNames(syntax), ...syntax.globals.keys()]));
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
    taken.add(name);
    return name;
  }

  addImport(clause: string, from: string): void {
    this.#wanted.push([clause, from]);
  }

  env(key?: string): string {
    const isTaken = declaredNames(this.#record.syntax).includes("env");
    return this.importName("default", this.#migration.env.use(key), isTaken ? "modeEnv" : "env");
  }

  envText(key: string): string | undefined {
    return this.#migration.env.textOf(key, this.#source);
  }

  glob(patterns: string[]): { file: string; url: string }[] | undefined {
    const { project, aliases } = this.#migration.draft;
    const cwd = path.dirname(this.#source.file);
    const fromHere = (pattern: string): string | undefined => {
      if (pattern.startsWith("/")) return `${relative(cwd, project.web.folder) || "."}${pattern}`;
      if (!isBare(pattern) || pattern.startsWith("**")) return pattern;
      const [, start = "", rest] = /^([^*{[(]*\/)?(.*)/.exec(pattern)!;
      const folder = rewriteOfAlias(project, `${start}*`, aliases)?.file.slice(0, -1);
      return folder && `${relative(cwd, folder) || "."}/${rest}`;
    };
    const own = patterns.map((pattern) => fromHere(pattern.replace(/^!/, "")));
    if (own.includes(undefined)) return;
    const [wanted, unwanted] = [false, true].map(
      (isNegated) => own.filter((_, at) => patterns[at]!.startsWith("!") === isNegated) as string[],
    );
    // A leading ** does not reach above the folder that it starts in.
    const ignore = [...unwanted!, "**/node_modules/**"].flatMap((each) =>
      each.startsWith("**") ? wanted!.map((other) => /^(\.\.\/)*/.exec(other)![0] + each) : each,
    );
    return globSync(wanted!, { cwd, ignore, expandDirectories: false })
      .map((name) => path.resolve(cwd, name))
      .filter((file) => file !== this.#source.file)
      .sort()
      .map((file) => ({ file, url: `/${relative(project.web.folder, file)}` }));
  }

  addSubpathImport(key: string, target: string): void {
    (this.#migration.draft.manifest.imports ??= {})[key] ??= target;
  }

  install(url: CdnUrl): string {
    return this.#migration.cdn.specifierFor(url);
  }

  leaveCdn(page: Page): Edit[] {
    if (this.#hasLeftCdn) return [];
    this.#hasLeftCdn = true;
    return withoutCdn(this.#migration.draft, this.#migration.cdn, page);
  }

  importSheet(specifier: string): void {
    const { sheetImports } = this.#migration;
    sheetImports.set(this.#source.file, [...(sheetImports.get(this.#source.file) ?? []), specifier]);
  }

  note(finding: Finding): void {
    this.#migration.draft.notes.push(finding);
  }

  get #record(): ModuleRecord {
    return (this.#source as Module).record;
  }

  /** They go below the last import, or else at the top. */
  #withImports(code: string, imports: [string, string][]): string {
    const { quote, semicolon, lineEnd } = this.#record.fact(codeStyle);
    const lines = imports.map(([clause, from]) => `import ${clause} from ${quote(from)}${semicolon}`);
    const { body } = new ModuleRecord(code, this.#record.language).syntax.program;
    const last = body.findLast(
      (each) => each.type === "ImportDeclaration" || ("directive" in each && each.directive),
    );
    const start = (last ?? body[0]!).start;
    const indent = /^[ \t]*/.exec(code.slice(code.lastIndexOf("\n", start) + 1, start))![0];
    if (last) {
      const at = last.end + (/^[ \t]*\/\/.*/.exec(code.slice(last.end))?.[0].length ?? 0);
      return code.slice(0, at) + lines.map((line) => lineEnd + indent + line).join("") + code.slice(at);
    }
    const at = /^\ufeff?(\s*(#!|\/\/\/|\/\/ @ts-).*)*\s*/.exec(code)![0].length;
    return code.slice(0, at) + lines.map((line) => line + lineEnd + indent).join("") + code.slice(at);
  }
}
