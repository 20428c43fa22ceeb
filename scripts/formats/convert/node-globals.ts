// Gives one file the globals of Node that it uses, without putting them on `window`.
import path from "node:path";
import { shortHash } from "../../base/files.ts";
import { isTypeScript } from "../../base/paths.ts";
import { transform } from "../esbuild.ts";
import type { Inspecting } from "../inspect/inspector.ts";
import { dependsOn } from "../resolve/packages.ts";
import type { Mode } from "../resolve/resolver.ts";
import { prepend, quote, special, TSCONFIG } from "./code.ts";
import type { Conversion } from "./conversion.ts";

export const NODE_GLOBALS: string[] = [
  "process",
  "global",
  "Buffer",
  "setImmediate",
  "clearImmediate",
  "__dirname",
  "__filename",
];
export const nodeEnv = (mode: Mode): Record<string, string> => ({ "process.env.NODE_ENV": quote(mode) });

// A quick first look, which passes over prose, `typeof` tests and NODE_ENV.
const BEFORE =
  /(?<![\w$.'"-])(?:(?<![a-z] )|(?<=\b(?:return|new|instanceof|in|of|case|else|await|yield|void|throw|delete|default|extends) ))/;
const AFTER = /\b(?![ \t]+(?!instanceof|in\b)[a-zA-Z]|\.[^\w$]|\.env\.NODE_ENV)/;
const NAME = `(?:${NODE_GLOBALS.join("|")})`;
const MENTION = new RegExp(`${NAME}${AFTER.source}(?<=${BEFORE.source}${NAME})`, "g");
const RENAMES = Object.fromEntries(NODE_GLOBALS.map((name) => [name, `__node_${name}`]));

/** The specifier of the module that exports a global. */
export function sourceOfGlobal(tools: Pick<Conversion, "resolver">, name: string, file: string): string {
  const hasStandIn = name === "Buffer" && tools.resolver.fileOf("buffer", file);
  return hasStandIn ? quote("buffer") : special("runtime", name === "Buffer" ? "no-buffer" : "node");
}

export async function supplyNodeGlobals(
  tools: Inspecting & Pick<Conversion, "warnings">,
  file: string,
  code: string,
  isModule: boolean,
): Promise<string> {
  if (!mentionsNodeGlobals(code)) return code;
  // esbuild renames only what the file does not declare itself.
  const options = {
    define: { ...nodeEnv(tools.resolver.conditions.mode), ...RENAMES },
    sourcemap: "inline",
    sourcefile: path.basename(file),
    loader: isTypeScript(file) ? "ts" : "js",
    tsconfigRaw: TSCONFIG,
    logLevel: "silent",
  } as const;
  // A file is converted a second time if its package turns out to need a bundler.
  const renamed = await tools.inspector.once(`renamed ${file} ${shortHash([code])}`, () =>
    transform(code, options).then(
      (result) => result.code,
      () => code,
    ),
  );

  // Code that asks whether it runs in Node gets a true answer, unless the user chose to install Buffer.
  const manifests = [tools.project.manifest, tools.packages.ownerOf(file)?.manifest ?? {}];
  const wantsBuffer =
    manifests.some((manifest) => dependsOn(manifest).includes("buffer")) &&
    tools.resolver.fileOf("buffer", file);
  const isTested = new Set<string>();
  const honest = renamed.replace(/typeof __node_(\w+)\b(?![.[?])/g, (test, name: string) => {
    if (name === "Buffer" && wantsBuffer) return test;
    isTested.add(name);
    return `typeof globalThis.${name}`;
  });

  const used = NODE_GLOBALS.filter((name) => new RegExp(`\\b__node_${name}\\b`).test(honest));
  if (used.length === 0) return code;
  const prelude = used.map((name) => {
    const isSpare = name === "Buffer" && isTested.has(name);
    const from = isSpare ? special("runtime", "no-buffer") : sourceOfGlobal(tools, name, file);
    if (!isModule) return `var __node_${name} = require(${from}).${name};`;
    return `import { ${name} as __from_${name} } from ${from}; var __node_${name} = __from_${name};`;
  });
  if (used.includes("Buffer") && !isTested.has("Buffer") && !tools.resolver.fileOf("buffer", file)) {
    const user = tools.packages.ownerOf(file)?.name;
    tools.warnings.add(
      `${user} mentions Node's Buffer, and will throw if that code runs.\nIf it does: npm install buffer`,
    );
  }
  return prepend(prelude.join(""), honest);
}

export function mentionsNodeGlobals(code: string): boolean {
  for (const { index } of code.matchAll(MENTION)) {
    const line = code.slice(Math.max(0, index - 200), index);
    if (!/\n[ \t]*(\* |\/\/|\/\*(?!.*\*\/)).*$/.test(line)) return true;
  }
  return false;
}
