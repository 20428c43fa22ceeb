// Where a file uses the globals of Node.
import type { Span } from "../../../base/text.ts";
import { mentionsOf } from "../../../js/mentions.ts";
import { isAssigned, isTypeofOperand, memberReadFrom, type Node } from "../../../js/nodes.ts";
import { ModuleRecord } from "../../../js/record.ts";

export const NODE_GLOBALS: string[] = [
  "process",
  "global",
  "Buffer",
  "setImmediate",
  "clearImmediate",
  "__dirname",
  "__filename",
];

export interface NodeGlobalUse extends Span {
  name: string;
  /** "test" is `typeof process`, and "shorthand" is `{ process }`. */
  as: "value" | "test" | "shorthand";
}

/** esbuild fills in `process.env.NODE_ENV`, so that is not among them. */
export function nodeGlobalUses(record: ModuleRecord): NodeGlobalUse[] {
  return NODE_GLOBALS.flatMap((name) =>
    (mayUse(record, name) ? (record.syntax.globals.get(name) ?? []) : [])
      .filter((use) => name !== "process" || !readsNodeEnv(use))
      .map((use): NodeGlobalUse => {
        const isShorthand = use.parent!.type === "Property" && use.parent!.shorthand;
        return {
          name,
          start: use.start,
          end: use.end,
          as: isTypeofOperand(use) ? "test" : isShorthand ? "shorthand" : "value",
        };
      }),
  );
}

/** Most files mention none of them, or only NODE_ENV, and need no parse. */
function mayUse({ code }: ModuleRecord, name: string): boolean {
  for (const offset of mentionsOf(name, code))
    if (!/^process\.env\.NODE_ENV\s*([!=]==?|[),;])/.test(code.slice(offset, offset + 40))) return true;
  return false;
}

/** Whether a use of `process` is the start of `process.env.NODE_ENV`. */
export function readsNodeEnv(use: Node): boolean {
  const whole = use.parent!.parent!;
  const isPlain = memberReadFrom(use) === "env" && memberReadFrom(use.parent!) === "NODE_ENV";
  return isPlain && whole.parent!.type !== "ChainExpression" && !isAssigned(whole);
}
