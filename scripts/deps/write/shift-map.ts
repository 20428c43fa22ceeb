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

/** Each segment counts from the one before, so only the first after each edit changes. */
function shifted(line: string, shifts: { column: number; growth: number }[]): string {
  const segments = line.split(",");
  let [at, reached] = [0, widthOf(segments[0]!)];
  for (const { column, growth } of shifts) {
    while (reached < column && ++at < segments.length) reached += widthOf(segments[at]!);
    if (at >= segments.length) break;
    const decoded = decode(segments[at]!);
    decoded[0]![0]![0] += growth;
    segments[at] = encode(decoded);
  }
  return segments.join(",");
}

/** A line may hold a whole package, in a few thousand different segments. */
const widths = new Map<string, number>();

function widthOf(segment: string): number {
  return widths.get(segment) ?? widths.set(segment, decode(segment)[0]![0]![0]).get(segment)!;
}
