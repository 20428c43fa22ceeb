import { parseDate, parseNumericDate } from "../cells/date.ts";
import { hasDigit, quote, textOf } from "../cells/text.ts";
import { ReadError } from "../read-error.ts";
import type { Cell } from "../read/source.ts";
import type { ReadOptions } from "../table.ts";
import { withTimes } from "./durations.ts";
import { findName, namesAccount, namesDate, namesDay, namesGroup, namesPosition } from "./names.ts";
import { findSigns } from "./signs.ts";
import { surveyColumn, type Survey } from "./survey.ts";

export interface Plan {
  columns: Survey[];
  date: Survey;
  /** The time of day, where it has a column of its own. */
  time?: Survey;
  group?: Survey;
  account?: Survey;
  /** The column of debit and credit marks. */
  signs?: Survey;
}

/** Decides from the first rows which column dates the rows, and which groups them. */
export function chooseColumns(names: string[], sample: Cell[][], options: ReadOptions): Plan {
  const survey = (rows: Cell[][]): Survey[] => names.map((name, index) => surveyColumn(name, index, rows));
  const notFooters = sample.filter(
    (row) => row.filter((cell) => cell !== "").length > 1 && row.some(hasDigit),
  );
  const rows = notFooters.length ? notFooters : sample;
  const first = survey(rows);
  const date = chooseDate(first, options);

  // Look again without totals and notes, which could tip a short table.
  const dated = rows.filter((row) => (date.isNumeric ? parseNumericDate : parseDate)(row[date.index] ?? ""));
  const second = dated.length < rows.length ? survey(dated).with(date.index, date) : first;
  const columns = second.map((column) => withTimes(column, dated, date, names));
  const clocks = columns.filter((column) => column.isClock);
  const time = clocks.find(({ index }) => index > date.index) ?? clocks[0];
  const account = columns.find(
    ({ name, kind }) => (kind === "text" || kind === "identifier") && namesAccount(name),
  );
  return { columns, date, time, group: chooseGroup(columns, options), account, signs: findSigns(columns) };
}

function chooseDate(columns: Survey[], options: ReadOptions): Survey {
  const dates = columns.filter((column) => column.kind === "date");
  const fullest = Math.max(...dates.map((column) => column.cells.length));
  const score = ({ name, cells, isNumeric }: Survey): number =>
    (cells.length >= fullest * 0.9 ? 16 : 0) +
    (/birth|\bdob\b|geburt|update|modif|geändert|sync|export|expir|\bdue\b/i.test(name) ? 0 : 8) +
    // Version 1.10.20 reads as a date too.
    (/(?<![ck]on)version|firmware/i.test(name) ? 0 : 4) +
    (isNumeric ? 0 : 2) +
    (/^(date|day|datum)([ _]?time)?$|^start/i.test(name) ? 3 : 0);
  const date = named(dates, options.date) ?? highest(dates, score);
  if (date) return date;

  const likely = columns.find(({ name, cells }) => cells.length && namesDay(name));
  const shown = columns.slice(0, 8).map(({ name }) => quote(name));
  const found = likely
    ? `${quote(likely.name)} holds the likes of ${quote(likely.cells[0])}`
    : `the columns are ${shown.join(", ")}${columns.length > shown.length ? " and more" : ""}`;
  throw new ReadError(`No column holds dates: ${found}. Add a column with dates such as 2026-07-13.`);
}

function chooseGroup(columns: Survey[], options: ReadOptions): Survey | undefined {
  if (options.group === null) return;
  const others = columns.filter((column) => column.kind !== "date");
  const isLabel = ({ name, kind, cells }: Survey): boolean =>
    (kind === "text" || kind === "identifier") &&
    findName(options.include ?? [], name) < 0 &&
    !namesDate(name) &&
    !cells.some((cell) => /^\d+:\d\d|^\[…\]$/.test(textOf(cell)));
  return named(others, options.group) ?? highest(others.filter(isLabel), groupScore);
}

/** A good group has values that repeat, and a name that says so. Zero rules a column out. */
function groupScore({ name, kind, cells }: Survey): number {
  const distinct = new Set(cells).size;
  const byName = namesGroup(name) ? 3 : 0;
  const isFlag = cells.every((cell) => /^(true|false)$/i.test(`${cell}`));
  if (distinct > 1 && distinct < cells.length && !isFlag)
    return byName + (distinct <= cells.length / 2 ? 2 : 1);
  // The first rows may be too few to repeat a value, or sorted so that they have only one.
  const isFewWords = kind === "text" && !isFlag && distinct > 1 && distinct < 20 && !cells.some(hasDigit);
  return byName || (isFewWords || /^name$/i.test(name) ? 1 : 0);
}

/** Whether to read a column as numbers. */
export function isRead({ name, kind }: Survey, { include = [], exclude = [] }: ReadOptions): boolean {
  if (kind === "date" || exclude.includes(name)) return false;
  if (findName(include, name) >= 0) return true;
  return findName(exclude, name) < 0 && (kind === "number" || kind === "empty") && !namesPosition(name);
}

function named(columns: Survey[], wanted?: string): Survey | undefined {
  const names = columns.map((column) => column.name);
  return columns[findName(names, wanted)];
}

/** The first of the columns with the highest score above zero. */
function highest(columns: Survey[], score: (column: Survey) => number): Survey | undefined {
  const scores = columns.map(score);
  return columns[scores.indexOf(Math.max(1, ...scores))];
}
