// Keeps a source map true when links in its code are replaced by URLs of another length.
import { decode, encode } from "@jridgewell/sourcemap-codec";
import { bufferOf, type Content } from "../../base/files.ts";
import type { Edit } from "../../base/text.ts";

const KEY = '"mappings":';

/** The map for `code` once the `edits`, which hold no line break, are made. */
export function shiftSourceMap(map: Content, code: string, edits: Edit[]): Content {
  // Unless the code is minified, nothing follows a link on its line.
  const shifting = edits.filter(({ end }) => !/^";?\r?\n/.test(code.slice(end, end + 4)));
  if (shifting.length === 0) return map;
  // Most of a map is its sources, which need no reading. In a string of JSON, the key's quotes would be escaped.
  const bytes = bufferOf(map);
  const from = bytes.indexOf('"', bytes.lastIndexOf(KEY) + KEY.length) + 1;
  const to = bytes.indexOf('"', from);
  const lines = bytes.toString("latin1", from, to).split(";");
  const byLine = new Map<number, { column: number; growth: number }[]>();
  let [line, lineStart] = [0, 0];
  for (const { start, end, text } of shifting) {
    for (let next; (next = code.indexOf("\n", lineStart)) >= 0 && next < start; line++) lineStart = next + 1;
    byLine.set(line, [
      ...(byLine.get(line) ?? []),
      { column: end - lineStart, growth: text.length - (end - start) },
    ]);
  }
  for (const [at, shifts] of byLine) if (lines[at]) lines[at] = shifted(lines[at], shifts);
  return Buffer.concat([bytes.subarray(0, from), Buffer.from(lines.join(";")), bytes.subarray(to)]);
}

/**
 * Columns start afresh on each line, and all else is relative. So the start of a line can be decoded and encoded by
 * itself, and the rest stays true. Links mostly come early in a line that may hold a whole package.
 */
function shifted(line: string, shifts: { column: number; growth: number }[]): string {
  const lastColumn = shifts.at(-1)!.column;
  for (let length = 1000; ; length *= 8) {
    const end = line.indexOf(",", length);
    const [segments = []] = decode(end < 0 ? line : line.slice(0, end));
    if (end >= 0 && segments.at(-1)![0] < lastColumn) continue;
    let [next, growth] = [0, 0];
    for (const segment of segments) {
      while (next < shifts.length && shifts[next]!.column <= segment[0]) growth += shifts[next++]!.growth;
      segment[0] += growth;
    }
    return encode([segments]) + (end < 0 ? "" : line.slice(end));
  }
}
