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

/** Messages of TypeScript's to which Bivy knows the remedy. */
const REMEDIES: [RegExp, string][] = [
  [
    /^Cannot find module or type declarations for side-effect import of '.*\.css'\./,
    '$& Set "noUncheckedSideEffectImports": false in tsconfig.json.',
  ],
  [
    /^Cannot find type definition file for 'vite\/client'\.[^]*/,
    `Vite is not installed. Take "vite/client" out of "types".`,
  ],
];

export const withRemedy = (message: string): string =>
  REMEDIES.reduce((text, [from, to]) => text.replace(from, to), message);

export function fromDiagnostic(diagnostic: Diagnostic, fallbackFile: string): CheckError {
  const { fileName, startPosition, code } = diagnostic;
  return {
    file: fileName ?? fallbackFile,
    line: fileName && startPosition ? startPosition.line + 1 : undefined,
    column: fileName && startPosition ? startPosition.character + 1 : undefined,
    code,
    message: withRemedy(flatten(diagnostic)),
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

export const warningsOf = (warnings: CheckError[], root: string): string[] =>
  entriesOf(warnings, root, ({ file, line, message }) => `Warning: ${file}:${line}: ${message}`);

/** A problem matcher passes over a line that lacks a place or a number. */
export function inTscForm(findings: CheckError[], root: string): string[] {
  return entriesOf(
    findings,
    root,
    ({ file, line = 1, column = 1, code = 0, message }) =>
      `${file}(${line},${column}): error TS${code}: ${message}`,
  );
}
