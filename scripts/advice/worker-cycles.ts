// On a static server, a worker's module that closes an import cycle gets copies of the other's exports, and late.
import { type Node, parseSync, visitorKeys } from "oxc-parser";
import { escapeRegExp } from "../base/text.ts";
import { languageOf } from "../js/parse.ts";
import type { Reference } from "../js/references.ts";
import type { Module, Scan } from "../project/module.ts";
import { filesNamedByUrl } from "../project/module-parts.ts";
import type { Finding } from "./finding.ts";

/** The imports in the page's workers that lead back to a module which has yet to run. */
export function importsClosingCycles({ modules }: Scan): Set<Reference> {
  const closing = new Set<Reference>();
  const visit = (file: string, waiting: string[], seen: Set<string>): void => {
    seen.add(file);
    for (const [reference, target] of modules.get(file)?.targets ?? []) {
      if (target === file || waiting.includes(target)) closing.add(reference);
      else if (!seen.has(target)) visit(target, [...waiting, file], seen);
    }
  };
  const starters = [...modules.values()].filter(({ code }) => code.includes("startWorker"));
  for (const file of starters.flatMap(filesNamedByUrl)) visit(file, [], new Set());
  return closing;
}

export function* faultsOfCycles(
  { modules }: Scan,
  key: string,
  module: Module,
  closing: Set<Reference>,
): Generator<Finding> {
  for (const [reference, target] of module.targets) {
    if (!closing.has(reference)) continue;
    const isVariable = (name: string): boolean =>
      new RegExp(`\\bexport\\s+(let|var)\\s+${escapeRegExp(name)}\\b`).test(modules.get(target)!.code);
    const variable = reference.names.find(isVariable);
    const early = usedAtOnce(key, module.code, reference);
    if (!early && !variable) continue;
    const harm = early ? `${early} is undefined while this module runs` : `${variable} may keep an old value`;
    yield {
      offset: reference.start,
      what: (at) =>
        `"${reference.specifier}", imported by ${at}, closes a cycle in a worker, so on a static server ${harm}.`,
      remedy: "Move what both modules need into a third.",
    };
  }
}

/** A name from an import statement that is used outside any function. */
function usedAtOnce(key: string, code: string, { whole }: Reference): string | undefined {
  const { body } = parseSync(`module.${languageOf(key)}`, code).program;
  const statement = body.find(({ start }) => start === whole.start);
  const names =
    statement?.type === "ImportDeclaration" ? statement.specifiers.map(({ local }) => local.name) : [];
  const nodes: Node[] = body.filter((node) => node !== statement);
  for (const node of nodes) {
    if (node.type === "Identifier" && names.includes(node.name)) return node.name;
    if (/Function|^(ExportSpecifier|TS(Type|Interface))/.test(node.type)) continue;
    const members = node as unknown as Record<string, Node | Node[] | boolean | null>;
    const keys = visitorKeys[node.type]!.filter((each) => members.computed || !/^(key|property)$/.test(each));
    nodes.push(...(keys.flatMap((each) => members[each]).filter(Boolean) as Node[]));
  }
}
