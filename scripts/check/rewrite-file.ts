import type { Checker } from "typescript/async";
import { applyEdits, lineAt } from "../base/text.ts";
import { checkBraces } from "./braces.ts";
import type { Rewrite } from "./chunk-writer.ts";
import { checkEntities } from "./entities.ts";
import { findTemplates } from "./find-templates.ts";
import { parseTemplate } from "./parse-template.ts";
import { recognizeHtm } from "./recognize-htm.ts";
import type { CheckError } from "./report.ts";
import type { Child, Complain } from "./template.ts";
import { writeCalls } from "./write-calls.ts";

export interface Rewritten {
  /** The faults in its markup. */
  findings: CheckError[];
  /** The file with its Preact templates as calls, if it has any. */
  typed?: string;
  /** The column in the user's file for an offset in `typed`. Lines are the same in both. */
  columnOf(offset: number): number;
}

export async function rewriteFile(checker: Checker, file: string, source: string): Promise<Rewritten> {
  const findings: CheckError[] = [];
  const columnAt = (at: number): number => at - source.slice(0, at).lastIndexOf("\n");
  const complain: Complain = (at, what, remedy) =>
    findings.push({ file, line: lineAt(source, at), column: columnAt(at), message: `${what} ${remedy}` });

  const rewrites: Rewrite[] = [];
  const { templates, names } = findTemplates(file, source);
  const renderers = await Promise.all(templates.map(({ tagAt }) => recognizeHtm(checker, file, tagAt)));
  for (const [index, template] of templates.entries()) {
    if (!renderers[index]) continue;
    const roots = parseTemplate(template, complain);
    checkEntities(roots, complain);
    checkBraces(roots, source, names, complain);
    if (renderers[index] !== "preact") continue;
    checkNames(roots, complain);
    rewrites.push(...writeCalls(source, template, roots));
  }
  rewrites.sort((a, b) => a.start - b.start);
  const typed = rewrites.length > 0 ? applyEdits(source, rewrites) : undefined;
  return { findings, typed, columnOf: (offset) => columnAt(originOf(offset, rewrites)) };
}

function originOf(offset: number, rewrites: Rewrite[]): number {
  let at = offset;
  for (const { start, end, text, pieces } of rewrites) {
    if (at < start) break;
    if (at < start + text.length) return pieces.findLast(({ from }) => start + from <= at)?.at ?? start;
    at += end - start - text.length;
  }
  return at;
}

/** Two habits from JSX that htm takes for the names of elements. */
function checkNames(children: Child[], complain: Complain): void {
  for (const tag of children.filter((child) => child.kind === "tag")) {
    if (tag.name === "" && tag.isClosed) {
      const remedy = "Leave it out, as a template may have several roots, or write <${Fragment}>.";
      complain(tag.at, 'htm has no <>: Preact would show "[object Object]".', remedy);
    } else if (typeof tag.name === "string" && /^[A-Z]/.test(tag.name)) {
      complain(
        tag.at,
        `<${tag.name}> makes an element of that name.`,
        `For a component, write <\${${tag.name}}>.`,
      );
    }
    checkNames(tag.children, complain);
  }
}
