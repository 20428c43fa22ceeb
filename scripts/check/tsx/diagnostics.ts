// Turns what TypeScript says of the generated code into what it means for the template.
import type { Span } from "../../base/text.ts";
import type { TaggedTemplate } from "../find-templates.ts";
import type { MappedCode } from "./mapped-code.ts";
import { TYPES } from "./write-jsx.ts";

/** "Cannot use JSX unless the '--jsx' flag is provided." */
const NEEDS_JSX_OPTION = 17004;
/** The forms of "implicitly has an 'any' type". */
const UNTYPED_PARAMETER = [7006, 7019, 7031, 7044, 7047];
/** JSX takes the name of an undeclared custom element only as it is written, not from a constant. */
const CUSTOM_ELEMENT = /^Property '[^']*-[^']*' does not exist on type 'JSX\.IntrinsicElements'/;
/** What `noPropertyAccessFromIndexSignature` says of `__htm.slots.$1`. */
const SLOT = /^Property '\$\d+' comes from an index signature/;

const ELEMENT = String.raw`(?:IntrinsicAttributes & )?(?:AsMarkup|MergedRoles|InAnyCase)<.*`;

const REWORDINGS: [RegExp, string][] = [
  [
    /^Property '(.*)' does not exist on type '(?:JSX\.IntrinsicElements|\{ .* custom: Takes<.*)'\./,
    'There is no element "$1".',
  ],
  [
    /^JSX element type '.*' does not have any construct or call signatures\./,
    "A tag must be a component or an element's name.",
  ],
  [/^'__htm\.slots\.\S+' cannot be used as a JSX component/, "This cannot be used as a component"],
  [
    new RegExp(
      String.raw`^Type '.*' is not assignable to type '${ELEMENT}'\.\s+Property '(.*?)' does not exist on type '.*?'\.(?= Did|$)`,
    ),
    "Unknown attribute '$1'.",
  ],
  [
    /^Type '.*' is not assignable to type '.*'\.\s+Property '(.*?)' does not exist on type 'IntrinsicAttributes'\./,
    "Unknown prop '$1': this component takes none.",
  ],
  [
    /^Type '.*' is not assignable to type 'IntrinsicAttributes & .*'\.\s+Property '(.*?)' does not exist on type 'IntrinsicAttributes & /,
    "Unknown prop '$1' for '",
  ],
  // These lead up to the cause with types that the user has never written.
  [
    /^(?:Type '.*' is not assignable to type '(?:IntrinsicAttributes & |AsMarkup<|MergedRoles<|InAnyCase<).*'\.\s+)+/,
    "",
  ],
  [
    /^(Type '""(?: \| .*)?' is not assignable to type '.*\b(?:boolean|true)\b.*'\.)[^]*/,
    "$1 To turn it on and off, give it the condition itself, as in name=$${isOn}.",
  ],
];

/** Names an element's attributes as Preact does. */
export const withoutOwnTypes = (text: string): string =>
  text
    .replace(/(?:AsMarkup|MergedRoles)<(\w+<\w+>)(?:, keyof \1|, "[^>]*)?>/g, "$1")
    .replace(/InAnyCase<(\w+<\w+>)>/g, "$1")
    .replaceAll(`${TYPES}.`, "");

export interface RangedMessage extends Span {
  code?: number;
  message: string;
}

/** Gives nothing for a message that is only about the rewriting. */
export function toTemplateMessage(
  tsx: MappedCode,
  templates: TaggedTemplate[],
  remark: RangedMessage,
): RangedMessage | undefined {
  const { code = 0, message } = remark;
  if (tsx.isScaffold(remark.start)) return undefined;
  const span = tsx.toSource(remark);
  const holds = (start: number, end: number): boolean => start <= span.start && span.start < end;
  const around = templates.filter(({ chunks }) => holds(chunks[0]!.start, chunks.at(-1)!.end));
  if (around.length === 0) return { ...remark, ...span };

  // Where nothing says what a handler is given, that is no fault of the handler's.
  const isOfHandler = (): boolean =>
    around.some(({ shapes }) =>
      shapes.some(({ parameters }) => parameters && holds(parameters.start, parameters.end)),
    );
  if (
    code === NEEDS_JSX_OPTION ||
    CUSTOM_ELEMENT.test(message) ||
    SLOT.test(message) ||
    (UNTYPED_PARAMETER.includes(code) && isOfHandler())
  )
    return undefined;
  return {
    ...remark,
    ...span,
    message: withoutOwnTypes(REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), message)),
  };
}
