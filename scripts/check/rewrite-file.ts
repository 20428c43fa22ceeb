import MagicString from "magic-string";
import type { Checker } from "typescript/async";
import { lineAt } from "../project/text.ts";
import { checkEntities } from "./entities.ts";
import { findTemplates } from "./find-templates.ts";
import { parseTemplate } from "./parse-template.ts";
import { recognizeHtm } from "./recognize-htm.ts";
import type { Finding } from "./report.ts";
import type { Child, Complain } from "./template.ts";
import { writeCalls } from "./write-calls.ts";

/** Finds the faults in a file's markup. `typed` is the file with its Preact templates as calls, if it has any. */
export async function rewriteFile(
  checker: Checker,
  file: string,
  source: string,
): Promise<{ findings: Finding[]; typed?: string }> {
  const findings: Finding[] = [];
  const complain: Complain = (at, what, remedy) =>
    findings.push({ file, line: lineAt(source, at), message: `${what} ${remedy}` });

  const typed = new MagicString(source);
  const templates = findTemplates(file, source);
  const renderers = await Promise.all(templates.map(({ tagAt }) => recognizeHtm(checker, file, tagAt)));
  for (const [index, template] of templates.entries()) {
    if (!renderers[index]) continue;
    const roots = parseTemplate(template, complain);
    checkEntities(roots, complain);
    if (renderers[index] !== "preact") continue;
    checkNames(roots, complain);
    const calls = writeCalls(source, template, roots);
    template.chunks.forEach(({ start, end }, chunk) => typed.update(start, end, calls[chunk]!));
  }
  return { findings, typed: typed.hasChanged() ? typed.toString() : undefined };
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
