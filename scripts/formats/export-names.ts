// What can be learnt about a script's exports from its text, and from the text of its importers.
import type { Context } from "./context.ts";

/** The names that Node itself would find, through any `module.exports = require(…)`. */
export async function lexNames(context: Context, file: string, seen = new Set([file])): Promise<string[]> {
  const { init, parse } = await import("cjs-module-lexer");
  await init();
  let found;
  try {
    found = parse(context.inputs.text(file));
  } catch {
    return []; // The lexer gives up on ES modules and some minified code. Importers' own names still count.
  }
  const names = found.exports.filter((name) => name !== "__esModule" && !/\p{Surrogate}/u.test(name));
  for (const specifier of found.reexports) {
    const next = context.resolver.fileOf(specifier, file);
    if (next && !seen.has(next)) names.push(...(await lexNames(context, next, seen.add(next))));
  }
  return names;
}

/** The members of the object that a script assigns the most members to: `lodash.sum = sum` gives "sum". */
export function assignedNames(code: string): string[] {
  const members = new Map<string, Set<string>>();
  for (const [, object, name] of code.matchAll(
    /(?<![\w$.])(?!this\b)([\w$]+)\.(?!prototype\b)([a-zA-Z_$][\w$]*)\s*=(?!=)/g,
  )) {
    members.set(object!, (members.get(object!) ?? new Set<string>()).add(name!));
  }
  return [...([...members.values()].sort((a, b) => b.size - a.size)[0] ?? [])];
}

/** What code takes from a namespace: `ns.a`, `ns["b"]`, `const { c } = ns`. */
export function membersOf(namespace: string, code: string): string[] {
  const name = namespace.replaceAll("$", "\\$");
  const accessed = code.matchAll(new RegExp(`(?<![\\w$./"'])${name}(?:\\??\\.|\\[["'])([\\w$]+)`, "g"));
  const patterns = code.matchAll(new RegExp(`\\{([^{}]*)\\}\\s*=\\s*${name}(?![\\w$.])`, "g"));
  const destructured = [...patterns].flatMap(([, list]) => [...list!.matchAll(/(?:^|,)\s*([\w$]+)/g)]);
  return [...accessed, ...destructured].map((match) => match[1]!);
}
