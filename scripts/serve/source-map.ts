import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Edit } from "../base/text.ts";

/**
 * What tells a debugger that a script is `source`, whatever its query. Breakpoints belong to that name, and so hold in
 * each version. The script is `blanked` with `edits`, which keep its lines.
 */
export function debugComments(url: string, source: string, blanked: string, edits: Edit[]): string {
  const lines: SourceMapSegment[][] = [[]];
  let [column, line, lineStart, done] = [0, 0, 0, 0];
  /** Each word and sign of kept text leads to itself, and new text to where it was put in. */
  const write = (text: string, isKept: boolean): void => {
    let from = -column;
    for (const { 0: token, index } of text.matchAll(isKept ? /\n|[\w$]+|\S/g : /\n|(?<=^|\n)./g)) {
      if (token === "\n") {
        lines.push([]);
        from = index + 1;
        [line, lineStart] = [line + 1, source.indexOf("\n", lineStart) + 1];
      } else
        lines.at(-1)!.push([index - from, 0, line, Math.max(0, done + (isKept ? index : 0) - lineStart)]);
    }
    column = text.length - from;
  };
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    write(blanked.slice(done, start), true);
    done = start;
    // What is added below the source is nobody's code.
    if (start === source.length && text.startsWith("\n")) break;
    write(text, false);
    done = end;
  }
  write(blanked.slice(done), true);
  lines.push([[0]]);
  const map = { version: 3, sources: [url], sourcesContent: [source], names: [], mappings: encode(lines) };
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `\n//# sourceURL=${url}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}
