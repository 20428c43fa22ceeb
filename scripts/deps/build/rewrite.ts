// Changes a module such that all of its code keeps its line and column, and so its source map stays true.
import { applyEdits, type Edit, type Span } from "../../base/text.ts";
import { quote } from "../../formats/convert/code.ts";
import type { BrowserReadyModule } from "./ready-module.ts";

const LICENCE = /^!|@license|@preserve/;

/**
 * Drops the comments, and gives the imports new `specifiers`. Where code follows an import on its line, as in a
 * minified file, all imports are `moved` out, to stand above the `body`.
 */
export function rewrite(
  { code, comments, imports }: BrowserReadyModule,
  specifiers: string[],
): { moved: string[]; body: string } {
  const endsLine = ({ end }: Span): boolean => /^[ \t]*([\r\n]|\/\/|$)/.test(code.slice(end));
  const statements = imports.map(({ whole }) => whole);
  const leaving = statements.every(endsLine) ? [] : statements;
  const pointed = imports.map(({ start, end }, index): Edit => ({
    start,
    end,
    text: quote(specifiers[index]),
  }));

  const blanks = leaving.map(({ start, end }) => ({
    start,
    end,
    text: `;${code.slice(start + 1, end).replace(/./g, " ")}`,
  }));
  const remarks = comments
    .filter((comment) => endsLine(comment) && !LICENCE.test(comment.value))
    .filter(({ start }) => !leaving.some((statement) => statement.start < start && start < statement.end))
    .map(({ start, end }) => ({ start, end, text: code.slice(start, end).replace(/.+/g, "") }));
  return {
    moved: leaving.map(
      ({ start, end }, index) =>
        `${applyEdits(code.slice(0, end), [pointed[index]!]).slice(start).replace(/;$/, "")};`,
    ),
    body: applyEdits(code, [...(leaving.length > 0 ? blanks : pointed), ...remarks])
      .replace(/^#!/, "//")
      .trimEnd(),
  };
}
