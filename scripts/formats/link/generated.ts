// The modules that Bivy writes itself. Each is named "kind:path", with no trace of where the project lies.
import fs from "node:fs";
import path from "node:path";
import type { OnLoadResult, OnResolveResult } from "esbuild";
import { HOME, relative } from "../../base/paths.ts";
import { quote } from "../convert/code.ts";
import { ownUrlExpression } from "../convert/located-files.ts";
import { listedScript } from "../convert/script/listed-scripts.ts";
import { namespaceModule } from "../convert/script/namespaces.ts";
import { convertScript, provideGlobals } from "../convert/script/scripts.ts";
import type { Bundler } from "./bundler.ts";

export const NAMESPACE = "bivy";

/** Travels with a generated module: `file` is the one that it stands beside. */
export interface Generated {
  file?: string;
  /** The code, for a script that stands inside a page. */
  source?: string;
  write(): OnLoadResult | Promise<OnLoadResult>;
}

/** esbuild takes a module's format from its name, and generated code need not have the format of its file. */
const withJsEnding = (name: string): string => name.replace(/\.[cm][jt]s$/, "$&.js");

export function virtualModuleBeside(
  bundler: Bundler,
  kind: string,
  file: string,
  write: () => string | Promise<string>,
): OnResolveResult {
  const pluginData: Generated = {
    file,
    write: async () => ({ contents: await write(), resolveDir: path.dirname(file) }),
  };
  const owner = bundler.packages.ownerOf(file);
  const isInOtherPackage = owner && owner.folder !== bundler.output.folder;
  const name = isInOtherPackage ? bundler.packages.nameOf(file) : relative(bundler.output.folder, file);
  const result = { namespace: NAMESPACE, path: withJsEnding(`${kind}:${name}`), pluginData };
  bundler.generated.set(`${NAMESPACE}:${result.path}`, result);
  return result;
}

/** A module that stands beside no file. */
export function virtualModule(name: string, write: () => string): OnResolveResult {
  return {
    namespace: NAMESPACE,
    path: withJsEnding(name),
    pluginData: { write: () => ({ contents: write() }) } satisfies Generated,
  };
}

export function runtimeModule(name: string): OnResolveResult {
  const read = (): string =>
    fs.readFileSync(path.join(HOME, "scripts/formats/runtime", `${name}.ts`), "utf8");
  const write = (): OnLoadResult => ({
    contents: read().replace(/"\.\/([\w-]+)\.ts"/g, '"bivy:runtime:$1"'),
    loader: "ts",
  });
  return {
    namespace: NAMESPACE,
    path: `runtime/${name}`,
    pluginData: { write } satisfies Generated,
    sideEffects: false,
  };
}

/** The module behind "bivy:kind:argument", as written by one of the conversions. */
export function resolveVirtual(
  bundler: Bundler,
  kind: string,
  argument: string,
  importer: string,
): OnResolveResult | undefined {
  const beside = path.join(path.dirname(importer), argument);
  switch (kind) {
    case "runtime":
      return runtimeModule(argument);
    case "own-url":
      return virtualModuleBeside(
        bundler,
        kind,
        beside,
        () => `export default ${ownUrlExpression(bundler, beside)};`,
      );
    case "needs":
      return virtualModuleBeside(bundler, kind, beside, () => provideGlobals(bundler, beside));
    case "namespace":
      return virtualModuleBeside(bundler, `namespace-${argument.replace(/\W/g, "-")}`, importer, () =>
        namespaceModule(argument),
      );
    case "text": {
      const file = bundler.resolver.fileOf(argument, importer);
      return file
        ? virtualModuleBeside(
            bundler,
            kind,
            file,
            () => `module.exports = ${quote(bundler.inputs.text(file))};`,
          )
        : undefined;
    }
    case "listed": {
      const { file, global } = listedScript(bundler, argument, importer)!;
      return virtualModuleBeside(bundler, kind, file, async () => {
        bundler.output.onFile?.(file);
        const facts = await bundler.inspector.factsOf(file, "classic");
        return convertScript(bundler, file, { ...facts!, needs: [] }, global);
      });
    }
  }
}
