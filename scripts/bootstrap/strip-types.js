// A module hook for Node, which drops types and makes calls of JSX by the same rules as the browser's loader.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { readCached, writeCached } from "./cache.js";

const require = createRequire(import.meta.url);
const folder = fileURLToPath(new URL("../strip", import.meta.url));
const rules = createHash("sha256");
const sources = [...fs.readdirSync(folder), "../base/jsx.ts", "../project/tsconfig.ts"];
for (const name of sources) rules.update(fs.readFileSync(path.join(folder, name)));

/** Results are kept by content, as each test file is a process of its own. */
function cached(input, make) {
  const name = rules.copy().update(input).digest("hex").slice(0, 32);
  let result = readCached(name)?.toString();
  if (result === undefined) writeCached(name, (result = make()));
  return result;
}

/** The stripper is TypeScript itself, so esbuild compiles it. */
function loadStripper() {
  const options = { bundle: true, format: "cjs", packages: "external", tsconfigRaw: {}, write: false };
  const define = { "import.meta.url": JSON.stringify(import.meta.url) };
  const entryPoints = [path.join(folder, "for-node.ts")];
  const code = cached(
    "\0",
    () => require("esbuild").buildSync({ ...options, define, entryPoints }).outputFiles[0].text,
  );
  const module = {};
  new Function("require", "module", code)(require, module);
  return module.exports;
}

let stripper;

export function load(url, context, nextLoad) {
  if (!url.startsWith("file:") || !/\.(ts|[jt]sx)$/.test(url)) return nextLoad(url, context);
  const typed = fs.readFileSync(new URL(url), "utf8");
  try {
    // What JSX means depends on tsconfig.json too.
    const jsx = url.endsWith("x")
      ? (stripper ??= loadStripper()).jsxOptionsOf(fileURLToPath(url))
      : undefined;
    const isTyped = !url.endsWith(".jsx");
    const source = cached(`${isTyped}${JSON.stringify(jsx)}${typed}`, () =>
      (stripper ??= loadStripper()).stripTypes(typed, isTyped, jsx),
    );
    return { format: "module", source, shortCircuit: true };
  } catch (error) {
    if (error.offset === undefined) throw error;
    const line = typed.slice(0, error.offset).split("\n").length;
    throw new SyntaxError(`${error.message}, at ${fileURLToPath(url)}:${line}.\n${error.remedy ?? ""}`);
  }
}
