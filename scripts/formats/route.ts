// Decides what stands behind each import that esbuild meets.
import path from "node:path";
import type { OnResolveArgs, OnResolveResult } from "esbuild";
import { isFile } from "../project/files.ts";
import { mappedTarget } from "../project/own-map.ts";
import { isAbsoluteUrl, isBare, isCode } from "../project/paths.ts";
import { readModule, type Reference } from "../project/references.ts";
import { quote, special } from "./code.ts";
import { asFile, enter } from "./enter.ts";
import { constant, generate, type Generated, generateSpecial } from "./generated.ts";
import { routeMissing } from "./route-missing.ts";
import type { Job } from "./target.ts";
import { wantsInstance } from "./wasm.ts";

type Asked = Pick<OnResolveArgs, "path" | "importer" | "kind" | "with"> & { pluginData?: Generated };

interface Import {
  specifier: string;
  importer: string;
  args: Asked;
}

export async function route(job: Job, args: Asked): Promise<OnResolveResult | undefined> {
  const importer = args.pluginData?.file ?? args.importer.replace(/\?script$/, "");
  const [, kind, argument = ""] = /^bivy:([\w-]+):(.*)/s.exec(args.path) ?? [];
  switch (kind) {
    case undefined:
      return args.kind === "entry-point"
        ? { path: args.path }
        : routeWritten(job, { specifier: args.path, importer, args });
    case "link":
      return { path: argument, external: true };
    case "file":
      return asFile(job, path.join(path.dirname(importer), argument));
    case "import":
    case "require":
    case "instance":
      return enter(job, argument, kind);
    default:
      return (
        generateSpecial(job, kind, argument, importer) ??
        routeWritten(job, { specifier: argument, importer, args })
      );
  }
}

/** A specifier as somebody wrote it. */
async function routeWritten(job: Job, use: Import): Promise<OnResolveResult | undefined> {
  const { context, target } = job;
  const { specifier, importer, args } = use;
  if (isAbsoluteUrl(specifier)) return specifier.startsWith("data:") ? undefined : { external: true };
  if (specifier.startsWith("/") && !context.packages.ownerOf(importer)) {
    const file = path.join(context.project.root, specifier);
    return isFile(file) ? { path: file } : { external: true };
  }

  const isRequire = args.kind === "require-call";
  const maps = isBare(specifier) && !isRequire ? context.scans : [];
  const mapped = maps
    .map((scan) => mappedTarget(scan, specifier, importer, context.project.root))
    .find(Boolean);
  if (mapped) return target.leavesToPage ? { external: true } : { path: mapped, external: !isFile(mapped) };

  const found = context.resolver.resolve(specifier, importer, isRequire);
  if (found.kind === "empty") return constant("empty", "module.exports = {};");
  if (found.kind === "missing") return routeMissing(job, found, importer, specifier, args.kind);
  const { file } = found;
  if (args.with.type || file.endsWith(".json")) return { path: file };
  if (file.endsWith(".wasm") && referencesOf(job, use).some(wantsInstance))
    return enter(job, file, "instance");
  return isBare(specifier) && context.packages.ownerOf(file)
    ? routeToPackage(job, use, file)
    : asFile(job, file);
}

async function routeToPackage(job: Job, use: Import, file: string): Promise<OnResolveResult> {
  const { context, facades, target } = job;
  await context.keepOneInstance(file);
  if (use.args.kind === "require-call") {
    const link = target.link?.(file, "require");
    if (!link) return asFile(job, file);
    const code = `import load from ${special("link", link)};\nmodule.exports = load();`;
    return constant(`require:${context.nameOf(file)}`, code);
  }

  if (await context.factsOf(file)) {
    const { specifier, importer, args } = use;
    const references = referencesOf(job, use);
    for (const reference of references)
      facades.demand(file, reference, { file: importer, code: sourceOf(job, use) });
    if (args.path === specifier && (await facades.expectsNodesDefault(file, importer, references))) {
      const code = `export * from ${special("resolve", specifier)};\nexport default require(${quote(specifier)});`;
      return generate(job, `whole-${specifier.replace(/\W/g, "-")}`, importer, () => code);
    }
  } else if (
    context.once(
      `has stars ${file}`,
      () => isCode(file) && /\bexport\s*\*\s*from\s*["'][^.]/.test(context.inputs.text(file)),
    )
  ) {
    facades.demandOfAny(referencesOf(job, use).flatMap(({ names }) => names));
  }
  const link = target.link?.(file, "import");
  return link ? { path: link, external: true } : enter(job, file, "import");
}

function sourceOf({ context }: Job, { args, importer }: Import): string {
  return args.pluginData?.source ?? context.inputs.text(importer);
}

function referencesOf(job: Job, use: Import): Reference[] {
  const { references } = readModule(use.importer, sourceOf(job, use));
  return references.filter(({ specifier }) => specifier === use.specifier);
}
