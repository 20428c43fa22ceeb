// All that a file's code says. Every feature asks here. A fact is worked out when it is first asked for, so a file is
// parsed at most once, and a package's file often not at all.
import type { Comment } from "oxc-parser";
import { memoizeByFile } from "../base/memoize.ts";
import { type Export, type Links, linksByLexer, linksInTree } from "./links.ts";
import { loadEffects, readsAtLoad, topLevelAwaits } from "./load-time.ts";
import { allMembers, memberUse, type MemberUse } from "./members.ts";
import { mentions, mentionsOf, opensWithModuleStatement } from "./mentions.ts";
import { isStrict, type Node, stringOf } from "./nodes.ts";
import { type Language, languageOf, parse, type Parsed } from "./parse.ts";
import { type Reference, runtimeReferences, type RuntimeReferences } from "./references.ts";
import { analyzeScopes, type Syntax } from "./scopes.ts";

/** The record of one of the project's own files, whose ending tells the language. */
export const readModule: (file: string, code: string) => ModuleRecord = memoizeByFile(
  (file, code) => new ModuleRecord(code, languageOf(file)),
);

export class ModuleRecord {
  readonly code: string;
  readonly language: Language;
  #facts = new Map<unknown, unknown>();

  constructor(code: string, language: Language = "js") {
    this.code = code;
    this.language = language;
  }

  /** A fact that only one feature needs. `derive` runs once for each record. */
  fact<T>(derive: (record: ModuleRecord) => T): T {
    return this.#once(derive, () => derive(this));
  }

  /** Lets go of the tree, which takes many times the memory of the code. */
  release(): void {
    if (this.#facts.has("module")) this.#facts = new Map([["lexed", this.#lexed]]);
  }

  /** Another record of the same code, which need not be lexed again. */
  copy(): ModuleRecord {
    const copy = new ModuleRecord(this.code, this.language);
    if (this.#facts.has("lexed")) copy.#facts.set("lexed", this.#lexed);
    return copy;
  }

  get error(): { message: string; offset: number } | undefined {
    const [error] = this.#parsed.errors;
    return error && { message: error.message, offset: error.labels.at(-1)?.start ?? 0 };
  }

  get comments(): Comment[] {
    return this.#parsed.comments;
  }

  /** The tree with its scopes. */
  get syntax(): Syntax {
    const isScript = (): boolean => this.#lexed?.hasModuleSyntax === false && !isStrict(this.#parsed.program);
    return this.#once("syntax", () =>
      analyzeScopes(this.#parsed.program, this.language.startsWith("ts"), isScript()),
    );
  }

  /** Whether it has `import`, `export`, `import.meta` or a top-level `await`. */
  get hasModuleSyntax(): boolean {
    return (
      opensWithModuleStatement(this.code) || this.#links.hasModuleSyntax || this.topLevelAwait !== undefined
    );
  }

  /** Whether it is a script that a module could not hold: one with `with`, say, or a top-level `return`. */
  get isScriptOnly(): boolean {
    return this.#parsed !== this.#asModule;
  }

  get hasJsx(): boolean {
    return this.language.endsWith("x") && this.syntax.nodesOf("JSXElement", "JSXFragment").length > 0;
  }

  /** The static imports, `export … from` included. */
  get imports(): Reference[] {
    return this.#once("imports", () => this.importsWhere(() => true));
  }

  /** Those whose specifiers pass a test, which spares a large package the reading of its thousands of other statements. */
  importsWhere(test: (specifier: string) => boolean): Reference[] {
    return this.#links.importsWhere(test);
  }

  /** The specifiers of its static imports. */
  get specifiers(): string[] {
    return this.#links.specifiers;
  }

  /** The specifiers of `export * from`. */
  get stars(): string[] {
    return this.#links.stars;
  }

  get exports(): Export[] {
    return this.#links.exports;
  }

  get dynamicImports(): Links["dynamicImports"] {
    return this.#links.dynamicImports;
  }

  /** The imports, and the URLs that it names, in the order of the source. */
  get references(): Reference[] {
    return this.#once("references", () =>
      [...this.imports, ...this.#runtime.references].sort((a, b) => a.start - b.start),
    );
  }

  get ownUrls(): RuntimeReferences["ownUrls"] {
    return this.#runtime.ownUrls;
  }

  get opaqueImports(): RuntimeReferences["opaqueImports"] {
    return this.#runtime.opaqueImports;
  }

  get hasImportMeta(): boolean {
    return /\bimport\s*\.\s*meta\b/.test(this.code) && this.#parsed.module.importMetas.length > 0;
  }

  /** The offset of the first. */
  get topLevelAwait(): number | undefined {
    return this.#once("await", () =>
      /\bawait\b/.test(this.code) ? topLevelAwaits(this.syntax)[0]?.start : undefined,
    );
  }

  /** The calls, assignments and the like that can run as it loads. With none, it only declares. */
  get loadEffects(): Node[] {
    return this.#once("effects", () => loadEffects(this.syntax, this.comments, this.code));
  }

  get readsAtLoad(): boolean {
    return this.#once("reads", () => readsAtLoad(this.syntax));
  }

  /** The members that it reads of any object at all. */
  get allMembers(): string[] {
    return this.#once("members", () => allMembers(this.syntax));
  }

  /** Its strings, and the fixed parts of its templates. */
  get strings(): string[] {
    return this.#once("strings", () =>
      this.syntax
        .nodesOf("Literal", "TemplateElement")
        .flatMap((node) => (node.type === "Literal" ? stringOf(node) : node.value.cooked) || []),
    );
  }

