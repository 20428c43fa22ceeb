// Reads a source and notes how it becomes JavaScript. Node and the browser both run this, so both agree.
import { EditBuffer } from "./edit-buffer.ts";
import { eraseTypes } from "./erase.ts";
import { type Fault, SourceError } from "./fault.ts";
import { exportsOf, siteAt } from "./links.ts";
import { applyStripPlan, type ImportSite, type StripPlan } from "./plan.ts";
import { refuseIfUnrunnable } from "./refusals.ts";
import { treeOf, walk } from "./tree.ts";
import { typeTestFor } from "./type-only.ts";

export interface StripResult {
  plan: StripPlan;
  /** The exports that are only types. */
  types: string[];
}

/** Throws a SourceError if no browser could run the result. */
export function planStrip(source: string, isTyped: boolean): StripResult {
  const { program, comments } = treeOf(source, isTyped);
  const isType = typeTestFor(program);
  const sites: ImportSite[] = [];
  walk(program, (node) => {
    if (isType(node)) return false;
    refuseIfUnrunnable(node);
    const site = siteAt(node);
    if (site) sites.push(site);
  });
  // Where the parser has read past a fault, its list of comments can have holes.
  const buffer = new EditBuffer(source, comments?.filter(Boolean) ?? []);
  if (isTyped) eraseTypes(program, isType, buffer);
  const { values, types } = exportsOf(program, isType);
  const ends = program.body.flatMap((node) =>
    isType(node) || node.type === "ImportDeclaration" ? [] : node.end!,
  );
  return { plan: { ...buffer.finish(), sites, exports: values, ends }, types };
}

export function tryPlanStrip(source: string, isTyped: boolean): StripResult | Fault {
  try {
    return planStrip(source, isTyped);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { message: error.message, offset: error.offset, remedy: error.remedy };
  }
}

/** `let a: T = b as U;` gives `let a    = b     ;`, so every line and column stays where it is. */
export function stripTypes(source: string): string {
  return applyStripPlan(source, planStrip(source, true).plan);
}
