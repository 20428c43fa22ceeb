// An import() of a module that the page needs to start would make an entry point of it, and so cut up the first chunk.
// And where a module calls import() on itself, esbuild writes a call of a function that it never defines.
import type { Plugin } from "esbuild";
import { isCode, relative } from "../../base/paths.ts";
import { anyOf } from "../../formats/link/bundle.ts";
import type { Scan } from "../../project/scan.ts";

export const NAMESPACE_OF = "bivy-namespace";

/** Leads both kinds through another module, whose `then` hands over the namespace. `epilogueOf` takes an input. */
export function namespaceImports(
  { modules, eager }: Scan,
  root: string,
  epilogueOf: (input: string) => string,
): Plugin {
  const targets = new Map<string, string>();
  const specifiers = new Set<string>();
  for (const { file: importer, files } of modules.values()) {
    for (const [{ kind, specifier, isPattern }, file] of files) {
      if (kind !== "dynamic" || isPattern || !isCode(file) || !(file === importer || eager.has(file)))
        continue;
      targets.set(`${importer}\0${specifier}`, file);
      specifiers.add(specifier);
    }
  }
  return {
    name: NAMESPACE_OF,
    setup(build) {
      if (targets.size === 0) return;
      build.onResolve({ filter: /./, namespace: NAMESPACE_OF }, ({ path: name, pluginData }) =>
        name === "self" ? { path: pluginData } : undefined,
      );
      build.onResolve(
        { filter: anyOf([...specifiers]) },
        ({ kind, path: specifier, importer, pluginData }) => {
          const file =
            kind === "dynamic-import" && targets.get(`${pluginData?.file ?? importer}\0${specifier}`);
          return file ? { namespace: NAMESPACE_OF, path: relative(root, file), pluginData: file } : undefined;
        },
      );
      build.onLoad({ filter: /./, namespace: NAMESPACE_OF }, ({ path: name, pluginData }) => ({
        contents: `import * as self from "self"; export const then = (give) => give(self);${epilogueOf(`${NAMESPACE_OF}:${name}`)}`,
        pluginData,
      }));
    },
  };
}
