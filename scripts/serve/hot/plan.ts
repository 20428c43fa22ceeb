// Decides what a save means for open pages. It is swapped in only if all that it reaches is known to be safe to run again.
import { lineAt } from "../../base/text.ts";
import { type Statement, writeThrough } from "./analysis/statements.ts";
import type { ModuleGraph } from "./graph.ts";
import { compareImports, type ImportChanges } from "./import-changes.ts";
import { type Dependency, Propagation } from "./propagation.ts";
import { hasSameEffects, isKeptClass, reasonAgainstRerun, type Save } from "./safety.ts";
import { accumulates, loadEffectsOf } from "./side-effects.ts";

/** Reads "`file`:`line` `reason`". */
export interface ReloadReason {
  file: string;
  line?: number;
  reason: string;
}

export interface UpdatePlan extends ImportChanges {
  /** The modules that run again. */
  modules: Set<string>;
  /** What runs in them. A component's effects and memos run again after a "refresh", and a "reset" also drops its state. */
  statements: Map<Statement, "recreate" | "refresh" | "reset">;
  /** Modules that call packages as they run, and that the page must watch for side effects. */
  watched: Set<string>;
  /** Components that must never be called as plain functions, since something still holds their old version. */
  stillHeld: Statement[];
}

export function planUpdate(save: Save): UpdatePlan | ReloadReason {
  const { before, after, files } = save;
  const reloadAt = ({ file, node }: Statement, reason: string): ReloadReason => ({
    file,
    line: lineAt(after.modules.get(file)!.record.code, node.start),
    reason,
  });
  const imports = compareImports(save);
  if ("reason" in imports) return imports;
  const restarted = files.find((file) => !hasSameEffects(save, file));
  if (restarted) return { file: restarted, reason: "has changed what it does as the page starts" };

  const reach = new Propagation(before, after, files);
  const { unused } = imports;
  const plan: UpdatePlan = {
    ...imports,
    modules: new Set(files),
    statements: new Map(),
    watched: new Set(),
    stillHeld: [...reach.stillHeld],
  };
  // A module that this save brings in just loads.
  const reached = [...reach.changed, ...reach.holders.keys()].filter(({ file }) => before.modules.has(file));
  for (const statement of new Set(reached)) {
    const reason = reasonAgainstRerun(statement, { ...save, unused }, reach);
    if (reason) return reloadAt(statement, reason);
    plan.modules.add(statement.file);
    if (loadEffectsOf(after, statement).opaque.size > 0) plan.watched.add(statement.file);
    if (!isKeptClass(statement, after, reach))
      plan.statements.set(statement, reach.reset.has(statement) ? "reset" : "refresh");
  }
  for (const [{ code }, filler] of reach.emptied)
    if (accumulates(after, filler, code))
      return reloadAt(filler, "does something only once, and the change reaches it");

  addImporters(plan.modules, reach, after);
  for (const file of plan.modules) {
    const { statements, isSeparable } = after.modules.get(file)!.topLevel;
    if (!isSeparable || !before.modules.get(file)!.topLevel.isSeparable)
      return { file, reason: "has top-level code that cannot be run again in part" };
    for (const statement of statements.filter((each) => !plan.statements.has(each))) {
      // These are made anew before they give way to the kept ones.
      const isMadeAnyway = /^(Class|TSEnum)Declaration$/.test(statement.node.type);
      if (isMadeAnyway && loadEffectsOf(after, statement).hasSideEffect)
        return reloadAt(statement, "has static code that would run a second time");
      if (files.includes(file) && canMoveToNewText(statement, reach, after))
        plan.statements.set(statement, "recreate");
    }
  }
  return plan;
}

/** A breakpoint is set in a file's latest text, so its functions move there, unless code could tell the copies apart. */
function canMoveToNewText(statement: Statement, reach: Propagation, graph: ModuleGraph): boolean {
  const isHarmless = ({ user, use }: Dependency): boolean =>
    use.how === "call" ||
    use.how === "tag" ||
    (use.how === "value" && graph.isComponent(statement) && !writeThrough(user, use));
  return statement.kind === "function" && reach.usesOf(statement).every(isHarmless);
}

/** Adds the modules that pass on exports of these, and those that import a name that is gone, which must fail. */
function addImporters(files: Set<string>, reach: Propagation, graph: ModuleGraph): void {
  for (const { file, record } of reach.modules) {
    const isMissing = (from: string, name: string): boolean =>
      graph.targetsOf(file, { from, name }).length === 0;
    if (record.imports.some(({ specifier, names }) => names.some((name) => isMissing(specifier, name))))
      files.add(file);
  }
  for (const file of files) {
    for (const importer of graph.importersOf(file)) {
      const { record, links, topLevel } = graph.modules.get(importer)!;
      const passedOn = [...record.stars, ...[...topLevel.exports.values()].map(({ from }) => from)];
      if (passedOn.some((from) => from && links.get(from)?.includes(file))) files.add(importer);
    }
  }
}
