// Turns one file, whatever it is, into code that esbuild can bundle.
import path from "node:path";
import type { OnLoadArgs, OnLoadResult } from "esbuild";
import { viteOnlyWarnings } from "../../advice/code/globals.ts";
import { pragmaComment } from "../../base/jsx.ts";
import { isCode, isJsx, isScriptOrModule } from "../../base/paths.ts";
import { Problem } from "../../base/problem.ts";
import { applyEdits, type Edit } from "../../base/text.ts";
import { languageOf } from "../../js/parse.ts";
import { ModuleRecord, readModule } from "../../js/record.ts";
import type { Reference } from "../../js/references.ts";
import { jsxOptionsIn } from "../../project/jsx-imports.ts";
import { jsxConfigFiles } from "../../project/tsconfig.ts";
import { normalized } from "../../strip/plan.ts";
import { hiddenFilesOf, mayHideFiles } from "../inspect/files/hidden-files.ts";
import { nodeGlobalUses } from "../inspect/script/node-globals.ts";
import { hasBrowserMap, remapAbsent } from "./browser-map.ts";
import { keepClassNames } from "./class-names.ts";
import { prepend, quote, virtualSpecifier, urlExpression } from "./code.ts";
import type { Conversion } from "./conversion.ts";
import { relocateFiles } from "./located-files.ts";
import { loadListedScripts, mayImportListedScript } from "./script/listed-scripts.ts";
import { fillNamespaces } from "./script/namespaces.ts";
import { supplyNodeGlobals } from "./script/node-globals.ts";
import { convertScript } from "./script/scripts.ts";
import { convertStyle } from "./styles.ts";

/** Marks a script in a `"type": "module"` package, which esbuild would otherwise take for a module. */
export const AS_SCRIPT = "?script";

export async function convertFile(
  tools: Conversion,
  { path: file, suffix, with: attributes }: Pick<OnLoadArgs, "path" | "suffix" | "with">,
): Promise<OnLoadResult | undefined> {
  // esbuild asks even for a file that a `browser` map switches off.
  if (hasBrowserMap(tools, file) && tools.resolver.resolve(`./${path.basename(file)}`, file).kind !== "file")
    return;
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
  if (/\.(vue|svelte|s[ac]ss|less|coffee)$/.test(file)) {
    throw new Problem(
      `${tools.packages.nameOf(file)} needs a compiler.`,
      "Import the package's compiled file instead.",
    );
  }
  if (!isScriptOrModule(file))
    return { contents: `export default ${urlExpression(tools.output.copy(file))};` };

  const isOwn = !tools.packages.ownerOf(file);
  if (!isOwn && tools.output.onHiddenFiles && mayHideFiles(tools.inputs.text(file)))
    tools.output.onHiddenFiles(hiddenFilesOf(tools, file));
  const isModule = isOwn || (tools.packages.isModuleByType(file) && suffix !== AS_SCRIPT);
  const facts = isModule ? undefined : await tools.inspector.factsOf(file);
  if (facts) return { contents: await convertScript(tools, file, facts) };

  const code = tools.inputs.text(file);
  const contents = (await convertModule(tools, file, code)) + (tools.output.epilogueOf?.(file) ?? "");
  // In an attribute's string, esbuild would keep a Windows line end, which the loader does not.
  if (isJsx(file))
    return { contents: normalized(contents) + jsxPragmas(tools, file, code), loader: languageOf(file) };
  // Handing back nothing lets esbuild read the file itself, which is faster than sending it over.
  if (contents !== code || !isCode(file)) return { contents, loader: languageOf(file) };
}

/** esbuild's own options are for a whole bundle, in which each package may have other ones. */
function jsxPragmas({ inputs }: Conversion, file: string, code: string): string {
  for (const config of jsxConfigFiles(file)) inputs.exists(config);
  return pragmaComment(jsxOptionsIn(file, readModule(file, code))!);
}

export async function convertModule(tools: Conversion, file: string, code: string): Promise<string> {
  const owner = tools.packages.ownerOf(file);
  const record = owner ? tools.inputs.record(file) : readModule(file, code);
  const edits = record.hasImportMeta ? await relocateFiles(tools, file, record) : [];
  // A computed path is written again as a whole, with all that is in it.
  const isFree = (edit: Edit): boolean =>
    !edits.some(({ start, end }) => start < edit.end && edit.start < end);
  const further = [
    ...keepClassNames(tools, file, record),
    ...(tools.output.editsFor?.(tools, file, record) ?? []),
  ];
  edits.push(...further.filter(isFree));
  if (!owner) return applyEdits(code, edits);

  edits.push(...remapAbsent(tools, file, (test) => importsIn(record, test)));
  if (mayImportListedScript(owner, code)) edits.push(...(await loadListedScripts(tools, file, record)));
  for (const warning of viteOnlyWarnings(file, tools.packages.nameOf(file), code))
    tools.warnings.add(warning);
  const node = supplyNodeGlobals(
    tools,
    file,
    tools.inputs.derive("node globals", file, nodeGlobalUses),
    true,
  );
  const renames = node.edits.filter(isFree);
  const filled = fillNamespaces(tools, file, record).filter(
    (fill) => !edits.some(({ start, end }) => fill.start < end && start < fill.end),
  );
  const needs = tools.inspector.overridesOf(file).needs
    ? `import ${virtualSpecifier("needs", `./${path.basename(file)}`)};`
    : "";
  return prepend(node.prelude + needs, applyEdits(code, [...edits, ...renames, ...filled]));
}

function importsIn(record: ModuleRecord, test: (specifier: string) => boolean): Reference[] {
  const calls = record.dynamicImports.some((each) => each && test(each)) ? record.references : [];
  return [
    ...record.importsWhere(test),
    ...calls.filter(({ kind, isPattern, specifier }) => kind === "dynamic" && !isPattern && test(specifier)),
  ];
}
