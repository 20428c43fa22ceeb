import path from "node:path";
import type { Diagnostic } from "typescript/async";

export interface Finding {
  file: string;
  line?: number;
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
  [/AsMarkup<(\w+<\w+>)>/g, "$1"],
  [/ & Undeclared<[^>]*>/g, ""],
];

export function fromDiagnostic(diagnostic: Diagnostic, fallbackFile: string): Finding {
  const { fileName, startPosition, code } = diagnostic;
  const text = REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), flatten(diagnostic));
  return {
    file: fileName ?? fallbackFile,
    line: fileName && startPosition ? startPosition.line + 1 : undefined,
    message: text.replace(/$/m, ` (TS${code})`),
  };
}

function flatten({ text, messageChain = [] }: Diagnostic, depth = 1): string {
  return text + messageChain.map((cause) => `\n${"  ".repeat(depth)}${flatten(cause, depth + 1)}`).join("");
}

/** One entry for each finding, in file order. A file that two configs share is reported once. */
export function report(findings: Finding[], root: string): string {
  const sorted = findings
    .map((finding) => ({ ...finding, file: path.relative(root, finding.file).replaceAll("\\", "/") }))
    .sort((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
  const entries = new Set(
    sorted.map(({ file, line, message }) => `${file}${line ? `:${line}` : ""}: ${message}`),
  );
  return [...entries, "", `Found ${entries.size} ${entries.size === 1 ? "error" : "errors"}.`].join("\n");
}
