import { parse } from "sucrase/dist/esm/parser/index.js";
import { TokenType } from "sucrase/dist/esm/parser/tokenizer/types.js";

const OPENERS = [TokenType.parenL, TokenType.bracketL, TokenType.braceL, TokenType.dollarBraceL];
const CLOSERS = [TokenType.parenR, TokenType.bracketR, TokenType.braceR];
const STARTS_STATEMENT = /^(?!(else|catch|finally|while|instanceof|in|from)$)[a-z_$]/i;

/** Places between a module's top-level statements where another statement can be put. */
export function statementEnds(code: string): number[] {
  const { tokens } = parse(code, false, false, false);
  let depth = 0;
  return tokens.flatMap(({ type, end }, index) => {
    depth += Number(OPENERS.includes(type)) - Number(CLOSERS.includes(type));
    const next = tokens[index + 1];
    const isEnd = depth === 0 && (type === TokenType.semi || type === TokenType.braceR);
    return isEnd && next && STARTS_STATEMENT.test(code.slice(next.start, next.end)) ? end : [];
  });
}
