// Where a module calls import() on itself, esbuild writes a call of a function that it never defines.
import path from "node:path";
import type { Plugin } from "esbuild";
import { fileOfUrl, isBare } from "../../base/paths.ts";
import { escapeRegExp } from "../../base/text.ts";
import { quote } from "../../formats/convert/code.ts";
import type { Scan } from "../../project/scan.ts";

const NAMESPACE = "bivy-self";

/** Leads such an import through another module, whose `then` hands over the first one's namespace. */
export function selfImports({ modules, page }: Scan): Plugin {
  const isOwnFile = (specifier: string, file: string): boolean =>
    !isBare(specifier) && fileOfUrl(specifier, file, page.web) === file;
  const specifiers = [...modules.values()].flatMap(({ file, references }) =>
    references.flatMap(({ kind, specifier }) =>
      kind === "dynamic" && isOwnFile(specifier, file) ? specifier : [],
    ),
  );
  return {
    name: NAMESPACE,
    setup(build) {
      if (specifiers.length === 0) return;
      const filter = new RegExp(`^(${specifiers.map(escapeRegExp).join("|")})$`);
      build.onResolve({ filter }, ({ kind, path: specifier, importer }) =>
        kind === "dynamic-import" && isOwnFile(specifier, importer)
          ? { namespace: NAMESPACE, path: path.relative(page.web.folder, importer), pluginData: importer }
          : undefined,
      );
      build.onResolve({ filter: /./, namespace: NAMESPACE }, ({ pluginData }) => ({ path: pluginData }));
      build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path: name, pluginData }) => ({
        contents: `import * as self from ${quote(name)}; export const then = (give) => give(self);`,
        pluginData,
      }));
    },
  };
}
