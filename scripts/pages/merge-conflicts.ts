// A merge that stops inside the generated block. Nobody should have to settle that by hand.
import { Problem } from "../base/problem.ts";
import { applyEdits, lineAt } from "../base/text.ts";

const CONFLICT = /^<{7} .*\r?\n([^]*?)(?:^\|{7}(?: .*)?\r?\n[^]*?)?^={7}\r?\n([^]*?)^>{7} .*(?:\r?\n|$)/gm;
const BLOCK = /<!--\s*bivy:start\b[^]*<!--\s*bivy:end\b[^>]*>/i;
/** Where an editor has kept both sides, the first can end inside an attribute, which would swallow the second's map. */
const CUT_OFF_TAG = /<script\b[^<>]*="\s[^"<>]*(?=<script\b)/g;

/** The page as each side has it, if a conflict touches its block. Other conflicts stay in both. */
export function sidesOfMerge(text: string, name: string): [ours: string, theirs: string] | undefined {
  const block = BLOCK.exec(text);
  if (!block) return;
  const conflicts = [...text.matchAll(CONFLICT)].filter(
    ({ 0: whole, index }) => index < block.index + block[0].length && index + whole.length > block.index,
  );
  if (conflicts.length === 0) {
    const kept = text.replace(BLOCK, (whole) => whole.replace(CUT_OFF_TAG, ""));
    return kept === text ? undefined : [kept, kept];
  }
  const side = (group: 1 | 2): string =>
    applyEdits(
      text,
      conflicts.map((found) => ({
        start: found.index,
        end: found.index + found[0].length,
        text: found[group]!,
      })),
    );
  const [ours, theirs] = [side(1), side(2)];
  const around = (page: string): string => page.replace(BLOCK, "").replace(/\s+/g, " ");
  if (around(ours) === around(theirs)) return [BLOCK.test(ours) ? ours : theirs, theirs];
  throw new Problem(
    `The merge conflict at ${name}:${lineAt(text, conflicts[0]!.index)} reaches beyond the generated block.`,
    "Settle your own lines, keep either side's block, and run npm run copy-deps.",
  );
}

/** A block's JSON has one entry on each line. Where a merge has joined two lists, this mends the commas. */
export function withRepairedCommas(json: string): string {
  return json
    .replace(/^<script\b[^>]*>/, "")
    .replace(/<script\b[^>]*>\s*\{\s*"imports": \{/g, "")
    .replace(/(["}])(\s*\n\s*")/g, "$1,$2")
    .replace(/,(\s*\n\s*\})/g, "$1");
}
