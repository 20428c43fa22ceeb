// On a static server, a worker that the browser starts by itself has neither the loader nor the import map.
import { isBare, needsStripping } from "../base/paths.ts";
import { mappedTarget } from "../pages/own-map.ts";
import type { Module, Scan } from "../project/module.ts";
import { reachableFrom } from "../project/module-parts.ts";
import type { Finding } from "./finding.ts";

const STARTS = /\b(new (?:Shared)?Worker|serviceWorker\.register|\w*[wW]orklet\.addModule)\(\s*$/;

export function* plainWorkers(scan: Scan, { code, laterTargets }: Module): Generator<Finding> {
  for (const [{ specifier, whole }, files] of laterTargets) {
    const starter = STARTS.exec(code.slice(Math.max(0, whole.start - 100), whole.start))?.[1];
    if (!starter || !needsHelp(scan, files)) continue;
    yield {
      offset: whole.start,
      what: (at) =>
        `"${specifier}", started by ${starter} at ${at}, needs TypeScript or the import map, and so cannot run on a static server.`,
      remedy:
        starter === "new Worker"
          ? 'Write startWorker in its place, which "bivy/worker" exports: docs/recipes.md#a-worker'
          : "Keep it to .js files that import each other by path, or deploy the build.",
    };
  }
}

function needsHelp(scan: Scan, files: string[]): boolean {
  return [...reachableFrom(scan, files)].some(({ file, references }) => {
    const imports = references.filter(({ kind }) => kind === "static" || kind === "dynamic");
    return (
      needsStripping(file) ||
      imports.some(({ specifier }) => isBare(specifier) || mappedTarget(scan, specifier, file))
    );
  });
}
