// The classic scripts that a library lists under "bivy.scripts" in its own package.json.
import path from "node:path";
import { isBare, relative } from "../../../base/paths.ts";
import { Problem } from "../../../base/problem.ts";
import { type Edit, lineAt } from "../../../base/text.ts";
import type { ModuleRecord } from "../../../js/record.ts";
import { readSettings } from "../../../project/settings.ts";
import type { Inspecting } from "../../inspect/inspector.ts";
import { describeMissing } from "../../resolve/missing.ts";
import type { Package } from "../../resolve/packages.ts";
import { quote, virtualSpecifier, urlExpression, withoutMapUrl } from "../code.ts";
import type { Conversion, ListedScript } from "../conversion.ts";
import { assetsNeededBy } from "../located-files.ts";

/** Whether `code` of a package has the name of a script that the package lists. */
export function mayImportListedScript({ manifest }: Package, code: string): boolean {
  const { scripts } = (manifest.bivy ?? {}) as { scripts?: object };
  return Object.keys(scripts ?? {}).some((key) => code.includes(path.posix.basename(key)));
}

export function listedScript(
  tools: Inspecting,
  specifier: string,
  importer: string,
): ListedScript | undefined {
  const pkg = tools.packages.ownerOf(importer)!;
  const manifestFile = path.join(pkg.folder, "package.json");
  const where = relative(tools.project.root, manifestFile);
  const { scripts } = tools.inspector.once(`settings ${where}`, () => readSettings(pkg.manifest.bivy, where));
  const isMeant = (key: string): boolean =>
    isBare(key)
      ? key === specifier
      : path.join(pkg.folder, key) === path.join(path.dirname(importer), specifier);
  const key = Object.keys(scripts).find(isMeant);
  if (key === undefined) return;
  const twin = Object.keys(scripts).find(
    (other) => other !== key && scripts[other]!.global === scripts[key]!.global,
  );
  if (twin) {
    const names = [key, twin].sort().map(quote).join(" and ");
    throw new Problem(
      `${names} have the same global in ${where}, so only one of them would run.`,
      'For a plugin, name what it adds, such as "jQuery.fn.slick".',
    );
  }
  const found = tools.resolver.resolve(scripts[key]!.file ?? key, manifestFile);
  if (found.kind === "missing")
    throw new Problem(describeMissing(tools.project, found, `the "scripts" setting in ${where}`));
  return found.kind === "file"
    ? { specifier: key, file: found.file, global: scripts[key]!.global }
    : undefined;
}

/** `import("dayjs")` becomes `loadScript("dayjs", "dayjs", url)`, and a static import runs the script at once. */
export async function loadListedScripts(
  tools: Conversion,
  file: string,
  { code, references }: ModuleRecord,
): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const { kind, specifier, whole, start, end } of references) {
    const script = (kind === "static" || kind === "dynamic") && listedScript(tools, specifier, file);
    if (!script) continue;
    if (kind === "dynamic") {
      const source = await (tools.output.scriptSource?.(script) ?? fromCopy(tools, script));
      const newLines = "\n".repeat(lineAt(code, whole.end) - lineAt(code, whole.start));
      edits.push({
        ...whole,
        text: `__loadScript(${quote(script.specifier)}, ${quote(script.global)}, ${source}${newLines})`,
      });
    } else {
      edits.push({ start, end, text: virtualSpecifier("listed", specifier) });
    }
  }
  const text = [
    `\nimport { loadScript as __loadScript } from ${virtualSpecifier("runtime", "load-script")};`,
    `import { runText as __runText } from ${virtualSpecifier("runtime", "run-text")};`,
  ].join("\n");
  return edits.length > 0 ? [...edits, { start: code.length, end: code.length, text }] : [];
}

async function fromCopy(tools: Conversion, { file }: ListedScript): Promise<string> {
  return `{ url: () => ${urlExpression(tools.output.copy(file, await assetsNeededBy(tools, file)))} }`;
}

/** A listed script as `__runText` takes it, for an output that ships scripts inside modules. */
export function textOfScript(tools: Pick<Conversion, "inputs">, { file }: ListedScript): string {
  return `${withoutMapUrl(tools.inputs.text(file))}\n;document.currentScript.result={};`;
}
