// What can be learnt about a script's exports from its code.
import { escapeRegExp } from "../../base/text.ts";
import { ModuleRecord } from "../../js/record.ts";
import type { Inspecting } from "./inspector.ts";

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

/** The members of the object that a script assigns the most members to: `lodash.sum = sum` gives "sum". */
export function assignedNames({ syntax }: ModuleRecord): string[] {
  const members = new Map<string, Set<string>>();
  for (const { left } of syntax.nodesOf("AssignmentExpression")) {
    if (left.type !== "MemberExpression" || left.computed || left.object.type !== "Identifier") continue;
    const [object, name] = [left.object.name, left.property.name];
    if (name !== "prototype") members.set(object, (members.get(object) ?? new Set<string>()).add(name));
  }
  return [...([...members.values()].sort((a, b) => b.size - a.size)[0] ?? [])];
}
/** What code takes from a namespace: `ns.a`, `ns["b"]`, `const { c } = ns`. */
export function membersOf(namespace: string, code: string): string[] {
  const name = escapeRegExp(namespace);
  const accessed = code.matchAll(
    new RegExp(`(?<![\\w$./"'])${name}\\s*(?:\\??\\.\\s*|\\[["'])([\\w$]+)`, "g"),
  );
  // Looking back from the name is much quicker than trying each brace.
  const patterns = code.matchAll(new RegExp(`${name}(?![\\w$.])(?<=\\{([^{}]*)\\}\\s*=\\s*${name})`, "g"));
  const destructured = [...patterns].flatMap(([, list]) => [...list!.matchAll(/(?:^|,)\s*([\w$]+)/g)]);
  return [...accessed, ...destructured].map((match) => match[1]!);
}

/** Whether code uses a namespace as a value, so that its members may be read elsewhere, or by computed names. */
export function namespaceEscapes(namespace: string, code: string): boolean {
  const uses = code.matchAll(
    new RegExp(`${escapeRegExp(namespace)}(?![\\w$'"/-]|\\s*(?:\\??\\.|\\[["']|:|from\\b))`, "g"),
  );
  return [...uses].some(({ index }) => {
    const before = code.slice(Math.max(0, index - 200), index);
    const isValue =
      /(?:[=(,:[{?&|>]|\.\.\.|\b(?:default|return|in|yield|await))\s*$/.test(before) &&
      !/[\w$]$/.test(before);
    // `const { a } = ns` names its members, and prose in a comment uses nothing.
    return isValue && !/\{[^.{}]*\}\s*=\s*$|(?:^|\n)\s*(?:\*|\/\/).*$/.test(before);
  });
}
