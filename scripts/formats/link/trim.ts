// Lets esbuild's tree shaking reach across the borders between packages.
import path from "node:path";
import type { OnResolveResult } from "esbuild";
import { shortHash } from "../../base/files.ts";
import { quote, virtualSpecifier } from "../convert/code.ts";
import { barrelSourcesOf } from "../inspect/exports/module-exports.ts";
import type { Lookups } from "../inspect/lookups.ts";
import type { Bundler } from "./bundler.ts";
import { virtualModule, virtualModuleBeside } from "./generated.ts";

/** An entry that exports only `names` of a file. With none, the file is imported for its effects alone. */
export function trimmedEntry(bundler: Bundler, file: string, names: string[]): OnResolveResult {
  const direct = skipBarrel(bundler, file, names);
  if (direct) return direct;
  const mustRun = names.length === 0 || bundler.lookups.hasSideEffects(file, names);
  const from = virtualSpecifier(mustRun ? "entry" : "pure-entry", path.basename(file));
  return virtualModuleBeside(
    bundler,
    "trimmed",
    file,
    () => `import ${from};\nexport { ${names.map(quote)} } from ${from};`,
  );
}

/** Takes names straight from their files, so that esbuild need not read the thousands of others that a barrel file lists. */
export function skipBarrel(bundler: Bundler, file: string, names: string[]): OnResolveResult | undefined {
  const sources = barrelSourcesOf(bundler, file, names);
  if (!sources || bundler.lookups.hasSideEffects(file, names)) return;
  const lines = sources.map(
    ({ name, specifier, imported }) =>
      `export { ${quote(imported)} as ${quote(name)} } from ${quote(specifier)};`,
  );
  const module = virtualModuleBeside(bundler, `names-${shortHash(lines)}`, file, () => lines.join("\n"));
  return { ...module, sideEffects: false };
}

/**
 * Stands between a bundle and a module that it links to, if that module's exports are known. esbuild drops only whole
 * statements, so each name gets one. What is left of them tells which names the other package must keep.
 */
export function shakeableLink(
  lookups: Lookups,
  specifier: string,
  file: string,
  link: string,
): OnResolveResult | undefined {
  const names = lookups.moduleExports(file);
  if (!names) return;
  const effects = lookups.hasSideEffects(file) ? [`import ${virtualSpecifier("link", link)};`] : [];
  const from = virtualSpecifier("pure-link", link);
  // Hundreds of files may import it, and esbuild loads it once.
  return virtualModule(`link:${specifier}:${link.slice(-8)}`, () =>
    [...effects, ...names.map((name) => `export { ${quote(name)} } from ${from};`)].join("\n"),
  );
}
