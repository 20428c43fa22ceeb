// Keeps a source map true when links in its code are replaced by URLs of another length.
import { decode, encode } from "@jridgewell/sourcemap-codec";
import { bufferOf, type Content } from "../../base/files.ts";
import { applyEdits, type Edit } from "../../base/text.ts";

const KEY = '"mappings":';

/** All from this column on moves to the right. */
interface Shift {
  column: number;
  growth: number;
}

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
  const byLine = new Map<number, Shift[]>();
  let [line, lineStart, lineEnd] = [0, 0, code.indexOf("\n")];
  for (const { start, end, text } of shifting) {
    for (; lineEnd >= 0 && lineEnd < start; line++) lineEnd = code.indexOf("\n", (lineStart = lineEnd + 1));
    if (!byLine.has(line)) byLine.set(line, []);
    byLine.get(line)!.push({ column: end - lineStart, growth: text.length - (end - start) });
  }
  for (const [at, shifts] of byLine) if (lines[at]) lines[at] = shifted(lines[at], shifts);
  return Buffer.concat([bytes.subarray(0, from), Buffer.from(lines.join(";")), bytes.subarray(to)]);
}

/** Each segment counts from the one before, so only the first after each edit changes. */
function shifted(line: string, shifts: Shift[]): string {
  const growths = new Map<number, number>();
  let [start, reached] = [0, widthAt(line, 0)];
  for (const { column, growth } of shifts) {
    while (reached < column && (start = line.indexOf(",", start) + 1) > 0) reached += widthAt(line, start);
    if (reached < column) break;
    growths.set(start, (growths.get(start) ?? 0) + growth);
  }
  const edits = [...growths].map(([start, growth]) => {
    const segment = segmentAt(line, start);
    const decoded = decode(segment);
    decoded[0]![0]![0] += growth;
    return { start, end: start + segment.length, text: encode(decoded) };
  });
  return applyEdits(line, edits);
}

function segmentAt(line: string, start: number): string {
  const end = line.indexOf(",", start);
  return line.slice(start, end < 0 ? undefined : end);
}

/** A line may hold a whole package. Nearly all of its widths are small, and take one letter. */
const WIDTH_BY_LETTER = new Map(Array.from({ length: 16 }, (_, width) => [encode([[[width]]]), width]));

function widthAt(line: string, start: number): number {
  return WIDTH_BY_LETTER.get(line[start]!) ?? decode(segmentAt(line, start))[0]![0]![0];
}
