// Keeps a source map true when links in its code are replaced by URLs of another length.
import { bufferOf, type Content } from "../../base/files.ts";
import type { Edit } from "../../base/text.ts";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The map for `code` once the `edits`, which hold no line break, are made. */
export function afterEdits(map: Content, code: string, edits: Edit[]): Content {
  // Unless the code is minified, nothing follows a link on its line.
  const shifting = edits.filter(({ end }) => !/^";?\r?\n/.test(code.slice(end, end + 4)));
  if (shifting.length === 0) return map;
  const parsed = JSON.parse(bufferOf(map).toString());
  const lines: string[] = parsed.mappings.split(";");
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
  return JSON.stringify({ ...parsed, mappings: lines.join(";") });
}

/** A segment starts with its distance from the one before, so only the first after each edit changes. */
function shifted(segments: string, shifts: { column: number; growth: number }[]): string {
  let column = 0;
  // The digits from "g" on say that the number goes on.
  return segments.replace(/(?<=^|,)[g-z\d+/]*[A-Za-f]/g, (digits) => {
    if (shifts.length === 0) return digits;
    let distance = decode(digits);
    column += distance;
    while (shifts[0] && shifts[0].column <= column) distance += shifts.shift()!.growth;
    return encode(distance);
  });
}

/** The lowest bit is the sign, which columns in order do not need. */
function decode(digits: string): number {
  return [...digits].reduceRight((value, digit) => value * 32 + (DIGITS.indexOf(digit) % 32), 0) >> 1;
}

function encode(value: number): string {
  let digits = "";
  let rest = value << 1;
  for (; rest >= 32; rest >>= 5) digits += DIGITS[32 + (rest % 32)];
  return digits + DIGITS[rest];
}
