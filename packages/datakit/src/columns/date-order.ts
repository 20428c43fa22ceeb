import { parseDate } from "../cells/date.ts";
import { quote, textOf } from "../cells/text.ts";
import { ReadError } from "../read-error.ts";
import type { Cell } from "../read/source.ts";

const SHORT = /^(\d\d)([-/.])\d\d\2(\d\d)(?!\d)/;

/** "26-07-13" → "2026-07-13" */
export const withYearFirst = (cell: Cell): Cell => (SHORT.test(textOf(cell)) ? `20${textOf(cell)}` : cell);

/** A short year is taken to come last. That is in doubt when the last number is the one that keeps changing. */
export function mayHaveYearFirst(cells: Cell[]): boolean {
  const parts = cells.map((cell) => SHORT.exec(textOf(cell)));
  const distinct = (part: number): number => new Set(parts.map((match) => match?.[part])).size;
  return (
    distinct(1) < distinct(3) && cells.every((cell, row) => parts[row] && parseDate(withYearFirst(cell)))
  );
}

/** The question of how to read a cell, with each reading that gives a real day. */
export function whichOrder(column: string, cell: Cell, offersYear = false): ReadError {
  const format = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
  const spell = (day: number): string =>
    format.format(Date.UTC(day / 10_000, ((day / 100) % 100) - 1, day % 100));
  const { dayFirst, monthFirst } = parseDate(cell) ?? {};
  const readings = [
    ["Day", "day-first", dayFirst],
    ["Month", "month-first", monthFirst],
    ["Year", "year-first", offersYear && parseDate(withYearFirst(cell))?.dayFirst],
  ] as const;
  const choices = readings.flatMap(([part, dateOrder, day]) =>
    day ? { label: `${part} first: ${spell(day)}`, options: { dateOrder } } : [],
  );
  const parts = offersYear ? "the day, the month or the year" : "the day or the month";
  return new ReadError(
    `Does ${parts} come first in ${quote(cell)}, in the column ${quote(column)}?`,
    choices,
  );
}
