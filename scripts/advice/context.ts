// What the checks of one page share, and their findings about paths.
import path from "node:path";
import { caseRemedy, type CorrectCase, withDiskCase } from "../base/letter-case.ts";
import { isJsx, relative, type WebRoot } from "../base/paths.ts";
import { resolveLikeBundler } from "../project/bundler-paths.ts";
import type { Scan } from "../project/module.ts";
import type { Project } from "../project/project.ts";
import type { Finding, SourceText } from "./finding.ts";
import type { Alias } from "./imports/aliases.ts";

export interface ReviewContext {
  project: Project;
  scan: Scan;
  web: WebRoot;
  /** Those of a bundler's configuration, which only `bivy migrate` reads. */
  aliases: Alias[];
  correctCase: CorrectCase;
  /** The stylesheets met so far. */
  sheets: Set<string>;
  /** The workspaces and linked packages that the page imports by name. */
  linked: { name: string; folder: string }[];
}

/** How to write a URL that leads to no `file`, if it is near one that does. */
export function remedyForMissing(
  written: string,
  file: string,
  meant = resolveLikeBundler(file),
): string | undefined {
  if (!meant) return;
  if (meant.toLowerCase() === file.toLowerCase()) return caseRemedy(written, meant);
  if (isJsx(file)) return `The file is now named ${path.basename(meant)}. Write that.`;
  return `Browsers need the file's full name: ${relative(path.dirname(file), meant)}`;
}

export function* checkLetterCase(
  { correctCase }: ReviewContext,
  source: SourceText,
  written: string,
  file: string,
  offset: number,
): Generator<Finding> {
  const onDisk = correctCase(file);
  if (!onDisk) return;
  const [text, start] = [withDiskCase(written, onDisk), source.code.indexOf(written, offset)];
  yield {
    rule: "letter-case",
    source,
    offset,
    what: (at) => `"${written}", named by ${at}, differs from the file's name in letter case.`,
    remedy: caseRemedy(written, onDisk),
    fix: text !== written && start >= 0 ? () => [{ start, end: start + written.length, text }] : undefined,
  };
}