  /** The uses of a name that it does not declare. */
  usesOfGlobal(name: string): Node[] {
    const mayBeUsed = this.#facts.has("syntax") || mentions(name, this.code);
    return (mayBeUsed && this.syntax.globals.get(name)) || [];
  }

  /** What it takes from a top-level variable, such as an imported namespace. */
  useOf(name: string): MemberUse {
    return memberUse(this.syntax.topLevel.get(name)?.uses ?? []);
  }

  /**
   * The same for a package's file, with no parse where the name is always followed by a member, or always called. It
   * may find too much.
   */
  estimateUseOf(name: string): MemberUse {
    const members = new Set<string>();
    let isInvoked = false;
    for (const offset of mentionsOf(name, this.code)) {
      const after = this.code.slice(offset + name.length, offset + name.length + 100);
      const member = /^\.([a-zA-Z_$][\w$]*)[^\w$\\\u0080-\uffff]/.exec(after)?.[1];
      if (member) members.add(member);
      else if (after.startsWith("(")) isInvoked = true;
      else return this.useOf(name);
    }
    if (isInvoked && members.size > 0) return this.useOf(name);
    return { members: [...members], escapes: isInvoked, isInvoked };
  }

  get #asModule(): Parsed {
    return this.#once("module", () => parse(this.code, this.language, "module"));
  }

  /** Nearly every script also reads as a module, which shows that it can do without sloppy syntax. */
  get #parsed(): Parsed {
    return this.#once("parsed", () => {
      const { errors, module } = this.#asModule;
      if (errors.length === 0 || this.language !== "js" || (this.#lexed ?? module).hasModuleSyntax)
        return this.#asModule;
      return parse(this.code, "js", "commonjs");
    });
  }

  get #lexed(): Links | undefined {
    return this.#once("lexed", () => (this.language === "js" ? linksByLexer(this.code) : undefined));
  }

  get #links(): Links {
    return (
      this.#lexed ??
      this.#once("links", () => {
        const { program, module } = this.#parsed;
        const calls = module.dynamicImports.length > 0 ? this.syntax.nodesOf("ImportExpression") : [];
        return {
          ...linksInTree(program),
          hasModuleSyntax: module.hasModuleSyntax,
          dynamicImports: calls.map(({ source }) => stringOf(source)),
        };
      })
    );
  }

  get #runtime(): RuntimeReferences {
    return this.#once("runtime", () =>
      this.dynamicImports.length > 0 || this.hasImportMeta
        ? runtimeReferences(this.syntax)
        : { references: [], ownUrls: [], opaqueImports: [] },
    );
  }

  #once<T>(key: unknown, work: () => T): T {
    if (!this.#facts.has(key)) this.#facts.set(key, work());
    return this.#facts.get(key) as T;
  }
}
