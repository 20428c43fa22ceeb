// Turns CommonJS, AMD and classic files into CommonJS that runs inside an ES module.
import path from "node:path";
import { isBare, relative, relativeUrl } from "../project/paths.ts";
import { Problem } from "../project/problem.ts";
import { type Edit, lineAt, splice } from "../project/text.ts";
import { helper, prepend, quote, special, withoutMapUrl } from "./code.ts";
import { hintsFor } from "./facades.ts";
import { NODE_GLOBALS, sourceOfGlobal, supplyNodeGlobals } from "./node-globals.ts";
import { provideGlobals } from "./providers.ts";
import type { ScriptFacts } from "./script-facts.ts";
import type { Job } from "./target.ts";

interface Script {
  file: string;
  code: string;
  facts: ScriptFacts;
}

export async function convertScript(
  job: Job,
  file: string,
  facts: ScriptFacts,
  global?: string,
): Promise<string> {
  const script = { file, code: job.context.inputs.text(file).replace(/^#!/, "//"), facts };
  if (facts.error) {
    const where = `${relative(job.context.project.root, file)}:${lineAt(script.code, facts.error.offset)}`;
    throw new Problem(
      `Syntax error at ${where}: ${facts.error.message}`,
      "Import another of the package's files, such as a compiled one.",
    );
  }
  const prelude = await provideGlobals(job.context, file, facts);
  if (facts.format === "classic")
    return prelude + classic(job, script, global ?? job.context.overridesOf(file).global);
  const converted = facts.format === "amd" ? amd(job, script) : commonJs(job, script);
  return supplyNodeGlobals(job.context, file, prepend(prelude, converted), false);
}

/** `var QR = …` becomes `module.exports = runClassic("var QR = …", …)`. */
function classic(job: Job, script: Script, global?: string): string {
  const { file, code, facts } = script;
  const details = {
    name: job.context.nameOf(file),
    global,
    provides: facts.provides,
    hints: hintsFor(job.context, file),
  };
  // `const` and `class` make globals that are not on `window`, so the script hands over what it declared.
  const body = facts.isSelfContained
    ? `() => {${code}\n}`
    : inlineScript(job, script, `${code}\n;document.currentScript.result={${facts.declared.join()}};`);
  return `module.exports = ${helper("classic", "runClassic")}(${body}, ${quote(details)});`;
}

function commonJs(job: Job, script: Script): string {
  const { file, facts } = script;
  if (facts.isSloppy) {
    const require = requireFunction(
      job,
      file,
      facts.requires.map(({ specifier }) => specifier),
    );
    return `${sloppyFunction(job, script, ["module", "exports", "require", "define"])}.call(exports, module, exports, ${require});`;
  }
  // esbuild stops at a missing relative file even in a branch that never runs, so those go through Bivy.
  const doubtful = facts.requires.filter(({ specifier, runsAtOnce }) => !runsAtOnce && !isBare(specifier));
  const edits = doubtful
    .filter(({ specifier }) => job.context.resolver.resolve(specifier, file).kind === "missing")
    .map(({ specifier, start, end }) => ({ start, end, text: special("resolve", specifier) }));
  const reachable =
    facts.handedRequires.length > 0 ? facts.amdIds.filter((id) => job.context.resolver.fileOf(id, file)) : [];
  const handed = requireFunction(job, file, reachable);
  if (reachable.length > 0) edits.push(...facts.handedRequires.map((span) => ({ ...span, text: handed })));
  let code = inStrictMode(script, edits);
  // esbuild writes `exports` for a top-level `this`, which goes wrong once that variable is assigned.
  if (/(?<![\w$.])exports\s*=\s*module\.exports\b/.test(code) && /\bthis\b/.test(code))
    code = `(function () {${code}\n}).call(this);`;
  if (facts.installsWith?.every((id) => job.context.resolver.fileOf(id, file))) {
    code += `\n;if (typeof module.exports === "function") module.exports(${facts.installsWith.map((id) => `require(${quote(id)})`)});`;
  }
  // A page with an AMD loader must not lure a UMD file away from `module.exports`.
  return prepend(facts.free.includes("define") ? "var define;" : "", code);
}

/** `define(["./a"], factory)` becomes `module.exports = runAmd({ "./a": () => require("./a") }, define => …)`. */
function amd(job: Job, script: Script): string {
  const { file, facts } = script;
  const table = requireTable(facts.amdIds.map((id) => [id, amdSpecifier(job, id, file)]));
  const parameters = ["define", "require", "module", "exports"];
  const body = facts.isSloppy
    ? sloppyFunction(job, script, parameters)
    : `function (${parameters}) {${inStrictMode(script)}\n}`;
  return `module.exports = ${helper("amd", "runAmd")}(${table}, ${quote(job.context.nameOf(file))}, ${body});`;
}

/** An AMD id names a package, or else a path from some folder above the file. */
function amdSpecifier({ context }: Job, id: string, file: string): string {
  const [, plugin = "", name = id] = /^(?:.*\/)?(text|json|css)!(.+)/.exec(id) ?? [];
  const exists = (specifier: string): boolean => context.resolver.resolve(specifier, file).kind !== "missing";
  const top = context.packages.ownerOf(file)?.folder ?? path.dirname(file);
  const wanted = plugin === "css" ? name.replace(/(\.css)?$/, ".css") : name;
  const guesses = [wanted];
  for (
    let folder = path.dirname(file);
    isBare(name) && folder.startsWith(top);
    folder = path.dirname(folder)
  ) {
    guesses.push(decodeURI(relativeUrl(path.dirname(file), path.join(folder, wanted))));
  }
  const specifier = guesses.find(exists) ?? wanted;
  return plugin === "text" ? special("text", specifier) : quote(specifier);
}

/** A `require` that can be passed around, since it holds all that it may be asked for. */
function requireFunction({ context }: Job, file: string, specifiers: string[]): string {
  const table = requireTable(specifiers.map((specifier) => [specifier, quote(specifier)]));
  return `${helper("amd", "requireFrom")}(${table}, ${quote(context.nameOf(file))})`;
}

function requireTable(entries: [id: string, specifier: string][]): string {
  return `{${[...new Map(entries)].map(([id, specifier]) => `[${quote(id)}]: () => require(${specifier})`).join(", ")}}`;
}

/** Mends the two habits of sloppy code that need no real script: undeclared variables, and `this` as the window. */
function inStrictMode(script: Script, edits: Edit[] = []): string {
  const { code, facts } = script;
  const bindings = facts.windowThisEnds.map((end) => ({ start: end, end, text: ".bind(globalThis)" }));
  const declarations = facts.implicit.map((name) => `globalThis.${name} ??= undefined;`);
  const edited = splice(code, [...edits, ...bindings]);
  if (!looksAround(code)) return declarations.join("") + edited;
  const element = `var __script = ${helper("script-element", "standInScript")}(${ownUrl(script)});`;
  return (
    declarations.join("") +
    element +
    edited.replace(/(?<![\w$.])((window|self|globalThis)\??\.)?document\??\.currentScript\b/g, "__script")
  );
}

/** A function whose body is the file, compiled by the browser in sloppy mode. */
function sloppyFunction(job: Job, script: Script, parameters: string[]): string {
  const supplied = NODE_GLOBALS.filter(
    (name) => script.facts.free.includes(name) && !script.code.includes(`typeof ${name}`),
  );
  const values = supplied.map((name) => `require(${sourceOfGlobal(job.context, name, script.file)}).${name}`);
  const text = `document.currentScript.result=(${supplied})=>function(${parameters}){${script.code}\n};`;
  return `(${inlineScript(job, script, text)})()(${values})`;
}

/** A function that runs `text` as a script element. */
function inlineScript(job: Job, script: Script, text: string): string {
  const name = job.context.nameOf(script.file);
  const whole = `${withoutMapUrl(text)}\n//# sourceURL=${encodeURI(name)}`;
  job.target.onInlineScript?.(whole);
  const url = looksAround(script.code) ? `, ${ownUrl(script)}` : "";
  return `() => ${helper("script-element", "runInline")}(${quote(whole)}, ${quote(name)}${url})`;
}

/** Whether a script asks where it was loaded from, to find files beside it. */
function looksAround(code: string): boolean {
  return (
    /\bcurrentScript\b|getElementsByTagName\(["']script["']\)/.test(code) && /\.src\b|["']src["']/.test(code)
  );
}

function ownUrl({ file }: Script): string {
  return `require(${special("own-url", `./${path.basename(file)}`)}).default`;
}
