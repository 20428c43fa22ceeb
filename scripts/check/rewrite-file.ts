// The one rewriting behind both `typecheck` and the language server.
import type { Outline, TaggedTemplate } from "./find-templates.ts";
import { checkBraces } from "./markup/braces.ts";
import { checkEntities } from "./markup/entities.ts";
import { checkJoinedWords } from "./markup/joined-words.ts";
import { checkNames } from "./markup/names.ts";
import { parseTemplate } from "./markup/parse-template.ts";
import type { Child, Reporter } from "./markup/template.ts";
import type { Renderer } from "./recognize-htm.ts";
import type { MappedCode } from "./tsx/mapped-code.ts";
import { writeTsx } from "./tsx/write-file.ts";

export interface RewrittenFile {
  /** The faults in its markup. */
  faults: { at: number; message: string }[];
  /** What may be meant as it is written. */
  warnings: RewrittenFile["faults"];
  /** Its Preact templates, each with its roots. */
  trees: Map<TaggedTemplate, Child[]>;
  /** The file with those as JSX, if it has any. */
  tsx?: MappedCode;
}

/** `renderers` has an entry for each of the outline's templates. */
export function rewriteFile(
  file: string,
  outline: Outline,
  renderers: (Renderer | undefined)[],
): RewrittenFile {
  const { source, names, templates } = outline;
  const faults: RewrittenFile["faults"] = [];
  const complain: Reporter = (at, what, remedy) => faults.push({ at, message: `${what} ${remedy}` });
  const warnings: RewrittenFile["faults"] = [];
  const warn: Reporter = (at, what, remedy) => warnings.push({ at, message: `${what} ${remedy}` });

  const trees: RewrittenFile["trees"] = new Map();
  for (const [index, template] of templates.entries()) {
    if (!renderers[index]) continue;
    const roots = parseTemplate(template, complain);
    checkEntities(roots, complain);
    checkBraces(roots, source, names, complain);
    checkJoinedWords(roots, template, source, warn);
    if (renderers[index] !== "preact") continue;
    checkNames(roots, complain);
    trees.set(template, roots);
  }
  return { faults, warnings, trees, tsx: trees.size > 0 ? writeTsx(file, outline, trees) : undefined };
}
