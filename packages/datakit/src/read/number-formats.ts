// A workbook stores 12% as 0.12, and $5 as 5. The unit is in the cell's format, which the library passes over.
import { parseNumber } from "../cells/number.ts";

interface NumberFormat {
  unit: string;
  factor: number;
}

/** The formats with a unit that a workbook need not spell out, by their ids. */
const BUILT_IN = { 9: "0%", 10: "0.00%" };
/** In a format: "text", \x, [$€-407] or [Red], and the padding _x and *x. */
const LITERAL = /"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*]./g;
/** A cell that holds a number: its attributes, its formula if any, and its value. */
const NUMBER_CELL =
  /<((?:\w+:)?c)\s([^<>]*[^<>/])>(?:\s*<(?:\w+:)?f\b[^<>]*>[^<]*(?:<\/(?:\w+:)?f>)?)?\s*<((?:\w+:)?v)>([-+.\dEe]+)</g;

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(String.raw`(?:^|\s)${name}\s*=\s*(["'])(.*?)\1`).exec(tag)?.[2];

const decodeEntities = (text: string): string =>
  text.replace(/&(?:quot|#(x?)(\w+));/g, (_, hex, code) =>
    code ? String.fromCodePoint(parseInt(code, hex ? 16 : 10)) : '"',
  );

/** The format of each style in styles.xml, where it has a unit. */
export function formatsOf(styles: string): (NumberFormat | undefined)[] {
  const codes: Record<string, string | undefined> = { ...BUILT_IN };
  const tagsOf = (list: string, item: string): string[] =>
    styles
      .split(new RegExp(`[</:]${list}\\b`))[1]
      ?.match(new RegExp(`[<:]${item}\\s[^<]*|[<:]${item}/>`, "g")) ?? [];
  for (const tag of tagsOf("numFmts", "numFmt"))
    codes[attribute(tag, "numFmtId")!] = attribute(tag, "formatCode");
  return tagsOf("cellXfs", "xf").map((tag) =>
    parseFormat(decodeEntities(codes[attribute(tag, "numFmtId")!] ?? "")),
  );
}

/** `0.0%`, `#,##0.00 [$€-407]` and `0 "km"` have units. Dates have none, and neither has `0,,"m"`, for millions. */
function parseFormat(code: string): NumberFormat | undefined {
  const [positive = ""] = code.split(";");
  const pattern = positive.replace(LITERAL, "").replace(/general/i, "0");
  if (!/[0#]/.test(pattern) || /[dmyhs]|,(?![0#])/i.test(pattern)) return;
  if (pattern.includes("%")) return { unit: "%", factor: 100 };
  const text = positive.replace(LITERAL, "$1$2$3").replace(/general|[0#?][0#?.,]*|[ ()+-]/gi, "");
  const unit = parseNumber(`1 ${text}`)?.unit;
  return unit ? { unit, factor: 1 } : undefined;
}

/** A sheet's XML, in which each number that has a unit is text, as in a CSV file: 0.12 → "12 %". */
export function withUnits(sheet: string, formats: (NumberFormat | undefined)[]): string {
  return sheet.replace(NUMBER_CELL, (cell, c, attributes: string, v, value) => {
    const format = formats[Number(/\bs=["'](\d+)/.exec(attributes)?.[1] ?? 0)];
    if (!format || /\bt=["'][^n]/.test(attributes)) return cell;
    // A fourth decimal tells 1.234 from a thousand and more.
    const digits = `${Number((value * format.factor).toPrecision(15))}`.replace(/\.\d{3}$/, "$&0");
    return `<${c} ${attributes.replace(/\bt=["']n["']/, "")} t="str"><${v}>${digits} ${format.unit}<`;
  });
}
