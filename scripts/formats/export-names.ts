// What can be learnt about a script's exports from its text, and from the text of its importers.
import { literally } from "../project/text.ts";
import type { Context } from "./context.ts";

export interface Importer {
  file: string;
  code: string;
}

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
  const name = literally(namespace);
  const accessed = code.matchAll(
    new RegExp(`(?<![\\w$./"'])${name}\\s*(?:\\??\\.\\s*|\\[["'])([\\w$]+)`, "g"),
  );
  const patterns = code.matchAll(new RegExp(`\\{([^{}]*)\\}\\s*=\\s*${name}(?![\\w$.])`, "g"));
  const destructured = [...patterns].flatMap(([, list]) => [...list!.matchAll(/(?:^|,)\s*([\w$]+)/g)]);
  return [...accessed, ...destructured].map((match) => match[1]!);
}

/** The names that others may take from a script through an importer's `export *` or `export * as`. */
export function namesPassedOn(
  context: Context,
  file: string,
  importer: Importer,
  askedOfAny: Set<string>,
): string[] {
  const wordsOf = (source: string): Set<string> =>
    context.once(`words ${source}`, () => new Set(context.inputs.text(source).match(/[\w$]+/g)));
  const modules = context.scans.flatMap((scan) => [...scan.modules.values()]);
  const holders = [...importer.code.matchAll(/\bexport\s*\*\s*as\s+([\w$]+)/g)].map(([, name]) => name!);
  const wanted = [
    ...askedOfAny,
    ...assignedNames(context.inputs.text(file)),
    ...modules.flatMap(({ references }) => references.flatMap(({ names }) => names)),
    ...modules.flatMap(({ code }) => holders.flatMap((holder) => membersOf(holder, code))),
  ];
  // A name that two `export *` offer is offered by neither, so one that another may have is left to that.
  const stars = [...importer.code.matchAll(/\bexport\s*\*\s*from\s*["']([^"']+)/g)].map(([, specifier]) =>
    context.resolver.fileOf(specifier!, importer.file),
  );
  const rivals = stars.includes(file) ? stars.filter((source) => source && source !== file) : [];
  return wanted.filter(
    (name) => wordsOf(file).has(name) && rivals.every((rival) => !wordsOf(rival!).has(name)),
  );
}
