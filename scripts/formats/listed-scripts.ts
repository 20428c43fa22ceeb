// The classic scripts that a library lists under "bivy.scripts" in its own package.json.
import path from "node:path";
import { isBare, relative } from "../project/paths.ts";
import { Problem } from "../project/problem.ts";
import type { ModuleRecord } from "../project/references.ts";
import { readSettings } from "../project/settings.ts";
import { type Edit, lineAt } from "../project/text.ts";
import { quote, special, urlExpression, withoutMapUrl } from "./code.ts";
import type { Context } from "./context.ts";
import { companionsOf } from "./located-files.ts";
import { describeMissing } from "./missing.ts";
import type { Package } from "./packages.ts";
import type { Job } from "./target.ts";

export interface ListedScript {
  /** What the library's source imports. */
  specifier: string;
  file: string;
  global: string;
}

export function listsScripts(pkg: Package): boolean {
  return Boolean((pkg.manifest.bivy as { scripts?: unknown } | undefined)?.scripts);
}

export function listedScript(
  context: Context,
  specifier: string,
  importer: string,
): ListedScript | undefined {
  const pkg = context.packages.ownerOf(importer)!;
  const manifestFile = path.join(pkg.folder, "package.json");
  const where = relative(context.project.root, manifestFile);
  const { scripts } = context.once(`settings ${where}`, () => readSettings(pkg.manifest.bivy, where));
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
  const found = context.resolver.resolve(scripts[key]!.file ?? key, manifestFile);
  if (found.kind === "missing")
    throw new Problem(describeMissing(context, found, `the "scripts" setting in ${where}`));
  return found.kind === "file"
    ? { specifier: key, file: found.file, global: scripts[key]!.global }
    : undefined;
}

/** `import("dayjs")` becomes `loadScript("dayjs", "dayjs", url)`, and a static import runs the script at once. */
export async function loadListedScripts(
  job: Job,
  file: string,
  code: string,
  { references }: ModuleRecord,
): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const { kind, specifier, whole, start, end } of references) {
    const script = (kind === "static" || kind === "dynamic") && listedScript(job.context, specifier, file);
    if (!script) continue;
    if (kind === "dynamic") {
      const source = await (job.target.scriptSource?.(script) ?? fromCopy(job, script));
      const newLines = "\n".repeat(lineAt(code, whole.end) - lineAt(code, whole.start));
      edits.push({
        ...whole,
        text: `__loadScript(${quote(script.specifier)}, ${quote(script.global)}, ${source}${newLines})`,
      });
    } else {
      edits.push({ start, end, text: special("listed", specifier) });
    }
  }
  const text = [
    `\nimport { loadScript as __loadScript } from ${special("runtime", "load-script")};`,
    `import { runText as __runText } from ${special("runtime", "run-text")};`,
  ].join("\n");
  return edits.length > 0 ? [...edits, { start: code.length, end: code.length, text }] : [];
}

async function fromCopy({ context, target }: Job, { file }: ListedScript): Promise<string> {
  return `{ url: () => ${urlExpression(target.copy(file, await companionsOf(context, file)))} }`;
}

/** A listed script as `__runText` takes it, for a target that ships scripts inside modules. */
export function textOfScript(context: Context, { file }: ListedScript): string {
  return `${withoutMapUrl(context.inputs.text(file))}\n;document.currentScript.result={};`;
}
