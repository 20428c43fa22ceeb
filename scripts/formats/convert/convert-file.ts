// Turns one file, whatever it is, into code that esbuild can bundle.
import path from "node:path";
import type { OnLoadArgs, OnLoadResult } from "esbuild";
import { needsOfVite } from "../../advice/globals.ts";
import { isCode, isScriptOrModule, isTypeScript } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import { applyEdits } from "../../base/text.ts";
import { readModule } from "../../js/references.ts";
import { prepend, quote, special, urlExpression } from "./code.ts";
import type { Conversion } from "./conversion.ts";
import { listsScripts, loadListedScripts } from "./listed-scripts.ts";
import { relocateFiles } from "./located-files.ts";
import { fillNamespaces, handedOnScripts } from "./namespaces.ts";
import { mentionsNodeGlobals, supplyNodeGlobals } from "./node-globals.ts";
import { convertScript } from "./scripts.ts";
import { convertStyle } from "./styles.ts";

/** Marks a script in a `"type": "module"` package, which esbuild would otherwise take for a module. */
export const AS_SCRIPT = "?script";

export async function convertFile(
  tools: Conversion,
  { path: file, suffix, with: attributes }: Pick<OnLoadArgs, "path" | "suffix" | "with">,
): Promise<OnLoadResult | undefined> {
  // esbuild asks even for a file that a `browser` map switches off.
  const hasBrowserMap = typeof tools.packages.ownerOf(file)?.manifest.browser === "object";
  if (hasBrowserMap && tools.resolver.resolve(`./${path.basename(file)}`, file).kind !== "file") return;
  tools.output.onFile?.(file);
  tools.inputs.notePlace(file, tools.packages.ownerOf(file)?.folder ?? path.dirname(file));
  if (file.endsWith(".json")) return { contents: tools.inputs.text(file), loader: "json" };
  if (file.endsWith(".css"))
    return {
      contents:
        (await convertStyle(tools, file, attributes.type === "css")) +
        (tools.output.epilogueOf?.(file) ?? ""),
    };
  if (file.endsWith(".node"))
    return {
      contents: `throw new Error(${quote(`${tools.packages.nameOf(file)} is native code for Node.`)});`,
    };
  if (/\.([jt]sx|vue|svelte|s[ac]ss|less|coffee)$/.test(file)) {
    throw new Problem(
      `${tools.packages.nameOf(file)} needs a compiler.`,
      "Import the package's compiled file instead.",
    );
  }
  if (!isScriptOrModule(file))
    return { contents: `export default ${urlExpression(tools.output.copy(file))};` };

  const isOwn = !tools.packages.ownerOf(file);
  const isModule = isOwn || (tools.packages.isModuleByType(file) && suffix !== AS_SCRIPT);
  const facts = isModule ? undefined : await tools.inspector.factsOf(file);
  if (facts) return { contents: await convertScript(tools, file, facts) };

  const code = tools.inputs.text(file);
  const contents = (await convertModule(tools, file, code)) + (tools.output.epilogueOf?.(file) ?? "");
  // Handing back nothing lets esbuild read the file itself, which is faster than sending it over.
  if (contents !== code || !isCode(file)) return { contents, loader: isTypeScript(file) ? "ts" : "js" };
}

/** Whether a package's ES module holds nothing that `convertModule` could act on. */
export function isPlainModule(tools: Conversion, file: string): boolean {
  if (!/\.m?js$/.test(file)) return false;
  tools.inputs.notePlace(file, tools.packages.ownerOf(file)!.folder);
  const code = tools.inputs.text(file);
  const isSetUp = listsScripts(tools.packages.ownerOf(file)!) || tools.inspector.overridesOf(file).needs;
  return (
    !isSetUp &&
    !code.includes("import.meta") &&
    !mentionsNodeGlobals(code) &&
    handedOnScripts(tools, file, code).length === 0
  );
}

export async function convertModule(tools: Conversion, file: string, source: string): Promise<string> {
  let code = source;
  const owner = tools.packages.ownerOf(file);
  const hasScripts = owner !== undefined && listsScripts(owner);
  if (hasScripts || code.includes("import.meta")) {
    const record = readModule(file, code);
    const scripts = hasScripts ? await loadListedScripts(tools, file, code, record) : [];
    code = applyEdits(code, [...(await relocateFiles(tools, file, code, record)), ...scripts]);
  }
  if (!owner) return code;
  for (const warning of needsOfVite(file, tools.packages.nameOf(file), source)) tools.warnings.add(warning);
  code = applyEdits(code, fillNamespaces(tools, file, code));
  if (tools.inspector.overridesOf(file).needs)
    code = prepend(`import ${special("needs", `./${path.basename(file)}`)};`, code);
  return supplyNodeGlobals(tools, file, code, true);
}
