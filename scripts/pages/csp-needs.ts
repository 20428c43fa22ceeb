// What a piece of code needs of a Content-Security-Policy.
import { matchesInCode } from "../js/mentions.ts";
import type { ModuleRecord } from "../js/record.ts";

const EVALUATOR = String.raw`(?<![\w$.]|function )(?:(?:window|globalThis|self)\.)?(?:eval|Function)`;
/** No argument, a probe, or a way to the global object or to Node's `require`. No browser depends on those. */
const HARMLESS = /\s*(?:\)|""\)|["'`]\s*(?:return this|require))/.source;
const PARAMETERS = /[\w$\s,]*\)\s*\{/.source;
const EVALUATES = new RegExp(
  [
    String.raw`${EVALUATOR}(?:\.apply|\.call)?\s*\((?!${HARMLESS}|${PARAMETERS})`,
    String.raw`\(\d, ?eval\)\(`,
    String.raw`async function\s*\(\)\s*\{\s*\}\s*\)\.constructor`,
  ].join("|"),
  "g",
);

export const evaluatesText = (code: string): boolean => matchesInCode(EVALUATES, code);

export const compilesWasm = (code: string): boolean =>
  matchesInCode(/\bWebAssembly\.(?:instantiate|compile|Module)/g, code);

/** Where code that adds script elements, such as a widget's snippet, may load them from. */
export function scriptOriginsIn(record: ModuleRecord): string[] {
  if (!record.code.includes("createElement") || !record.code.includes("script")) return [];
  // A script that a server fills in may not parse before that.
  const strings = record.error ? record.code.split(/["'`]/) : record.strings;
  const urls = strings.includes("script") ? strings.filter((text) => /^(https?:)?\/\//.test(text)) : [];
  return urls.flatMap(originsIn);
}

export function originsIn(text: string): string[] {
  return [...text.matchAll(/(?:https?:|^)\/\/[\w.-]+(?::\d+)?/g)].map(([origin]) =>
    origin.replace(/^\/\//, ""),
  );
}
