// The modules through which a bundle enters a package's file.
import path from "node:path";
import type { OnResolveResult } from "esbuild";
import { isBare } from "../../base/paths.ts";
import { exactFileSpecifier, reexportOf } from "../convert/code.ts";
import type { EntryKind } from "../convert/conversion.ts";
import { AS_SCRIPT } from "../convert/convert-file.ts";
import { chooseUmdBranch } from "../convert/script/amd.ts";
import { wrapperOf } from "../convert/script/wrapper.ts";
import { convertWasm } from "../convert/wasm.ts";
import type { Inspecting } from "../inspect/inspector.ts";
import type { Bundler, Linking } from "./bundler.ts";
import { virtualModuleBeside } from "./generated.ts";

/** A file by itself, with nothing in front of it. */
export function resolveAsFile({ inspector, packages }: Inspecting, file: string): OnResolveResult {
  const isScript = packages.ownerOf(file) && packages.isModuleByType(file) && inspector.isScript(file);
  return isScript ? { path: file, suffix: AS_SCRIPT } : { path: file };
}

export async function resolveEntry(
  bundler: Bundler,
  file: string,
  kind: EntryKind,
): Promise<OnResolveResult> {
  const { inputs, inspector, lookups, packages } = bundler;
  if (kind === "instance")
    return virtualModuleBeside(bundler, kind, file, () => convertWasm(inputs.bytes(file)));
  if (!packages.ownerOf(file)) return { path: file };
  await keepOneInstance(bundler, file);
  const facts = await inspector.factsOf(file);
  if (kind === "require") {
    // A function, so that the file runs when it is required and no sooner, as in Node.
    const load = `require(${exactFileSpecifier(file, file)})`;
    return virtualModuleBeside(bundler, kind, file, () =>
      facts ? `export default () => ${load};` : `let value;\nexport default () => (value ??= ${load});`,
    );
  }
  if (facts) {
    return virtualModuleBeside(bundler, kind, file, async () =>
      wrapperOf(packages, file, await chooseUmdBranch(bundler, file, facts), await lookups.wrapperPlan(file)),
    );
  }
  if (!wrapsCommonJs(bundler, file)) return { path: file, sideEffects: lookups.hasSideEffects(file) };
  // esbuild gives such a wrapper Node's kind of default import only when it resolves the wrapper itself.
  return virtualModuleBeside(bundler, kind, file, () =>
    reexportOf(`./${path.basename(file)}`, inputs.record(file)),
  );
}

/** A CommonJS part that requires its neighbours needs its package's CommonJS build around it. */
export async function keepOneInstance(
  { inspector, packages, resolver, usage }: Linking,
  file: string,
): Promise<void> {
  if (!(await inspector.factsOf(file))?.requires.some(({ specifier }) => !isBare(specifier))) return;
  const found = resolver.resolve(packages.ownerOf(file)!.name, file, "require");
  if (found.kind === "file" && found.required) usage.add({ required: found.required });
}

function wrapsCommonJs({ inputs, packages }: Inspecting, file: string): boolean {
  if (file.endsWith(".mjs") || !packages.isModuleByType(file)) return false;
  const isCommonJs = (specifier: string): boolean =>
    /^\..*\.c?js$/.test(specifier) && !packages.isModuleByType(path.join(path.dirname(file), specifier));
  return inputs
    .record(file)
    .importsWhere(isCommonJs)
    .some(({ local }) => local);
}
