// Findings as text. Many of one kind become one message, which still lists every place.
import path from "node:path";
import { relative } from "../base/paths.ts";
import { lineAt } from "../base/text.ts";
import type { Finding } from "./finding.ts";

/** Up to this many of one kind are each shown in full. */
const FEW = 5;
/** By rule. CDN findings are always grouped. The others here each have a message of their own, so they never are. */
const LIMITS: Record<string, number> = { cdn: 1, syntax: Infinity, encoding: Infinity, config: Infinity };

export interface LocatedFinding {
  finding: Finding;
  /** The path from the project's root. */
  name: string;
  line: number;
  text: string;
}

/** Pages share modules, so the same finding may come twice. It is given once. */
export function locateAll(findings: Finding[], root: string): LocatedFinding[] {
  const located = findings.map((finding): LocatedFinding => {
    const [name, line] = [relative(root, finding.source.file), lineAt(finding.source.code, finding.offset)];
    return { finding, name, line, text: `${finding.what(`${name}:${line}`)}\n${finding.remedy}` };
  });
  return [...new Map(located.map((each) => [each.text, each])).values()];
}

export function messagesOf(findings: Finding[], root: string): string[] {
  const groups = new Map<string, LocatedFinding[]>();
  for (const each of locateAll(findings, root)) {
    const key = `${each.finding.rule} ${Boolean(each.finding.fix)}`;
    if (groups.get(key)?.push(each) === undefined) groups.set(key, [each]);
  }
  return [...groups.values()].flatMap((group) => {
    const [{ finding, text }, ...more] = group as [LocatedFinding, ...LocatedFinding[]];
    const offer = (what: string): string => (finding.fix ? `\nOr let bivy migrate rewrite ${what}.` : "");
    if (group.length <= (LIMITS[finding.rule] ?? FEW)) return group.map((each) => each.text + offer("it"));
    return `${text}\nThere ${more.length > 1 ? "are" : "is"} ${more.length} more like it:\n${byFolder(more)}${offer("them all")}`;
  });
}

export const errorsIn = (findings: Finding[], root: string): string[] =>
  messagesOf(
    findings.filter(({ isError }) => isError),
    root,
  );

export const warningsIn = (findings: Finding[], root: string): string[] =>
  messagesOf(
    findings.filter(({ isError }) => !isError),
    root,
  );

/** A line for each folder: "  src/model/  a.ts:1,2  b.ts:7". */
function byFolder(located: LocatedFinding[]): string {
  const folders = new Map<string, Map<string, Set<number>>>();
  for (const { name, line } of located.toSorted((a, b) => a.name.localeCompare(b.name) || a.line - b.line)) {
    const { dir, base } = path.posix.parse(name);
    const files = folders.get(dir) ?? folders.set(dir, new Map()).get(dir)!;
    files.set(base, (files.get(base) ?? new Set<number>()).add(line));
  }
  const listOf = (files: Map<string, Set<number>>): string =>
    [...files].map(([base, lines]) => `${base}:${[...lines]}`).join("  ");
  return [...folders].map(([dir, files]) => `  ${dir || "."}/  ${listOf(files)}`).join("\n");
}
