// Finds what type-checks, but cannot run with no build.
import { readStripped, unbuiltFaults } from "../advice/unbuilt.ts";
import { Problem } from "../base/problem.ts";
import { lineAt } from "../base/text.ts";
import { readPages } from "../project/pages.ts";
import { loadProject } from "../project/project.ts";
import { type Scan, scanPage } from "../project/scan.ts";
import type { CheckError } from "./report.ts";

export function scansOf(folder: string): Scan[] {
  try {
    const project = loadProject(folder);
    return readPages(project).map((page) => scanPage(page, () => undefined));
  } catch (error) {
    if (error instanceof Problem) return []; // A project with no page has types all the same.
    throw error;
  }
}

/** Only modules that a page reaches count, as a project may also hold code for a server. */
export function unbuiltFindings(folder: string): CheckError[] {
  return scansOf(folder)
    .flatMap((scan) => unbuiltFaults(scan, readStripped))
    .filter(({ rule }) => rule !== "absent-name") // TypeScript reports those.
    .map(({ source: { file, code }, offset, what, remedy }) => ({
      file,
      line: lineAt(code, offset),
      message: `${what("").replace(/,? at (?=[.:])/, "")} ${remedy}`,
    }));
}
