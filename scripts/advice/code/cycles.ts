// Import cycles that a bundler gets right, and a browser or the loader does not.
import { importedBy } from "../../js/links.ts";
import { mayRunAtLoad } from "../../js/load-time.ts";
import type { Reference } from "../../js/references.ts";
import type { Module, Scan } from "../../project/module.ts";
import { filesNamedByUrl } from "../../project/reachable-modules.ts";
import type { Finding } from "../finding.ts";
import { statementOf } from "../imports/statements.ts";
import { droppedImports } from "../imports/types.ts";

interface Step {
  module: Module;
  reference: Reference;
}

export function* checkCycles(scan: Scan): Generator<Finding> {
  const starters = [...scan.modules.values()].filter(({ code }) => code.includes("startWorker"));
  for (const entry of new Set(starters.flatMap(filesNamedByUrl)))
    for (const { closing } of backEdges(scan, [entry])) yield* checkWorkerCycle(scan, closing);

  for (const { closing, cycle } of backEdges(scan, [...scan.entries, ...scan.modules.keys()])) {
    const early = closing.module.record.language.startsWith("ts") && usedAtLoad(closing);
    for (const { module, reference } of early ? cycle() : []) {
      const dropped = [...droppedImports(module)].find(
        (each) => each.reference === reference && each.isWhole,
      );
      if (!dropped) continue;
      const what = (at: string): string =>
        `${dropped.what(at)} That makes a cycle, in which ${early} is used before it is set.`;
      yield { ...dropped, what };
    }
  }
}

/** The imports that lead back to a module which has yet to run, in the order in which a browser meets them. */
function* backEdges({ modules }: Scan, entries: string[]): Generator<{ closing: Step; cycle(): Step[] }> {
  const trail: (Step & { key: string; rest: Iterator<[Reference, string]> })[] = [];
  /** For each module that was met, its place on the path, or -1 once it has run. */
  const depths = new Map<string, number>();
  const enter = (key: string): void => {
    const module = modules.get(key);
    if (!module || depths.has(key)) return;
    depths.set(key, trail.length);
    trail.push({ key, module, reference: module.references[0]!, rest: module.targets.entries() });
  };
  for (const entry of entries) {
    enter(entry);
    for (let top; (top = trail.at(-1));) {
      const next = top.rest.next();
      if (next.done) {
        depths.set(trail.pop()!.key, -1);
        continue;
      }
      top.reference = next.value[0];
      const depth = depths.get(next.value[1]) ?? -1;
      if (depth >= 0) yield { closing: top, cycle: () => trail.slice(depth) };
      else enter(next.value[1]);
    }
  }
}

/** On a static server, a worker's module that closes a cycle gets copies of the other's exports, and late. */
function* checkWorkerCycle({ modules }: Scan, step: Step): Generator<Finding> {
  const { module, reference } = step;
  const { record } = modules.get(module.targets.get(reference)!)!;
  const variable = reference.names.find((name) => {
    const local = record.exports.find((each) => each.name === name)?.local;
    const declaration = record.syntax.topLevel.get(local!)?.declarations[0]!.parent?.parent;
    return declaration?.type === "VariableDeclaration" && declaration.kind !== "const";
  });
  const early = usedAtLoad(step);
  if (!early && !variable) return;
  const consequence = early
    ? `${early} is undefined while this module runs`
    : `${variable} may keep an old value`;
  yield {
    rule: "worker-cycle",
    source: module,
    offset: reference.start,
    what: (at) =>
      `"${reference.specifier}", imported by ${at}, closes a cycle in a worker, so on a static server ${consequence}.`,
    remedy: "Move what both modules need into a third.",
  };
}

/** A name from an import statement that is read as its module loads. */
function usedAtLoad({ module, reference }: Step): string | undefined {
  const statement = statementOf(module, reference);
  return (statement ? importedBy(statement) : [])
    .map(({ local }) => module.record.syntax.topLevel.get(local)!)
    .find(({ uses }) => uses.some((use) => use.parent?.type !== "ExportSpecifier" && mayRunAtLoad(use)))
    ?.name;
}
