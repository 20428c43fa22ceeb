import type { Diagnostic } from "typescript/async";
import { relative } from "../base/paths.ts";

export interface CheckError {
  file: string;
  line?: number;
  column?: number;
  /** The number of TypeScript's message. A fault in markup has none. */
  code?: number;
  message: string;
}

/** The parts of a message that are about the checker's own calls rather than the user's template. */
const REWORDINGS: [RegExp, string][] = [
  [/^Argument of type '(.*)' is not assignable to parameter of type 'KnownTag'\./, "There is no element $1."],
  [
    /^No overload matches[^]*?type '(.*)' is not assignable to parameter of type 'ComponentOrTagName'[^]*/,
    "A tag must be a component or an element's name, not '$1'.",
  ],
  [/^Argument of type .* is not assignable to parameter of type '.*Undeclared<.*\n\s*/, ""],
  [
    /^Object literal may only specify known properties, (?:and|but) '"?(.*?)"?' does not exist in type '(?:\w*Attributes<"(\w+)">|AsMarkup<).*?'\./,
    "Unknown attribute '$1'.",
  ],
  [
    /^Object literal may only specify known properties, (?:and|but) '"?(.*?)"?' does not exist in type 'Undeclared<.*?'\./,
    "Unknown prop '$1': this component takes none.",
  ],
  [
    /^Object literal may only specify known properties, (?:and|but) '"?(.*?)"?' does not exist in type (?='.*Undeclared<)/,
    "Unknown prop '$1' for ",
  ],
  [
    /^Type 'Empty<"(\w+)">' is not assignable[^]*/,
    'In Preact, $1="" turns it off. Write $1 alone, or $1=$${condition}.',
  ],
  [
    /^(Type '""(?: \| .*)?' is not assignable to type '.*\b(?:boolean|true)\b.*'\.)[^]*/,
    "$1 To turn it on and off, give it the condition itself, as in name=$${isOn}.",
  ],
  [
    /^Cannot find module or type declarations for side-effect import of '.*\.css'\./,
    '$& Set "noUncheckedSideEffectImports": false in tsconfig.json.',
  ],
  [
    /^Cannot find type definition file for 'vite\/client'\.[^]*/,
    `Vite is not installed. Take "vite/client" out of "types".`,
  ],
  [/AsMarkup<(\w+<\w+>)>/g, "$1"],
  [/ & Undeclared<[^>]*>/g, ""],
];

export function fromDiagnostic(diagnostic: Diagnostic, fallbackFile: string): CheckError {
  const { fileName, startPosition, code } = diagnostic;
  const text = REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), flatten(diagnostic));
  return {
    file: fileName ?? fallbackFile,
    line: fileName && startPosition ? startPosition.line + 1 : undefined,
    column: fileName && startPosition ? startPosition.character + 1 : undefined,
    code,
    message: text,
  };
}

function flatten({ text, messageChain = [] }: Diagnostic, depth = 1): string {
  return text + messageChain.map((cause) => `\n${"  ".repeat(depth)}${flatten(cause, depth + 1)}`).join("");
}

/** One entry for each finding, in file order. A file that two configs share is reported once. */
function entriesOf(findings: CheckError[], root: string, write: (finding: CheckError) => string): string[] {
  const sorted = findings
    .map((finding) => ({ ...finding, file: relative(root, finding.file) }))
    .sort(
      (a, b) =>
        a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
  return [...new Set(sorted.map(write))];
}

export const countOf = ({ length }: string[]): string =>
  `Found ${length} ${length === 1 ? "error" : "errors"}.`;

export function report(findings: CheckError[], root: string): string {
  const entries = entriesOf(findings, root, ({ file, line, code, message }) => {
    const text = code ? message.replace(/$/m, ` (TS${code})`) : message;
    return `${file}${line ? `:${line}` : ""}: ${text}`;
  });
  return [...entries, "", countOf(entries)].join("\n");
}

/** A problem matcher passes over a line that lacks a place or a number. */
export function inTscForm(findings: CheckError[], root: string): string[] {
  return entriesOf(
    findings,
    root,
    ({ file, line = 1, column = 1, code = 0, message }) =>
      `${file}(${line},${column}): error TS${code}: ${message}`,
  );
}
