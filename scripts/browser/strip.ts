// The heavy part of the loader. It is fetched only when a module is not in the cache.
import { parse as lex } from "es-module-lexer/minimal/js";
import { stripTypes } from "./strip-types.ts";

export { statementEnds } from "./statement-ends.ts";

/** A place in a module that the loader must rewrite. */
export interface Site {
  kind: "static" | "dynamic" | "meta";
  start: number;
  end: number;
  specifier?: string;
  /** Whether the import has `with { type }`, and so is the browser's to load. */
  isTyped?: boolean;
  isStar?: boolean;
}

export interface Stripped {
  code: string;
  sites: Site[];
  exports: { name: string; local?: string }[];
}

export function strip(source: string, isTypeScript: boolean): Stripped {
  const code = isTypeScript ? stripTypes(source) : source;
  const [imports, exports] = lex(code);
  const sites = imports.map(
    ({ n: specifier, s: start, e: end, ss: statement, d: dynamic, a: attributes }): Site => {
      if (dynamic === -2) return { kind: "meta", start, end };
      if (dynamic >= 0)
        return { kind: "dynamic", start: statement, end: statement + "import".length, specifier };
      const isStar = /^export\s*\*\s*from/.test(code.slice(statement, start));
      return { kind: "static", start: start - 1, end: end + 1, specifier, isTyped: attributes >= 0, isStar };
    },
  );
  return {
    code,
    sites: sites.sort((a, b) => a.start - b.start),
    exports: exports.map(({ n, ln }) => ({ name: n, local: ln })),
  };
}
