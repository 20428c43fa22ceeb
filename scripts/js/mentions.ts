// A look at the text, which spares most large files a parse. It may find too much, but never too little.
import { linksByLexer } from "./links.ts";

/** The only words that can stand on one line with a variable, and next to it. */
const WORD_BEFORE =
  /(?<![\w$])(return|new|instanceof|in|of|case|else|do|await|yield|void|typeof|throw|delete|default|extends|async)$/;
const WORD_AFTER = /^(instanceof|in|of|as|satisfies|implements)\b/;
const NEARBY = 400;

/** The places where `name` may be the use of a variable. Members, keys, prose and lines of comment are not among them. */
export function* mentionsOf(name: string, code: string): Generator<number> {
  for (let index = code.indexOf(name); index >= 0; index = code.indexOf(name, index + 1)) {
    const [sign = " ", end] = [code[index - 1], index + name.length];
    if (/[\w$"']/.test(code[end] ?? "") || /[\w$"'#]/.test(sign) || (sign === "." && code[index - 2] !== "."))
      continue;
    const nextWord = /^[ \t]+([a-zA-Z]\w*)/.exec(code.slice(end, end + 20))?.[1];
    const lastWord = /([\w$]+)[ \t]+$/.exec(code.slice(Math.max(0, index - 20), index))?.[1];
    if ((nextWord && !WORD_AFTER.test(nextWord)) || (lastWord && !WORD_BEFORE.test(lastWord))) continue;
    const isKey = code[end] === ":" && /[{,]\s*$/.test(code.slice(Math.max(0, index - 40), index));
    if (!isKey && !isOnCommentLine(code, index)) yield index;
  }
}

export const mentions = (name: string, code: string): boolean => !mentionsOf(name, code).next().done;

/**
 * Whether a global pattern matches outside strings, comments and regular expressions. It is for whole bundles, which
 * take too long to parse. The lexer reports only `import()`, so one is put before each match.
 */
export function matchesInCode(pattern: RegExp, code: string): boolean {
  const marked = code.replace(pattern, " import(0)$&");
  if (marked === code) return false;
  const [before, after] = [code, marked].map((text) => linksByLexer(text)?.dynamicImports.length);
  return after === undefined || after !== before;
}

/** Such a line may also lie in a template, where `${` goes back to code. */
function isOnCommentLine(code: string, offset: number): boolean {
  const lineStart = code.slice(Math.max(0, offset - NEARBY), offset).lastIndexOf("\n");
  if (lineStart < 0 && offset > NEARBY) return false;
  const line = code.slice(Math.max(0, offset - NEARBY) + lineStart + 1, offset).trimStart();
  if (line.includes("${") || line.includes("*/")) return false;
  if (line.startsWith("//") || line.startsWith("/*")) return true;
  if (!line.startsWith("*")) return false;
  // It is a product that goes on from the line above, unless a comment is open.
  const opening = code.lastIndexOf("/*", offset);
  return opening > code.lastIndexOf("*/", offset) && /^\s?$/.test(code[opening - 1] ?? "");
}

const PREAMBLE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/|(["'])use \w+\1;?)*/y;

/** Whether the first statement is an `import` or an `export`, as in most modules. */
export function opensWithModuleStatement(code: string): boolean {
  PREAMBLE.lastIndex = 0;
  PREAMBLE.test(code);
  return /^(import|export) [\w{*"']/.test(code.slice(PREAMBLE.lastIndex, PREAMBLE.lastIndex + 8));
}
