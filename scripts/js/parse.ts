// The one place that calls the parser.
import { type ParseResult, type ParserOptions, parseSync, rawTransferSupported } from "oxc-parser";
import { parse as parseOnThread } from "oxc-parser/src-js/bindings";

export type Language = "js" | "jsx" | "ts" | "tsx";
export type Parsed = Pick<ParseResult, "program" | "module" | "comments" | "errors">;

/** Raw transfer hands a tree over four times as fast as JSON does, but is slow to set up. */
const RAW_TRANSFER_THRESHOLD = 400_000;
let lengthSoFar = 0;
let usesRawTransfer = rawTransferSupported();

export function languageOf(file: string): Language {
  const [, letter = "j", x = ""] = /\.[cm]?([jt])s(x?)$/.exec(file) ?? [];
  return `${letter}s${x}` as Language;
}

export function parse(code: string, lang: Language, sourceType: "module" | "commonjs"): Parsed {
  // In TypeScript, such errors are the type checker's to report.
  const options: ParserOptions = {
    lang,
    sourceType,
    preserveParens: false,
    showSemanticErrors: lang === "js",
  };
  if (usesRawTransfer && (lengthSoFar += code.length + 500) > RAW_TRANSFER_THRESHOLD) {
    try {
      return parseSync("module", code, { ...options, rawTransfer: true } as ParserOptions);
    } catch {
      usesRawTransfer = false; // It reserves gigabytes of address space, which a host may refuse.
    }
  }
  return parseSync("module", code, options);
}

/** Checks a JavaScript module on another thread. Handing over the tree would take most of the time, so it is left. */
export async function checkModule(code: string): Promise<Pick<Parsed, "comments" | "errors">> {
  const { comments, errors } = await parseOnThread("module.js", code, {
    sourceType: "module",
    showSemanticErrors: true,
  });
  return { comments, errors };
}
