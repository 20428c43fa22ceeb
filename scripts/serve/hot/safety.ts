// What stands in the way of running a statement again. Each reason completes a sentence that starts with "file:line".
import { reachable } from "../../base/graph.ts";
import { fingerprint } from "../../js/fingerprint.ts";
import { runsAtOnce } from "../../js/load-time.ts";
import { dottedName, type Node } from "../../js/nodes.ts";
import { effectsWithoutCleanup, hasStaticData } from "./analysis/components.ts";
import { isWithin, type Statement, withLocals, writeThrough } from "./analysis/statements.ts";
import { globalFillsIn } from "./caches.ts";
import type { ModuleGraph } from "./graph.ts";
import { dependsOn } from "./load-order.ts";
import type { Propagation } from "./propagation.ts";
import { lastingEffectsOf, loadEffectsOf } from "./side-effects.ts";

export interface Save {
  before: ModuleGraph;
  after: ModuleGraph;
  files: string[];
  /** Modules that a save has left without an importer. */
  unused: Set<string>;
  /** Modules whose last text did not run. */
  failed: Set<string>;
}

/** Side effects that have run can be neither undone nor reordered. */
export function hasSameEffects({ before, after, failed }: Save, file: string): boolean {
  const [old, next] = [before.modules.get(file)!.topLevel, after.modules.get(file)!.topLevel];
  const effects = (graph: ModuleGraph, statements: Statement[]): string =>
    statements.flatMap((each) => (loadEffectsOf(graph, each).hasSideEffect ? each.key : [])).join();
  const removed = old.statements.filter(({ key }) => !next.byKey.has(key));
  const hasCalledPackage =
    !failed.has(file) && removed.some((each) => loadEffectsOf(before, each).opaque.size > 0);
  return !hasCalledPackage && effects(before, old.statements) === effects(after, next.statements);
}

/** A class of which only the methods use what has changed. Its instances get that, and stay instances of it. */
export const isKeptClass = (statement: Statement, graph: ModuleGraph, reach: Propagation): boolean =>
  statement.kind === "class" &&
  !graph.isClassComponent(statement) &&
  !reach.edited.has(statement) &&
  statement.augmentations.length === 0 &&
  !hasStaticData(statement) &&
  !reach.changesIn(statement).some(({ use }) => runsAtOnce(use.node));

export function reasonAgainstRerun(statement: Statement, save: Save, reach: Propagation): string | undefined {
  const reason = reasonAtLoad(statement, save, reach);
  if (reason || !reach.changed.has(statement)) return reason;

  const { after, unused } = save;
  const { file, kind, names } = statement;
  const isComponent = after.isComponent(statement);
  if (!isComponent && after.importersOf(file).length === 0 && !unused.has(file)) {
    const exports = [...after.modules.get(file)!.topLevel.exports.values()];
    if (exports.some(({ from, name }) => !from && names.includes(name)))
      return "exports something other than a component, and it is not known to whom";
  }
  const old = reach.previous(statement);
  if (!old) return;
  if (globalFillsIn(old).length > 0 && reach.hasChangedIn(statement, globalFillsIn))
    return "keeps a result in a global, and the change reaches it";
  if (kind !== "class" || isComponent)
    return leavesStaleEffects(old, statement, save, reach)
      ? "has an effect with no cleanup, and the change reaches it"
      : undefined;
  const isOnlyMadeAtLoad = reach.usesOf(statement).every(({ use }) => runsAtOnce(use.node));
  if (!isOnlyMadeAtLoad && !isKeptClass(statement, after, reach))
    return "is a class of which the page may hold instances";
}

function reasonAtLoad(
  statement: Statement,
  { before, after, failed }: Save,
  reach: Propagation,
): string | undefined {
  const { file, node } = statement;
  const old = reach.previous(statement);
  const [now, then] = [loadEffectsOf(after, statement), old && loadEffectsOf(before, old)];
  // Watching the new calls of packages tells nothing of one that is gone.
  const hasDroppedCall = !failed.has(file) && [...(then?.opaque ?? [])].some((name) => !now.opaque.has(name));
  if (now.hasSideEffect || then?.hasSideEffect || hasDroppedCall)
    return "runs once as the page starts, and the change reaches it";
  for (const read of now.reads) {
    if (read.file !== file && dependsOn(after, read.file, file))
      return "needs a value from an import cycle as it loads";
    const isAugmentedLater =
      read.file === file && read.augmentations.some((each) => each.node.start > node.start);
    if (!reach.changed.has(read) && (isAugmentedLater || isWritten(after, read)))
      return `reads "${read.names[0]}" as it loads, which may have changed since`;
  }
}

/** Whether the old version of a component or a hook has done something that the new one would double, or not do. */
function leavesStaleEffects(
  old: Statement,
  statement: Statement,
  { before, after }: Save,
  reach: Propagation,
): boolean {
  if (statement.kind === "class" || reach.reset.has(statement)) {
    const hasLastingEffect = (each: Statement): boolean =>
      (each === old || each.kind === "function") && lastingEffectsOf(before, each).length > 0;
    if ([...reachable([old], (each) => before.calleesOf(each))].some(hasLastingEffect)) return true;
  } else if (reach.hasChangedIn(statement, (each, graph) => withLocals(each, lastingEffectsOf(graph, each))))
    return true;
  const written = new Set(placesWrittenBy(statement, after));
  return placesWrittenBy(old, before).some((place) => !written.has(place));
}

/** What a component sets outside itself and never unsets, such as `document.title` or a class of the body. */
function placesWrittenBy(statement: Statement, graph: ModuleGraph): string[] {
  const { writes, globals, uses, value } = statement;
  const effects = effectsWithoutCleanup(statement);
  const isOuter = (root: Node): boolean => globals.includes(root) || uses.some(({ node }) => node === root);
  const runsWithoutEvent = (node: Node): boolean =>
    isWithin(effects, node) || (graph.isComponent(statement) && runsAtOnce(node, value));
  return writes
    .filter(({ node, root }) => isOuter(root) && runsWithoutEvent(node))
    .map(
      ({ node, target }) =>
        dottedName(target) +
        (node.type === "CallExpression" ? fingerprint([node.callee, node.arguments[0]]) : ""),
    );
}

const writtenValues = new WeakMap<ModuleGraph, Set<Statement>>();

/** Whether any code changes a value, apart from its augmentations. */
function isWritten(graph: ModuleGraph, value: Statement): boolean {
  if (!writtenValues.has(graph)) {
    const statements = [...graph.modules.values()].flatMap(({ topLevel }) => topLevel.statements);
    const written = statements.flatMap((writer) =>
      writer.uses
        .flatMap((use) => (writeThrough(writer, use) ? graph.statementsOf(writer.file, use) : []))
        .filter((each) => each !== writer.augments),
    );
    writtenValues.set(graph, new Set(written));
  }
  return writtenValues.get(graph)!.has(value);
}
