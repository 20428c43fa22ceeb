// Turns one file, whatever it is, into code that esbuild can bundle.
import path from "node:path";
import type { OnLoadArgs, OnLoadResult } from "esbuild";
import { isCode, isScriptOrModule, isTypeScript } from "../project/paths.ts";
import { Problem } from "../project/problem.ts";
import { readModule } from "../project/references.ts";
import { splice } from "../project/text.ts";
import { prepend, quote, special, urlExpression } from "./code.ts";
import type { Context } from "./context.ts";
import { listsScripts, loadListedScripts } from "./listed-scripts.ts";
import { relocateFiles } from "./located-files.ts";
import { mentionsNodeGlobals, supplyNodeGlobals } from "./node-globals.ts";
import { convertScript } from "./scripts.ts";
import { convertStyle } from "./styles.ts";
import type { Job } from "./target.ts";

/** Marks a script in a `"type": "module"` package, which esbuild would otherwise take for a module. */
export const AS_SCRIPT = "?script";

export async function loadFile(
  job: Job,
  { path: file, suffix, with: attributes }: Pick<OnLoadArgs, "path" | "suffix" | "with">,
): Promise<OnLoadResult | undefined> {
  const { context, target } = job;
  // esbuild asks even for a file that a `browser` map switches off.
  const hasBrowserMap = typeof context.packages.ownerOf(file)?.manifest.browser === "object";
  if (hasBrowserMap && context.resolver.resolve(`./${path.basename(file)}`, file).kind !== "file") return;
  target.onFile?.(file);
  noteFolder(context, file);
  if (file.endsWith(".json")) return { contents: context.inputs.text(file), loader: "json" };
  if (file.endsWith(".css"))
    return {
      contents:
        (await convertStyle(job, file, attributes.type === "css")) + (target.epilogueOf?.(file) ?? ""),
    };
  if (file.endsWith(".node"))
    return { contents: `throw new Error(${quote(`${context.nameOf(file)} is native code for Node.`)});` };
  if (/\.([jt]sx|vue|svelte|s[ac]ss|less|coffee)$/.test(file)) {
    throw new Problem(
      `${context.nameOf(file)} needs a compiler.`,
      "Import the package's compiled file instead.",
    );
  }
  if (!isScriptOrModule(file)) return { contents: `export default ${urlExpression(target.copy(file))};` };

  const isOwn = !context.packages.ownerOf(file);
  const isModule = isOwn || (context.packages.isModuleByType(file) && suffix !== AS_SCRIPT);
  const facts = isModule ? undefined : await context.factsOf(file);
  if (facts) return { contents: await convertScript(job, file, facts) };

  const code = context.inputs.text(file);
  const contents = (await convertModule(job, file, code)) + (target.epilogueOf?.(file) ?? "");
  // Handing back nothing lets esbuild read the file itself, which is faster than sending it over.
  if (contents !== code || !isCode(file)) return { contents, loader: isTypeScript(file) ? "ts" : "js" };
}

/** Whether a package's ES module holds nothing that `convertModule` could act on. */
export function isPlainModule(context: Context, file: string): boolean {
  if (!/\.m?js$/.test(file)) return false;
  noteFolder(context, file);
  const code = context.inputs.text(file);
  const isSetUp = listsScripts(context.packages.ownerOf(file)!) || context.overridesOf(file).needs;
  return !isSetUp && !code.includes("import.meta") && !mentionsNodeGlobals(code);
}

/** A file that is added beside a module can change what a computed import covers. */
function noteFolder({ inputs }: Context, file: string): void {
  for (const each of [file, path.dirname(file)]) inputs.exists(each);
}

export async function convertModule(job: Job, file: string, code: string): Promise<string> {
  const { context } = job;
  const owner = context.packages.ownerOf(file);
  const hasScripts = owner !== undefined && listsScripts(owner);
  if (hasScripts || code.includes("import.meta")) {
    const record = readModule(file, code);
    const scripts = hasScripts ? await loadListedScripts(job, file, code, record) : [];
    code = splice(code, [...(await relocateFiles(job, file, code, record)), ...scripts]);
  }
  if (!owner) return code;
  if (context.overridesOf(file).needs)
    code = prepend(`import ${special("needs", `./${path.basename(file)}`)};`, code);
  return supplyNodeGlobals(context, file, code, true);
}
