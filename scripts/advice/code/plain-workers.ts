// On a static server, a worker that the browser starts by itself has neither the loader nor the import map.
import { isBare, needsStripping } from "../../base/paths.ts";
import { dottedName, lastName, type NodeOf } from "../../js/nodes.ts";
import { isImport } from "../../js/references.ts";
import { mappedTarget } from "../../pages/own-map.ts";
import type { Module, Scan } from "../../project/module.ts";
import { reachableFrom } from "../../project/reachable-modules.ts";
import type { Finding } from "../finding.ts";

export function* checkWorkers(scan: Scan, module: Module): Generator<Finding> {
  for (const [{ kind, specifier, whole }, files] of module.lazyTargets) {
    if (kind === "dynamic" || !needsLoaderOrMap(scan, files)) continue;
    const call = module.record.syntax
      .nodesOf("NewExpression", "CallExpression")
      .find((each) => each.arguments[0]?.start === whole.start);
    const starter = call && starterOf(call);
    if (!starter) continue;
    const isWorker = starter === "new Worker";
    yield {
      rule: "plain-worker",
      source: module,
      offset: whole.start,
      what: (at) =>
        `"${specifier}", started by ${starter} at ${at}, needs TypeScript or the import map, and so cannot run on a static server.`,
      remedy: isWorker
        ? 'Write startWorker in its place, which "bivy/worker" exports: docs/recipes.md#a-worker'
        : "Keep it to .js files that import each other by path, or deploy the build.",
      fix: isWorker
        ? (fixer) => [
            { start: call.start, end: call.callee.end, text: fixer.importName("startWorker", "bivy/worker") },
          ]
        : undefined,
    };
  }
}

function starterOf({ type, callee }: NodeOf<"NewExpression" | "CallExpression">): string | undefined {
  if (type === "NewExpression")
    return /^(Shared)?Worker$/.test(lastName(callee)) ? `new ${lastName(callee)}` : undefined;
  return /(serviceWorker\.register|\w*[wW]orklet\.addModule)$/.exec(dottedName(callee))?.[0];
}

function needsLoaderOrMap(scan: Scan, files: string[]): boolean {
  return [...reachableFrom(scan, files)].some(({ file, references }) => {
    const imports = references.filter(isImport);
    return (
      needsStripping(file) ||
      imports.some(({ specifier }) => isBare(specifier) || mappedTarget(scan, specifier, file))
    );
  });
}
