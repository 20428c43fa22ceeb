// Reads a source and plans how it becomes JavaScript. Node and the browser both run this, so both agree.
import { type JsxOptions, withPragmas } from "../base/jsx.ts";
import { EditBuffer } from "./edit-buffer.ts";
import { eraseTypes } from "./erase.ts";
import { type Fault, SourceError } from "./fault.ts";
import { writeJsx } from "./jsx.ts";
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

/** With `jsx`, the source may hold JSX. Throws a SourceError if no browser could run the result. */
export function planStrip(source: string, isTyped: boolean, jsx?: JsxOptions): StripResult {
  const { program, comments: listed } = treeOf(source, isTyped, Boolean(jsx));
  // Where the parser has read past a fault, its list of comments can have holes.
  const comments = listed?.filter(Boolean) ?? [];
  const isType = typeTestFor(program);
  const sites: ImportSite[] = [];
  walk(program, (node) => {
    if (isType(node)) return false;
    refuseIfUnrunnable(node);
    const site = siteAt(node);
    if (site) sites.push(site);
  });
  const buffer = new EditBuffer(source, comments);
  if (isTyped) eraseTypes(program, isType, buffer);
  const pragmas = comments.map(({ value }) => value);
  const added = jsx && writeJsx(program, withPragmas(jsx, pragmas), buffer);
  const { values, types } = exportsOf(program, isType);
  const ends = program.body.flatMap((node) =>
    isType(node) || node.type === "ImportDeclaration" ? [] : node.end!,
  );
  const plan: StripPlan = { ...buffer.finish(), sites, exports: values, ends };
  return {
    plan: added?.head ? { ...plan, head: added.head, sites: [...added.sites, ...sites] } : plan,
    types,
  };
}

export function tryPlanStrip(source: string, isTyped: boolean, jsx?: JsxOptions): StripResult | Fault {
  try {
    return planStrip(source, isTyped, jsx);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { message: error.message, offset: error.offset, remedy: error.remedy };
  }
}

/** `let a: T = b as U;` gives `let a    = b     ;`, so every line and column stays where it is. */
export function stripTypes(source: string, isTyped = true, jsx?: JsxOptions): string {
  return applyStripPlan(source, planStrip(source, isTyped, jsx).plan);
}
