// htm drops a line break that stands beside a tag or a ${…}, and leaves no space in its place. Prettier has broken many
// a line there, so that "the ${item} must" reads "the laptopmust".
import type { Expression } from "typescript/ast";
import type { TypeScriptAst } from "../compiler.ts";
import type { Child, Reporter, Template } from "./template.ts";

const INLINE = new Set(
  "a abbr b bdi cite code data del dfn em i ins kbd mark output q s samp small span strong time u var".split(
    " ",
  ),
);
/** In these, two values side by side are taken for words even with no text around them. */
const FOR_TEXT = /^(p|h\d|option|title|caption|figcaption|legend)$/;
const NOT_PROSE = /^(script|style)$/;
/** Stands for a text that is known only at run time. */
const WORD = "x";

/** The texts that an expression may show. Markup counts as none. */
export function textsOf(ts: TypeScriptAst, node: Expression): string[] {
  if (ts.isStringLiteral(node) || ts.isNoSubstitutionTemplateLiteral(node)) return [node.text];
  if (ts.isTemplateExpression(node)) return [node.head.text + WORD + node.templateSpans.at(-1)!.literal.text];
  if (ts.isParenthesizedExpression(node)) return textsOf(ts, node.expression);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((each) => textsOf(ts, each));
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken)
    return textsOf(ts, node.right);
  const named = ts.isCallExpression(node) ? node.expression : node;
  const name = ts.isPropertyAccessExpression(named)
    ? named.name.text
    : ts.isIdentifier(named)
      ? named.text
      : "";
  const isMarkup =
    ts.isTaggedTemplateExpression(node) ||
    ts.isArrowFunction(node) ||
    node.kind === ts.SyntaxKind.NullKeyword ||
    /^(children|map|flatMap|undefined|h|render.*)$|icon$/i.test(name);
  return isMarkup ? [] : [WORD];
}

/** A stretch of a line of text. `before` and `after` are the places of line breaks that are dropped at its ends. */
interface Run {
  /** What it may start and end with. */
  starts: string[];
  ends: string[];
  before?: number;
  after?: number;
}

const NO_TEXT: Run = { starts: [], ends: [] };

export function checkJoinedWords(
  roots: Child[],
  { chunks, shapes }: Template & { shapes: { texts: string[] }[] },
  source: string,
  warn: Reporter,
): void {
  function breakFrom(at: number, step: 1 | -1): number | undefined {
    for (; /\s/.test(source[at] ?? ""); at += step) if (source[at] === "\n") return at;
  }

  function runOf(child: Child): Run {
    if (child.kind === "text") {
      const { text, offsets } = child;
      const [before, after] = [breakFrom(child.at - 1, -1), breakFrom(offsets[text.length - 1]! + 1, 1)];
      return { starts: [text], ends: [text], before, after };
    }
    if (child.kind === "hole") {
      const { texts } = shapes[child.index]!;
      const before = breakFrom(chunks[child.index]!.end - "${".length - 1, -1);
      return { starts: texts, ends: texts, before, after: breakFrom(chunks[child.index + 1]!.start + 1, 1) };
    }
    const name = typeof child.name === "string" ? child.name : undefined;
    const inside = NOT_PROSE.test(name ?? "") ? NO_TEXT : join(child.children, name ?? "");
    // A component may well be a block. Those that people put into sentences are links.
    const isInline = name === undefined ? child.attributes.some(isAddress) : INLINE.has(name);
    return isInline ? { ...inside, before: breakFrom(child.at - 1, -1) ?? inside.before } : NO_TEXT;
  }

  function join(children: Child[], parent: string): Run {
    const runs = children.map(runOf);
    const hasText = children.some((child) => child.kind === "text" && /[\p{L}\p{N}]/u.test(child.text));
    for (let index = 1; index < runs.length; index++) {
      const [left, right] = [runs[index - 1]!, runs[index]!];
      const areValues = children[index - 1]!.kind === "hole" && children[index]!.kind === "hole";
      const at = right.before ?? left.after;
      if (at === undefined || !(hasText || (areValues && FOR_TEXT.test(parent)))) continue;
      if (allMatch(left.ends, ENDS_A_WORD) && allMatch(right.starts, STARTS_A_WORD))
        warn(
          at,
          "htm drops this line break, and so joins the words on either side.",
          'End the line with ${" "}, or with ${""} if they belong together.',
        );
    }
    const [first = NO_TEXT, last = NO_TEXT] = [runs[0], runs.at(-1)];
    return { starts: first.starts, before: first.before, ends: last.ends, after: last.after };
  }

  join(roots, "");
}

const isAddress = (attribute: { kind: string; name?: string }): boolean =>
  /^(href|to)$/.test(attribute.name ?? "");

/** These scripts put no spaces between words. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}\uff00-\uffef`;
const ENDS_A_WORD = new RegExp(String.raw`[^\s\p{Ps}\p{Pi}\p{Sc}#@/\-${UNSPACED}]$`, "u");
const STARTS_A_WORD = new RegExp(String.raw`^[^\s\p{Pe}\p{Pf}.,;:!?%'/\-…°${UNSPACED}]`, "u");

/** With an empty text among them, the value is an ending, as in `item${n === 1 ? "" : "s"}`. */
const allMatch = (texts: string[], pattern: RegExp): boolean =>
  texts.length > 0 && texts.every((text) => pattern.test(text));
