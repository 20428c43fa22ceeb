// The ES module in front of a CommonJS, AMD or classic file.
//
// An ES module lists its exports ahead of time, while a script makes them as it runs, and package code never runs
// in Node. So the list is what can be read off the script, plus every name that some importer asks for.
import path from "node:path";
import type { Reference } from "../project/references.ts";
import { exactly, quote, special } from "./code.ts";
import type { Context } from "./context.ts";
import { pickGlobal } from "./runtime/pick-global.ts";

interface Demand {
  names: Set<string>;
  ways: Set<"dynamic" | "namespace" | "star" | "effect">;
}

export class Facades {
  #context: Context;
  #demands = new Map<string, Demand>();
  #written = new Map<string, string>();
  #visibleNames = new Map<string, Promise<string[]>>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Notes how an importer, whose source is `code`, uses a script. */
  demand(
    file: string,
    { kind, names, namespace }: Pick<Reference, "kind" | "names" | "namespace">,
    code = "",
  ): void {
    const demand = this.#demandOn(file);
    for (const name of names) demand.names.add(name);
    if (kind !== "static") demand.ways.add("dynamic");
    else if (namespace) demand.ways.add(namespace === "*" ? "star" : "namespace");
    else if (names.length === 0) demand.ways.add("effect");

    if (namespace && namespace !== "*") for (const name of membersOf(namespace, code)) demand.names.add(name);
    // A name offered by two `export *` is offered by neither, so guesses are for a lone one.
    if (namespace === "*" && code.match(/\bexport\s*\*\s*from/g)?.length === 1) {
      const words = new Set(this.#context.inputs.text(file).match(/[\w$]+/g));
      const modules = this.#context.scans.flatMap((scan) => [...scan.modules.values()]);
      const wanted = modules.flatMap(({ references }) => references.flatMap((each) => each.names));
      for (const name of wanted) if (words.has(name)) demand.names.add(name);
    }
  }

  async write(file: string): Promise<string> {
    const code = await this.#compose(file);
    this.#written.set(file, code);
    return code;
  }

  /** Whether an importer came too late for a facade, which must then be written again. */
  async areStale(): Promise<boolean> {
    const written = [...this.#written];
    this.#written.clear();
    const fresh = await Promise.all(written.map(([file]) => this.#compose(file)));
    return written.some(([, code], index) => code !== fresh[index]);
  }

  #demandOn(file: string): Demand {
    if (!this.#demands.has(file)) this.#demands.set(file, { names: new Set(), ways: new Set() });
    return this.#demands.get(file)!;
  }

  async #compose(file: string): Promise<string> {
    const context = this.#context;
    const facts = (await context.factsOf(file))!;
    const isClassic = facts.format === "classic";
    if (!this.#visibleNames.has(file))
      this.#visibleNames.set(file, isClassic ? Promise.resolve([]) : lexNames(context, file));
    const visible = await this.#visibleNames.get(file)!;
    const { names: asked, ways } = this.#demandOn(file);
    const wantsAll = visible.length === 0 && (ways.has("namespace") || ways.has("star"));
    const guessed = wantsAll ? assignedNames(context.inputs.text(file)) : [];
    const names = [...new Set([...visible, ...asked, ...guessed])]
      .filter((name) => !["default", "__esModule"].includes(name))
      .sort();

    const read = isClassic ? "globalOf" : "memberOf";
    const lines = [
      `import { defaultOf, namespaceOf, ${read} } from ${special("runtime", "interop")};`,
      `const value = require(${exactly(file, file)});`,
      "export default defaultOf(value);",
      ...names.map(
        (name, index) =>
          `const $${index} = /* @__PURE__ */ ${read}(value, ${quote(name)}); export { $${index} as ${quote(name)} };`,
      ),
    ];
    // `import()` settles to whatever a module's `then` hands it: here, every name that the script really has.
    if (ways.has("dynamic") && !ways.has("star") && !names.includes("then")) {
      lines.push(
        `export const then = /* @__PURE__ */ namespaceOf(value, ${quote(isClassic ? facts.provides : [])});`,
      );
    }
    // A UMD file that is imported only for its effect is meant to leave its global behind.
    const global =
      ways.has("effect") &&
      facts.isUniversal &&
      !isClassic &&
      pickGlobal(facts.provides, hintsFor(context, file), true);
    if (global) lines.push(`globalThis[${quote(global)}] ??= value;`);
    return lines.join("\n");
  }
}

/** Names that a script's global is likely to resemble. */
export function hintsFor(context: Context, file: string): string[] {
  const packageName = context.packages.ownerOf(file)?.name.replace(/^@.*\//, "") ?? "";
  return [path.basename(file).replace(/(\.(min|iife|umd|global|all))*\.\w+$/, ""), packageName];
}

/** The names that Node itself would find, through any `module.exports = require(…)`. */
async function lexNames(context: Context, file: string, seen = new Set([file])): Promise<string[]> {
  const { init, parse } = await import("cjs-module-lexer");
  await init();
  let found;
  try {
    found = parse(context.inputs.text(file));
  } catch {
    return []; // The lexer gives up on ES modules and some minified code. Importers' own names still count.
  }
  const names = found.exports.filter((name) => name !== "__esModule" && !/\p{Surrogate}/u.test(name));
  for (const specifier of found.reexports) {
    const next = context.resolver.fileOf(specifier, file);
    if (next && !seen.has(next)) names.push(...(await lexNames(context, next, seen.add(next))));
  }
  return names;
}

/** The members of the object that a script assigns the most members to: `lodash.sum = sum` gives "sum". */
function assignedNames(code: string): string[] {
  const members = new Map<string, Set<string>>();
  for (const [, object, name] of code.matchAll(
    /(?<![\w$.])(?!this\b)([\w$]+)\.(?!prototype\b)([a-zA-Z_$][\w$]*)\s*=(?!=)/g,
  )) {
    members.set(object!, (members.get(object!) ?? new Set<string>()).add(name!));
  }
  return [...([...members.values()].sort((a, b) => b.size - a.size)[0] ?? [])];
}

/** What code takes from a namespace: `ns.a`, `ns["b"]`, `const { c } = ns`. */
function membersOf(namespace: string, code: string): string[] {
  const name = namespace.replaceAll("$", "\\$");
  const accessed = code.matchAll(new RegExp(`(?<![\\w$./"'])${name}(?:\\??\\.|\\[["'])([\\w$]+)`, "g"));
  const patterns = code.matchAll(new RegExp(`\\{([^{}]*)\\}\\s*=\\s*${name}(?![\\w$.])`, "g"));
  const destructured = [...patterns].flatMap(([, list]) => [...list!.matchAll(/(?:^|,)\s*([\w$]+)/g)]);
  return [...accessed, ...destructured].map((match) => match[1]!);
}
