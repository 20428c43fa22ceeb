// import.meta.env and .env files become a module for each mode, which "imports" in package.json chooses from.
import fs from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { codeStyle, type CodeStyle } from "../../advice/code-style.ts";
import type { Finding, SourceText } from "../../advice/finding.ts";
import { isFolder, stat } from "../../base/files.ts";
import { isInside, isTypeScript, relative } from "../../base/paths.ts";
import { dottedName, isAssigned, type Node } from "../../js/nodes.ts";
import { escapeHtml } from "../../pages/tags.ts";
import type { Module, Scan } from "../../project/module.ts";
import { isIgnored } from "../../starter/edit/work-tree.ts";
import type { Draft } from "../draft.ts";
import type { ViteOptions } from "./settings.ts";

type Options = Pick<ViteOptions, "base" | "envDir" | "envPrefixes" | "define">;

/** Files with these endings show what to fill in. */
const EXAMPLE = /\.(example|sample|template|dist|defaults?)$/;

export class Env {
  #draft: Draft;
  #options: Options;
  #files: string[];
  #specifier?: string;
  #used = new Set<string>();
  #defined: Record<string, unknown> = {};

  constructor(draft: Draft, options: Options) {
    [this.#draft, this.#options] = [draft, options];
    const names = isFolder(options.envDir) ? fs.readdirSync(options.envDir).sort() : [];
    this.#files = names.filter(
      (name) => /^\.env(\.[\w.-]+)?$/.test(name) && !EXAMPLE.test(name) && draft.has(this.#at(name)),
    );
  }

  /** Gives the specifier of the mode's module. */
  use(key?: string): string {
    if (key) this.#used.add(key);
    for (let count = 1; !this.#specifier; count++) {
      const name = `#env${count > 1 ? count : ""}`;
      if (!this.#draft.manifest.imports?.[name]) this.#specifier = name;
    }
    return this.#specifier;
  }

  /** A page is the same in every mode, so it gets production's value. */
  textOf(key: string, page: SourceText): string | undefined {
    // A page's URLs are relative, so it works from any path.
    if (key === "BASE_URL") return "./";
    const values = this.#modes.map((mode) => this.#valuesIn(mode)[key]);
    if (values.at(-1) === undefined) return;
    if (new Set(values).size > 1)
      this.#draft.note(
        "env-in-page",
        page,
        page.code.indexOf(`%${key}%`),
        `has production's value of ${key} in every mode.`,
        "If it must differ, set it from a module.",
      );
    return escapeHtml(`${values.at(-1)}`);
  }

  /** The uses of names that Vite's `define` has replaced. */
  *definedNames(module: Module): Generator<Finding> {
    for (const [name, code] of Object.entries(this.#options.define)) {
      const key = name.replace(/^import\.meta\.env\./, "").replace(/\W/g, "_");
      const value = parsed(code);
      if (name.startsWith("import.meta.env.") && value !== undefined) this.#defined[key] = value;
      for (const use of module.record.usesOfGlobal(name.split(".")[0]!)) {
        let node: Node = use;
        for (let parts = name.split(".").length; --parts && node.parent;) node = node.parent;
        if (dottedName(node) !== name || isAssigned(node)) continue;
        const fix: Finding["fix"] = (fixer) => {
          if (value !== undefined) this.#defined[key] = value;
          const text =
            value === undefined ? code.replace(/.*[^\w$.].*/s, "($&)") : `${fixer.env(key)}.${key}`;
          const isShorthand = node.parent?.type === "Property" && node.parent.shorthand;
          return [{ start: node.start, end: node.end, text: isShorthand ? `${name}: ${text}` : text }];
        };
        yield { rule: "define", source: module, offset: node.start, what: () => "", remedy: "", fix };
      }
    }
  }

  /** Writes the modules if any is used, and says what a person should know of the .env files. */
  finish(scans: Scan[]): void {
    const draft = this.#draft;
    const { web } = draft.project;
    for (const file of this.#files.map(this.#at)) {
      const source = { file, code: "" };
      if (isInside(web.folder, file))
        draft.note(
          "env-served",
          source,
          0,
          "lies in the folder that a static server hands out, with all its values.",
          "Bivy does not read it. Delete it or move it away, or keep it out of what you upload.",
        );
      const hasValues = Object.keys(this.#read(file)).some(this.#isPublic);
      if (this.#specifier && hasValues && isIgnored(draft.root, file))
        draft.note(
          "env-ignored",
          source,
          0,
          `is not in git, but its ${this.#options.envPrefixes.join(" and ")} values are now in the modules of "${this.#specifier}".`,
          "Look over those before you commit them.",
        );
    }
    const modules = scans
      .flatMap((scan) => [...scan.modules.values()])
      .filter(({ file }) => !file.endsWith(".html"));
    if (!this.#specifier) return;

    const isTyped = modules.some(({ file }) => isTypeScript(file));
    const top = /^[^/.]+(?=\/)/.exec(relative(web.folder, modules[0]?.file ?? web.folder))?.[0] ?? "";
    const isTaken = (place: string): boolean =>
      ["", ".ts", ".js"].some((ending) => stat(place + ending)) || isIgnored(draft.root, `${place}/a`);
    let folder = path.join(web.folder, top, "env");
    for (let count = 2; count < 10 && isTaken(folder); count++)
      folder = path.join(web.folder, top, `env-${count}`);
    const style = modules[0]?.record.fact(codeStyle) ?? {
      quote: JSON.stringify,
      semicolon: ";",
      lineEnd: "\n",
    };
    const targets = this.#modes.map((mode) => {
      const file = path.join(folder, `${mode}.${isTyped ? "ts" : "js"}`);
      draft.write(file, moduleText(this.#valuesIn(mode), isTyped, style));
      return [mode === "production" ? "default" : mode, `./${relative(draft.root, file)}`];
    });
    (draft.manifest.imports ??= {})[this.#specifier] = Object.fromEntries(targets);
  }

  /** Production is last, as it is the default. */
  get #modes(): string[] {
    const scripts = Object.values(this.#draft.manifest.scripts ?? {}).join(" ");
    const named = [
      ...this.#files.map((name) => name.replace(/\.local$/, "").slice(".env.".length)),
      ...[...scripts.matchAll(/\b(?:vite|bivy) [^&|;]*?--mode[ =]([\w.-]+)/g)].map(([, mode]) => mode!),
    ];
    return [
      ...new Set(["development", ...named.filter((mode) => mode && mode !== "production")]),
      "production",
    ];
  }

  #valuesIn(mode: string): Record<string, unknown> {
    const names = [".env", ".env.local", `.env.${mode}`, `.env.${mode}.local`].filter((name) =>
      this.#files.includes(name),
    );
    const all: Record<string, string> = Object.assign({}, ...names.map((name) => this.#read(this.#at(name))));
    const expand = (text: string, depth = 0): string =>
      text.replace(
        /\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$([a-z_]\w*)/gi,
        (found, braced, fallback = "", plain) =>
          found === "\\$" ? "$" : depth > 9 ? "" : expand(all[braced ?? plain] ?? "", depth + 1) || fallback,
      );
    const isDev = mode === "development" || all.NODE_ENV === "development";
    return {
      MODE: mode,
      DEV: isDev,
      PROD: !isDev,
      SSR: false,
      // npm start serves from the root.
      BASE_URL: mode === "development" ? "/" : this.#options.base,
      ...(this.#used.has("NODE_ENV") && { NODE_ENV: isDev ? "development" : "production" }),
      ...Object.fromEntries(
        Object.entries(all).flatMap(([key, text]) => (this.#isPublic(key) ? [[key, expand(text)]] : [])),
      ),
      ...this.#defined,
    };
  }

  #read = (file: string): Record<string, string> =>
    parseEnv(
      this.#draft
        .read(file)
        .replace(/^\ufeff/, "")
        .replaceAll("\r\n", "\n"),
    ) as Record<string, string>;
  #isPublic = (key: string): boolean => this.#options.envPrefixes.some((prefix) => key.startsWith(prefix));
  #at = (name: string): string => path.join(this.#options.envDir, name);
}

function parsed(code: string): unknown {
  try {
    return JSON.parse(code);
  } catch {
    return undefined;
  }
}

function moduleText(
  values: Record<string, unknown>,
  isTyped: boolean,
  { quote, semicolon, lineEnd }: CodeStyle,
): string {
  const lines = Object.entries(values).map(
    ([key, value]) =>
      `  ${/^[a-z_$][\w$]*$/i.test(key) ? key : quote(key)}: ${typeof value === "string" ? quote(value) : JSON.stringify(value)},`,
  );
  return [
    "// Visitors can read all of this, so put no secret here.",
    "export default {",
    ...lines,
    `}${isTyped ? " as Record<string, any>" : ""}${semicolon}`,
    "",
  ].join(lineEnd);
}
