// Makes esbuild wrap modules in functions, which their importers call at the right moment.
// That gives the order of the source whatever the chunks are, for about 5% more code.
import path from "node:path";
import type { Metafile, Plugin } from "esbuild";
import { quote, special } from "../../formats/convert/code.ts";
import type { Bundler } from "../../formats/link/bundler.ts";
import { inlineEntryOf } from "../page/entries.ts";

/** The entry point that exists only for this. */
export const DEFERRER = "bivy-deferred";

/**
 * The inputs to start from, so that as much as possible is wrapped. esbuild wraps all that a wrapped module
 * leads to, but refuses to start at one that is `waiting` for a top-level await.
 */
export function deferrable({ inputs }: Metafile, entries: string[], waiting: Set<string>): string[] {
  const imported = [...waiting].flatMap((input) => inputs[input]!.imports).filter((each) => !each.with);
  const all = new Set([...entries, ...imported.map((each) => each.path)]);
  return [...all].filter((input) => inputs[input] && inputs[input].format !== "cjs" && !waiting.has(input));
}

/** A module is wrapped if it is required anywhere, even by code that is then dropped and so moves nothing between chunks. */
export function deferring(bundler: Bundler, inputs: string[]): Plugin {
  const modules: Record<string, string> = {
    [DEFERRER]: `import "${DEFERRER}:dropped";`,
    [`${DEFERRER}:dropped`]: `require("${DEFERRER}:all");`,
    [`${DEFERRER}:all`]: inputs.map((input) => `import ${specifierOf(input)};`).join("\n"),
  };
  return {
    name: "deferring",
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${DEFERRER}`) }, ({ path: name }) => {
        if (name in modules) return { path: name, namespace: DEFERRER, sideEffects: false };
        const input = name.slice(`${DEFERRER}:input:`.length);
        return bundler.generated.get(input) ?? { path: path.resolve(bundler.output.folder, input) };
      });
      build.onLoad({ filter: /./, namespace: DEFERRER }, ({ path: name }) => ({ contents: modules[name]! }));
    },
  };
}

function specifierOf(input: string): string {
  const inline = inlineEntryOf(input);
  return inline ? special("page", inline) : quote(`${DEFERRER}:input:${input}`);
}
