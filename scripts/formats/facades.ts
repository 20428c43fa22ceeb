// The ES module in front of a CommonJS, AMD or classic file.
//
// An ES module lists its exports ahead of time, while a script makes them as it runs, and package code never runs
// in Node. So the list is what can be read off the script, plus every name that some importer asks for.
import path from "node:path";
import { isForEffect, type Reference } from "../project/references.ts";
import { literally } from "../project/text.ts";
import { exactly, quote, special } from "./code.ts";
import type { Context } from "./context.ts";
import { assignedNames, type Importer, lexNames, membersOf, namesPassedOn } from "./export-names.ts";
import { pickGlobal } from "./runtime/pick-global.ts";

interface Demand {
  names: Set<string>;
  ways: Set<"dynamic" | "namespace" | "star" | "effect">;
  /** The modules that re-export all of it. */
  passedOnBy: Map<string, Importer>;
}

export class Facades {
  #context: Context;
  #demands = new Map<string, Demand>();
  #askedOfAny = new Set<string>();
  /** The first code that was given out for each file. Demands only grow, so none is more out of date. */
  #written = new Map<string, string>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Notes how an importer uses a script. */
  demand(
    file: string,
    { kind, names, namespace }: Pick<Reference, "kind" | "names" | "namespace">,
    importer?: Importer,
  ): void {
    const demand = this.#demandOn(file);
    for (const name of names) demand.names.add(name);
    if (kind !== "static") demand.ways.add("dynamic");
    else if (isForEffect({ kind, names, namespace })) demand.ways.add("effect");
    if (!namespace || !importer) return;

    demand.ways.add(namespace === "*" ? "star" : "namespace");
    if (namespace === "*") demand.passedOnBy.set(importer.file, importer);
    else for (const name of membersOf(namespace, importer.code)) demand.names.add(name);
  }

  /** Notes names that are asked of a module with `export *`, behind which there may be a script. */
  demandOfAny(names: string[]): void {
    for (const name of names) this.#askedOfAny.add(name);
  }

  /**
   * In Node, a default import is all of `module.exports`, even with `__esModule`. A package that was written for that
   * shows it, by taking `default` or another export out of what it imported.
   */
  async expectsNodesDefault(file: string, importer: string, references: Reference[]): Promise<boolean> {
    const { packages, inputs } = this.#context;
    const local = references.find((each) => each.local)?.local;
    if (!local || !packages.ownerOf(importer) || !packages.isModuleByType(importer)) return false;
    const [code, visible] = [inputs.text(importer), await this.#namesOf(file)];
    const members = membersOf(local, code);
    const isCalled = new RegExp(`(?<![\\w$.])${literally(local)}\\s*[(\`]`).test(code);
    return (
      visible.includes("default") &&
      (members.includes("default") || (!isCalled && members.some((name) => visible.includes(name))))
    );
  }

  async write(file: string): Promise<string> {
    const code = await this.#compose(file);
    if (!this.#written.has(file)) this.#written.set(file, code);
    return code;
  }

  /** The files for whose facades an importer came too late, and which must be written again. */
  async takeStale(): Promise<string[]> {
    const stale: string[] = [];
    for (const [file, code] of this.#written) if (code !== (await this.#compose(file))) stale.push(file);
    for (const file of stale) this.#written.delete(file);
    return stale;
  }

  #demandOn(file: string): Demand {
    if (!this.#demands.has(file))
      this.#demands.set(file, { names: new Set(), ways: new Set(), passedOnBy: new Map() });
    return this.#demands.get(file)!;
  }

  #namesOf(file: string): Promise<string[]> {
    return this.#context.once(`names ${file}`, () => lexNames(this.#context, file));
  }

  async #compose(file: string): Promise<string> {
    const context = this.#context;
    const facts = (await context.factsOf(file))!;
    const isClassic = facts.format === "classic";
    const visible = isClassic ? [] : await this.#namesOf(file);
    const { names: asked, ways, passedOnBy } = this.#demandOn(file);
    const isOpaque = visible.length === 0;
    const guessed = [
      ...(isOpaque && ways.has("namespace") ? assignedNames(context.inputs.text(file)) : []),
      ...(isOpaque ? [...passedOnBy.values()] : []).flatMap((importer) =>
        namesPassedOn(context, file, importer, this.#askedOfAny),
      ),
    ];
    const names = [...new Set([...visible, ...asked, ...guessed])]
      .filter((name) => !["default", "__esModule"].includes(name))
      .sort();

    const read = (name: string): string => `${isClassic ? "globalOf" : "memberOf"}(value, ${quote(name)})`;
    const unseen = names.flatMap((name, index) =>
      asked.has(name) && !visible.includes(name) ? `$${index} ??= ${read(name)};` : [],
    );
    const lines = [
      `import { afterScript, defaultOf, globalOf, memberOf, namespaceOf } from ${special("runtime", "interop")};`,
      `const value = require(${exactly(file, file)});`,
      "export default defaultOf(value);",
      ...names.map(
        (name, index) =>
          `let $${index} = /* @__PURE__ */ ${read(name)}; export { $${index} as ${quote(name)} };`,
      ),
      // Names that are asked for may come from a plugin that has yet to run.
      `afterScript(${unseen.length > 0 ? `() => { ${unseen.join(" ")} }` : ""});`,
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
