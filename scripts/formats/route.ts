// Decides what stands behind each import that esbuild meets.
import { isBuiltin } from "node:module";
import path from "node:path";
import type { OnResolveArgs, OnResolveResult } from "esbuild";
import { isFile } from "../project/files.ts";
import { isAbsoluteUrl, isBare, relative } from "../project/paths.ts";
import { readModule, type Reference } from "../project/references.ts";
import { mappedTarget } from "../project/scan.ts";
import { exactly, quote, special } from "./code.ts";
import { HERE } from "./explain.ts";
import { constant, generate, type Generated, generateSpecial, placeholder } from "./generated.ts";
import { AS_SCRIPT } from "./load.ts";
import { describeMissing, harmOf, type Missing } from "./missing.ts";
import type { Face, Job } from "./target.ts";
import { convertWasm, wantsInstance } from "./wasm.ts";

export async function route(job: Job, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
  const { context } = job;
  const importer = (args.pluginData as Generated | undefined)?.file ?? args.importer.replace(/\?script$/, "");
  const [, kind, argument = ""] = /^bivy:([\w-]+):(.*)/s.exec(args.path) ?? [];
  if (kind === "link") return { path: argument, external: true };
  if (kind === "file") return asFile(job, path.join(path.dirname(importer), argument));
  if (kind === "import" || kind === "require" || kind === "instance") return enter(job, argument, kind);
  if (args.kind === "entry-point") return { path: args.path };
  const generated = kind && generateSpecial(job, kind, argument, importer);
  if (generated) return generated;

  const specifier = kind ? argument : args.path;
  const isOwn = !context.packages.ownerOf(importer);
  if (isAbsoluteUrl(specifier)) return specifier.startsWith("data:") ? undefined : { external: true };
  if (isOwn && specifier.startsWith("/")) {
    const file = path.join(context.project.root, specifier);
    return isFile(file) ? { path: file } : { external: true };
  }
  const isRequire = args.kind === "require-call";
  const mapped =
    isBare(specifier) &&
    !isRequire &&
    context.scans.map(({ ownMap, page }) => mappedTarget(ownMap, specifier, importer, page)).find(Boolean);
  if (mapped && job.target.leavesToPage) return { external: true };
  if (mapped) return isFile(mapped) ? { path: mapped } : { path: mapped, external: true };

  const found = context.resolver.resolve(specifier, importer, isRequire);
  if (found.kind === "empty") return constant("empty", "module.exports = {};");
  if (found.kind === "missing") return routeMissing(job, found, importer, specifier, args.kind);
  const { file } = found;
  const uses = (): { code: string; references: Reference[] } => {
    const code = (args.pluginData as Generated | undefined)?.source ?? context.inputs.text(importer);
    return {
      code,
      references: readModule(importer, code).references.filter((each) => each.specifier === specifier),
    };
  };
  if (args.with.type || file.endsWith(".json")) return { path: file };
  if (file.endsWith(".wasm") && uses().references.some(wantsInstance)) return enter(job, file, "instance");
  if (!isBare(specifier) || !context.packages.ownerOf(file)) return asFile(job, file);

  if (!isRequire && (await context.factsOf(file))) {
    const { code, references } = uses();
    for (const reference of references) job.facades.demand(file, reference, code);
  }
  await context.keepOneInstance(file);
  const link = job.target.link?.(file, isRequire ? "require" : "import");
  if (!link) return isRequire ? asFile(job, file) : enter(job, file, "import");
  if (!isRequire) return { path: link, external: true };
  return constant(
    `require:${context.nameOf(file)}`,
    `import load from ${special("link", link)};\nmodule.exports = load();`,
  );
}

async function asFile({ context }: Job, file: string): Promise<OnResolveResult> {
  const { packages } = context;
  const isScript = packages.ownerOf(file) && packages.isModuleByType(file) && (await context.factsOf(file));
  return isScript ? { path: file, suffix: AS_SCRIPT } : { path: file };
}

/** The module through which a file is entered. */
async function enter(job: Job, file: string, face: Face): Promise<OnResolveResult> {
  const { context, facades } = job;
  if (face === "instance") return generate(job, face, file, () => convertWasm(context.inputs.bytes(file)));
  if (face === "require") {
    // A function, so that the file runs when it is required and no sooner, as in Node.
    const isModule = !(await context.factsOf(file));
    const load = `require(${exactly(file, file)})`;
    return generate(job, face, file, () =>
      isModule ? `let value;\nexport default () => (value ??= ${load});` : `export default () => ${load};`,
    );
  }
  if (!context.packages.ownerOf(file)) return { path: file };
  if (await context.factsOf(file)) return generate(job, face, file, () => facades.write(file));
  if (!wrapsCommonJs(job, file)) return { path: file };
  // esbuild gives such a wrapper Node's kind of default import only when it resolves the wrapper itself.
  const from = quote(`./${path.basename(file)}`);
  const hasDefault = /\bexport\s+default\b|\bas\s+default\b/.test(context.inputs.text(file));
  return generate(
    job,
    face,
    file,
    () => `export * from ${from};${hasDefault ? `export { default } from ${from};` : ""}`,
  );
}

function wrapsCommonJs({ context }: Job, file: string): boolean {
  if (file.endsWith(".mjs") || !context.packages.isModuleByType(file)) return false;
  const defaults = context.inputs.text(file).matchAll(/\bimport\s+[\w$]+\s+from\s*["'](\.[^"']+\.c?js)["']/g);
  return [...defaults].some(
    ([, specifier]) => !context.packages.isModuleByType(path.join(path.dirname(file), specifier!)),
  );
}

async function routeMissing(
  job: Job,
  missing: Missing,
  importer: string,
  written: string,
  kind: string,
): Promise<OnResolveResult> {
  const { context } = job;
  if (/^(node:)?process$/.test(written) && context.packages.ownerOf(importer)) {
    return constant("process", `module.exports = require(${special("runtime", "node")}).process;`);
  }
  const harm = await harmOf(context, written, importer, kind);
  if (harm === "certain") return { errors: [{ text: describeMissing(context, missing, HERE) }] };
  const message = describeMissing(context, missing, context.nameOf(importer));
  if (harm !== "expected") {
    const where = relative(context.project.root, importer);
    context.warnings.add(
      describeMissing(context, missing, where).replace("\n", " Code that uses it will throw.\n"),
    );
  }
  const isCaught = harm === "expected" && (await isRequiredInTry(job, written, importer));
  return placeholder(message, !isBuiltin(written) || isCaught);
}

async function isRequiredInTry({ context }: Job, specifier: string, importer: string): Promise<boolean> {
  const requires =
    (await context.factsOf(importer))?.requires.filter((each) => each.specifier === specifier) ?? [];
  return requires.length > 0 && requires.every((each) => each.isInTry);
}
