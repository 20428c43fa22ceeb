// What can be learnt about a script's exports from its code.
import type { Inspecting } from "../inspector.ts";

/** The names that Node itself would find, through any `module.exports = require(…)`. */
export async function lexedExports(
  tools: Inspecting,
  file: string,
  seen = new Set([file]),
): Promise<string[]> {
  const { init, parse } = await import("cjs-module-lexer");
  await init();
  const { exports, reexports } = tools.inputs.derive("lexed", file, ({ code }) => {
    try {
      return parse(code);
    } catch {
      // The lexer gives up on ES modules and some minified code. Importers' own names still count.
      return { exports: [], reexports: [] };
    }
  });
  const names = exports.filter((name) => name !== "__esModule" && !/\p{Surrogate}/u.test(name));
  for (const specifier of reexports) {
    const next = tools.resolver.fileOf(specifier, file);
    if (next && !seen.has(next)) names.push(...(await lexedExports(tools, next, seen.add(next))));
  }
  return names;
}
