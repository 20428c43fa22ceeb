import type { ParseResult, ParserOptions } from "oxc-parser";
import { parse, parseSync } from "oxc-parser/src-js/bindings";

/**
 * What the parser finds, without the syntax tree: to hand that over would double its time and memory.
 * Each member is handed over when it is read, and can be read only once.
 */
export function outline(code: string, options: ParserOptions): Omit<ParseResult, "program"> {
  return parseSync("module.js", code, options);
}

/** The same on another thread. */
export function outlineAside(code: string, options: ParserOptions): Promise<Omit<ParseResult, "program">> {
  return parse("module.js", code, options);
}
