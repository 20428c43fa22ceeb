// Finds what type-checks, but cannot run with no build.
import { memoizeByFile } from "../base/memoize.ts";
import { isTypeScript } from "../base/paths.ts";
import { Problem } from "../base/problem.ts";
import { readPages } from "../project/pages.ts";
import { loadProject } from "../project/project.ts";
import { type Scan, scanPage } from "../project/scan.ts";
import { jsxOptionsOf } from "../project/tsconfig.ts";
import { tryPlanStrip } from "../strip/strip.ts";
import { unbuiltFaults } from "../strip/unbuilt-faults.ts";
import type { CheckError } from "./report.ts";

const read = memoizeByFile((key, source) => tryPlanStrip(source, isTypeScript(key), jsxOptionsOf(key)));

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
    .flatMap((scan) => unbuiltFaults(scan, read))
    .filter(({ isOfAbsentName }) => !isOfAbsentName)
    .map(({ file, line, message, remedy = "" }) => ({ file, line, message: `${message}. ${remedy}`.trim() }));
}
