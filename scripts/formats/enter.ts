import path from "node:path";
import type { OnResolveResult } from "esbuild";
import { exactly, reexportOf } from "./code.ts";
import { generate } from "./generated.ts";
import { AS_SCRIPT } from "./load.ts";
import { hasSideEffects } from "./side-effects.ts";
import type { Face, Job } from "./target.ts";
import { convertWasm } from "./wasm.ts";

/** A file by itself, with nothing in front of it. */
export async function asFile({ context }: Job, file: string): Promise<OnResolveResult> {
  const { packages } = context;
  const isScript = packages.ownerOf(file) && packages.isModuleByType(file) && (await context.factsOf(file));
  return isScript ? { path: file, suffix: AS_SCRIPT } : { path: file };
}

/** The module through which a file is entered. */
export async function enter(job: Job, file: string, face: Face): Promise<OnResolveResult> {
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
  if (!wrapsCommonJs(job, file)) return { path: file, sideEffects: hasSideEffects(context, file) };
  // esbuild gives such a wrapper Node's kind of default import only when it resolves the wrapper itself.
  return generate(job, face, file, () => reexportOf(`./${path.basename(file)}`, context.inputs.text(file)));
}

function wrapsCommonJs({ context }: Job, file: string): boolean {
  if (file.endsWith(".mjs") || !context.packages.isModuleByType(file)) return false;
  const defaults = context.inputs.text(file).matchAll(/\bimport\s+[\w$]+\s+from\s*["'](\.[^"']+\.c?js)["']/g);
  return [...defaults].some(
    ([, specifier]) => !context.packages.isModuleByType(path.join(path.dirname(file), specifier!)),
  );
}
