// Turns CommonJS, AMD and classic files into CommonJS that runs inside an ES module.
import path from "node:path";
import { isBare, relative } from "../../../base/paths.ts";
import { Problem } from "../../../base/problem.ts";
import { applyEdits, type Edit, lineAt } from "../../../base/text.ts";
import { NODE_GLOBALS } from "../../inspect/script/node-globals.ts";
import { hintsFor } from "../../inspect/script/providers.ts";
import type { ScriptFacts } from "../../inspect/script/script-facts.ts";
import { remapAbsent } from "../browser-map.ts";
import { keepClassNames } from "../class-names.ts";
import {
  exactFileSpecifier,
  runtimeHelper,
  prepend,
  quote,
  virtualSpecifier,
  withoutMapUrl,
} from "../code.ts";
import type { Conversion } from "../conversion.ts";
import { amdSpecifier, chooseUmdBranch } from "./amd.ts";
import { sourceOfGlobal, supplyNodeGlobals } from "./node-globals.ts";

interface Script {
  file: string;
  code: string;
  facts: ScriptFacts;
}

export async function convertScript(
  tools: Conversion,
  file: string,
  detected: ScriptFacts,
  global?: string,
): Promise<string> {
  const facts = await chooseUmdBranch(tools, file, detected);
  const script = { file, code: tools.inputs.text(file).replace(/^#!/, "//"), facts };
  if (facts.error) {
    const where = `${relative(tools.project.root, file)}:${lineAt(script.code, facts.error.offset)}`;
    throw new Problem(
      `Syntax error at ${where}: ${facts.error.message}`,
      tools.inspector.overridesOf(file).format
        ? `The "format" setting has it read as ${facts.format}. Correct that entry, or remove it.`
        : "Import another of the package's files, such as a compiled one.",
    );
  }
  const prelude = await provideGlobals(tools, file, facts);
  if (facts.format === "classic")
    return prelude + classic(tools, script, global ?? tools.inspector.overridesOf(file).global);
  return prepend(prelude, facts.format === "amd" ? amd(tools, script) : commonJs(tools, script));
}

/** CommonJS statements that put in place each global that a file needs. */
export async function provideGlobals(
  { inspector, lookups }: Pick<Conversion, "inspector" | "lookups">,
  file: string,
  { needs, format }: Pick<ScriptFacts, "needs" | "format"> = { needs: [], format: "esm" },
): Promise<string> {
  if (needs.length === 0 && !inspector.overridesOf(file).needs) return "";
  const statements = (await lookups.providers(file, needs, format)).map((provider) => {
    const from = "file" in provider ? exactFileSpecifier(provider.file, file) : quote(provider.specifier);
    return `${runtimeHelper("globals", "provide")}(${quote(provider.global)}, () => require(${from}));`;
  });
  return statements.join("");
}

/** `var QR = …` becomes `module.exports = runClassic("var QR = …", …)`. */
function classic(tools: Conversion, script: Script, global?: string): string {
  const { file, code, facts } = script;
  const details = {
    name: tools.packages.nameOf(file),
    global,
    provides: facts.provides,
    hints: hintsFor(tools.packages, file),
  };
  // `const` and `class` make globals that are not on `window`, so the script hands over what it declared.
  const body = facts.isSelfContained
    ? `() => {${applyEdits(code, classNameEdits(tools, script))}\n}`
    : inlineScript(tools, script, `${code}\n;document.currentScript.result={${facts.declared.join()}};`);
  return `module.exports = ${runtimeHelper("classic", "runClassic")}(${body}, ${quote(details)});`;
}

function commonJs(tools: Conversion, script: Script): string {
  const { file, facts } = script;
  if (facts.isSloppy) {
    const require = requireFunction(
      tools,
      file,
      facts.requires.map(({ specifier }) => specifier),
    );
    return `${sloppyFunction(tools, script, ["module", "exports", "require", "define"])}.call(exports, module, exports, ${require});`;
  }
  // esbuild stops at a missing relative file even in a branch that never runs, so those go through Bivy.
  const conditional = facts.requires.filter(({ specifier, runsAtLoad }) => !runsAtLoad && !isBare(specifier));
  const edits = conditional
    .filter(({ specifier }) => tools.resolver.resolve(specifier, file).kind === "missing")
    .map(({ specifier, start, end }) => ({ start, end, text: virtualSpecifier("resolve", specifier) }));
  edits.push(
    ...remapAbsent(tools, file, (test) => facts.requires.filter(({ specifier }) => test(specifier))),
  );
  const reachable =
    facts.escapingRequires.length > 0 ? facts.amdIds.filter((id) => tools.resolver.fileOf(id, file)) : [];
  const handed = requireFunction(tools, file, reachable);
  if (reachable.length > 0) edits.push(...facts.escapingRequires.map((span) => ({ ...span, text: handed })));
  const { prelude, body } = inStrictMode(tools, script, edits);
  let code = prelude + body;
  // esbuild writes `exports` for a top-level `this`, which goes wrong once that variable is assigned.
  if (facts.rebindsExports) code = `(function () {${code}\n}).call(this);`;
  if (facts.installsWith?.every((id) => tools.resolver.fileOf(id, file))) {
    code += `\n;if (typeof module.exports === "function") module.exports(${facts.installsWith.map((id) => `require(${quote(id)})`)});`;
  }
  // A page with an AMD loader must not lure a UMD file away from `module.exports`.
  return prepend(facts.free.includes("define") ? "var define;" : "", code);
}

/** `define(["./a"], factory)` becomes `module.exports = runAmd({ "./a": () => require("./a") }, define => …)`. */
function amd(tools: Conversion, script: Script): string {
  const { file, facts } = script;
  const table = requireTable(facts.amdIds.map((id) => [id, amdSpecifier(tools, id, file)]));
  const parameters = ["define", "require", "module", "exports"];
  // The prelude stays outside, where `require` is not the file's own.
  const strict = facts.isSloppy ? undefined : inStrictMode(tools, script);
  const body = strict
    ? `function (${parameters}) {${strict.body}\n}`
    : sloppyFunction(tools, script, parameters);
  return `${strict?.prelude ?? ""}module.exports = ${runtimeHelper("amd", "runAmd")}(${table}, ${quote(tools.packages.nameOf(file))}, ${body});`;
}

/** A `require` that can be passed around, since it holds all that it may be asked for. */
function requireFunction(tools: Pick<Conversion, "packages">, file: string, specifiers: string[]): string {
  const table = requireTable(specifiers.map((specifier) => [specifier, quote(specifier)]));
  return `${runtimeHelper("amd", "requireFrom")}(${table}, ${quote(tools.packages.nameOf(file))})`;
}

function requireTable(entries: [id: string, specifier: string][]): string {
  return `{${[...new Map(entries)].map(([id, specifier]) => `[${quote(id)}]: () => require(${specifier})`).join(", ")}}`;
}

/** Mends the two habits of sloppy code that need no real script: undeclared variables, and `this` as the window. */
function inStrictMode(
  tools: Conversion,
  script: Script,
  edits: Edit[] = [],
): { prelude: string; body: string } {
  const { code, facts } = script;
  const bindings = facts.windowThisEnds.map((end) => ({ start: end, end, text: ".bind(globalThis)" }));
  const declarations = facts.implicit.map((name) => `globalThis.${name} ??= undefined;`);
  const node = supplyNodeGlobals(tools, script.file, facts.nodeGlobals, false);
  const reads = facts.ownScriptReads?.map((span) => ({ ...span, text: "__script" }));
  if (reads)
    declarations.push(
      `var __script = ${runtimeHelper("script-element", "standInScript")}(${ownUrl(script)});`,
    );
  return {
    prelude: node.prelude + declarations.join(""),
    body: applyEdits(code, [
      ...edits,
      ...classNameEdits(tools, script),
      ...bindings,
      ...node.edits,
      ...(reads ?? []),
    ]),
  };
}

/** A function whose body is the file, compiled by the browser in sloppy mode. */
function sloppyFunction(tools: Conversion, script: Script, parameters: string[]): string {
  const supplied = NODE_GLOBALS.filter(
    (name) =>
      script.facts.free.includes(name) &&
      !script.facts.nodeGlobals.some((use) => use.name === name && use.as === "test"),
  );
  const values = supplied.map((name) => `require(${sourceOfGlobal(tools, name, script.file)}).${name}`);
  const text = `document.currentScript.result=(${supplied})=>function(${parameters}){${script.code}\n};`;
  return `(${inlineScript(tools, script, text)})()(${values})`;
}

/** A function that runs `text` as a script element. */
function inlineScript(tools: Conversion, script: Script, text: string): string {
  const name = tools.packages.nameOf(script.file);
  const whole = `${withoutMapUrl(text)}\n//# sourceURL=${encodeURI(name)}`;
  tools.output.onInlineScript?.(whole);
  const url = script.facts.ownScriptReads ? `, ${ownUrl(script)}` : "";
  return `() => ${runtimeHelper("script-element", "runInline")}(${quote(whole)}, ${quote(name)}${url})`;
}

const classNameEdits = (tools: Conversion, { file }: Script): Edit[] =>
  keepClassNames(tools, file, tools.inputs.record(file));

function ownUrl({ file }: Script): string {
  return `require(${virtualSpecifier("own-url", `./${path.basename(file)}`)}).default`;
}
