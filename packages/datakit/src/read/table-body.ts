import { parseDate } from "../cells/date.ts";
import { parseNumber } from "../cells/number.ts";
import { hasDigit, isBlank, textOf } from "../cells/text.ts";
import { namesDate, nameKey, uniqueNames } from "../columns/names.ts";
import type { Header } from "./header.ts";
import type { Batch, Cell } from "./source.ts";

/** Empty rows, and the lines that SQL clients and Markdown draw. */
const RULE = /^[-=+|:_`\s]*$/;

/**
 * The rows below the header, without empty rows and repeated headers.
 * Files that were joined may repeat the header in another order, or go on to a different table.
 */
export async function* tableBody(batches: AsyncIterable<Batch>, header: Header): AsyncGenerator<Batch> {
  const keys = header.names.map(nameKey);
  let above = header.height;
  let afterGap = false;
  let order: number[] | undefined;
  let otherTableAt = 0;

  /** Follows a row that may be a header, and says whether it is one. */
  function followHeader(row: Cell[], line: number): boolean {
    const cells = row.map(textOf);
    const found = uniqueNames(cells).map(nameKey);
    const places = keys.map((key) => found.indexOf(key));
    if (header.cells.length && places.every((place, column) => place >= 0 || !header.cells[column])) {
      order = places.every((place, column) => place === column) ? undefined : places;
      otherTableAt = 0;
      return true;
    }
    const words = cells.filter(Boolean);
    const startsTable = afterGap ? words.some(namesDate) : found.includes(keys[header.anchor]!);
    if (!startsTable || words.length < 2 || words.some((word) => /^\d/.test(word) || parseNumber(word)))
      return false;
    otherTableAt = line;
    return true;
  }

  for await (const batch of batches) {
    const body: Required<Batch> = { rows: [], lines: [], rejected: [], progress: batch.progress };
    for (let index = 0; index < batch.rows.length; index++) {
      const row = batch.rows[index]!;
      const line = batch.lines[index]!;
      if (above-- > 0) {
        const isData = parseDate(row[header.anchor] ?? "") && row.some(parseNumber);
        if (isData) body.rejected.push({ line, reason: "it stands above the header" });
        continue;
      }
      // Nearly every row passes this cheap test, and is spared the others.
      if (!hasDigit(row[order?.[header.anchor] ?? header.anchor])) {
        if (RULE.test(row.join("")) || row.every(isBlank)) {
          afterGap = true;
          continue;
        }
        if (followHeader(row, line)) continue;
      }
      afterGap &&= row.filter(Boolean).length === 1;
      if (otherTableAt) {
        body.rejected.push({
          line,
          reason: `it belongs to another table, which starts on line ${otherTableAt}`,
        });
      } else {
        body.rows.push(order ? order.map((place) => row[place] ?? "") : row);
        body.lines.push(line);
      }
    }
    yield body;
  }
}
