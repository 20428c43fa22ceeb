// On a static server, plain JavaScript is left to the browser, and its import() then goes past the loader.
import { reachable } from "../../base/graph.ts";
import { needsStripping } from "../../base/paths.ts";
import { scriptsOf } from "../../pages/page.ts";
import type { Module, Scan } from "../../project/module.ts";
import type { Finding } from "../finding.ts";

const isLoaderOnly = (file: string): boolean => needsStripping(file) || file.endsWith(".css");

export function* checkLazyImports(
  { page, modules, eager }: Scan,
  key: string,
  module: Module,
): Generator<Finding> {
  if (page.isFragment || needsStripping(key) || scriptsOf(page, "module").length === 0) return;
  const untypedImportsOf = (file: string): string[] =>
    [...(modules.get(file)?.targets ?? [])].flatMap(([{ type }, target]) => (type ? [] : target));
  const needsLoader = (starts: string[]): boolean =>
    [...reachable(starts, untypedImportsOf)].some(isLoaderOnly);
  for (const [{ kind, specifier, type, start }, files] of module.lazyTargets) {
    if (kind !== "dynamic" || type || !needsLoader(files) || needsLoader([key])) continue;
    // The loader sees an import() that names such a file, and takes over if it is what starts the page.
    if (isLoaderOnly(specifier) && needsLoader([...eager].filter((file) => modules.has(file)))) continue;
    yield {
      rule: "lazy-from-plain",
      source: module,
      offset: start,
      what: (at) =>
        `"${specifier}", imported by ${at}, leads to TypeScript, JSX or a stylesheet, which plain JavaScript cannot import() on a static server.`,
      remedy: `Give all of the page's module scripts type="text/typescript".`,
    };
  }
}

/** Only the loader can point `new URL("pkg/a.wasm", import.meta.url)` at a package. */
export function* checkPackageUrls(
  { page, requests, eager }: Scan,
  key: string,
  module: Module,
): Generator<Finding> {
  const startsNatively = scriptsOf(page, "module").length > 0 && ![...eager].some(isLoaderOnly);
  if (page.isFragment || needsStripping(key) || !startsNatively) return;
  for (const { kind, specifier, start, end, whole } of module.references) {
    if (kind !== "url" || !requests.some((each) => each.importer === module && each.start === start))
      continue;
    const text = `new URL(import.meta.resolve(${module.code.slice(start, end)}))`;
    yield {
      rule: "package-url-in-plain",
      source: module,
      offset: start,
      what: (at) =>
        `"${specifier}", named by ${at}, is a package's file, which plain JavaScript cannot find that way on a static server.`,
      remedy: `Write ${text}.`,
      fix: () => [{ ...whole, text }],
    };
  }
}
