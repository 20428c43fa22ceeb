import { parseDate, parseNumericDate } from "../cells/date.ts";
import { parseNumber } from "../cells/number.ts";
import { hasNoValue, textOf } from "../cells/text.ts";
import { commonest, type Cell } from "../read/source.ts";
import type { Table } from "../table.ts";
import { namesDate, namesDay, namesIdentifier } from "./names.ts";

/** What the first rows show of a column. */
export interface Survey {
  name: string;
  index: number;
  /** An empty column may yet turn out to hold numbers. */
  kind: Table["columns"][number]["kind"] | "empty";
  /** Its cells that have a value. */
  cells: Cell[];
  /** For a date column: whether its dates are written as plain numbers. */
  isNumeric?: boolean;
  unit?: string;
  /** For times and durations: the seconds that the first part of 5:30 counts in. */
  pairUnit?: number;
  /** Whether nothing spoke for that unit. */
  isPairGuess?: boolean;
  /** Whether it holds times of day. */
  isClock?: boolean;
}

export function surveyColumn(name: string, index: number, rows: Cell[][]): Survey {
  // A spreadsheet's #DIV/0! says nothing about what the column holds.
  const cells = rows
    .map((row) => row[index] ?? "")
    .filter((cell) => !hasNoValue(cell) && !/^#\S+[!?]$/.test(`${cell}`));
  const column = { name, index, cells };
  const areMost = (matches: unknown[]): boolean => matches.length >= cells.length / 2;
  if (!cells.length) return { ...column, kind: "empty" };

  const numbers = cells.flatMap((cell) => parseNumber(cell) ?? []);
  const dates = numbers.length < cells.length ? cells.filter(parseDate) : [];
  if (areMost(dates) || (namesDay(name) && dates.length >= cells.length / 5))
    return { ...column, kind: "date" };
  // Many gaps that are all marked alike, say with "missing", leave it a column of numbers.
  const words = new Set(cells.filter((cell) => !parseNumber(cell)));
  const hasMarkedGaps = words.size === 1 && new Set(cells).size > 2;
  if (!areMost(numbers) && !hasMarkedGaps) return { ...column, kind: "text" };
  if (holdsNumericDates(name, cells)) return { ...column, kind: "date", isNumeric: true };

  const unit = commonest(numbers.map((number) => number.unit).filter(Boolean));
  const isWhole =
    !unit && numbers.every(({ value, unsure }) => Number.isInteger(value) && value >= 0 && !unsure);
  // 0042, or more digits than any amount has.
  const hasCodes = cells.some((cell) => /^(0\d+|\d{16,})$/.test(textOf(cell)));
  // pandas and R number their rows in a first column without a name.
  const countsRows =
    name === "Column 1" && numbers.every(({ value }, row) => value === numbers[0]!.value + row);
  const isIdentifier =
    /(\b|_)(id|ID)$|(\b|[a-z_])I[dD]$/.test(name) ||
    (isWhole && (namesIdentifier(name) || hasCodes || countsRows));
  return { ...column, kind: isIdentifier ? "identifier" : "number", unit };
}

/** Any count could be a date of this kind, so the name has to agree. */
function holdsNumericDates(name: string, cells: Cell[]): boolean {
  const isSerial = (cell: Cell): boolean => parseFloat(textOf(cell)) < 100_000;
  const dates = cells.filter((cell) => parseNumericDate(cell));
  if (dates.length < cells.length * 0.75) return false;
  // "Elapsed time", "Steps per day" and "Day visitors" can be 30,000 too.
  const namesAmount = /\b(per|a|by|to)\b|\/|^day\b.|.\bdata$/i.test(name);
  // In a spreadsheet's timestamp, the long fraction is the time of day. A logger stops at milliseconds.
  const isTimestamp =
    /timestamp|zeitstempel/i.test(name) && dates.some((cell) => /[.,]\d{4}/.test(textOf(cell)));
  return dates.some(isSerial) ? (namesDay(name) || isTimestamp) && !namesAmount : namesDate(name);
}
