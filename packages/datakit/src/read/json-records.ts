// Where in a JSON document the rows are.
import { parseDate } from "../cells/date.ts";
import { uniqueNames } from "../columns/names.ts";
import {
  areAlike,
  DEEPEST,
  hasAmounts,
  hasDates,
  holdsAmount,
  isCell,
  isDate,
  isRecord,
  tryParse,
} from "./json-values.ts";
import type { Entry, JsonObject } from "./json-values.ts";

/** A list by such a name repeats or sums up its neighbour. */
const DIGEST = /total|summar|average|weekly|monthly|yearly|previous|latest|recent|goal/i;

/** The rows of a JSON document: the longest table in it, however it is wrapped, and one with dates if there is one. */
export function findRecords(document: unknown): unknown[] {
  const tables = tablesIn(document, 0);
  const isEmptyList = (value: unknown): boolean => Array.isArray(value) && !value.length;
  const isOneRow = isRecord(document) && !Object.values(document).some(isEmptyList);
  return longestDated(tables) ?? longest(tables) ?? (isOneRow ? [document] : []);
}

function tablesIn(value: unknown, depth: number): unknown[][] {
  if (depth > DEEPEST) return [];
  // Some services send their JSON as a string within JSON.
  if (typeof value === "string" && value.startsWith("[{")) return tablesIn(tryParse(value), depth + 1);
  if (Array.isArray(value)) return tablesInList(value, depth);
  if (!isRecord(value)) return [];

  const entries = Object.entries(value);
  const table = besideHeader(value) ?? byDay(entries) ?? byNumberedColumn(entries);
  if (table) return [table];
  const inner = entries.map(([, item]) => tablesIn(item, depth + 1));
  return [...inner.flat(), byColumn(entries), byKey(entries, inner)].filter((rows) => rows !== undefined);
}

function tablesInList(list: unknown[], depth: number): unknown[][] {
  // [["Date", "Steps"], ["2026-07-13", 10]]
  if (Array.isArray(list[0])) {
    const hasHeader = list[0].every((cell) => typeof cell === "string" && !parseDate(cell));
    return [hasHeader ? withNames(list[0], list.slice(1)) : withNames([], list)];
  }
  const records = list.filter(isRecord);
  if (!records.length) return [];
  const isDated = hasDates(records);
  if (isDated && hasAmounts(records)) return [list];

  // [{ "Name": "Al", "days": [{ "Date": "2026-07-13", "Steps": 10 }] }], or days that each list names.
  const innerRows = (outer: JsonObject): unknown[] | undefined => {
    const tables = tablesIn(outer, depth + 1);
    const rows = longestDated(tables) ?? (isDated ? longest(tables.filter(hasAmounts)) : undefined);
    const labels = Object.entries(outer).filter((entry) => isCell(entry[1]) && !holdsAmount(entry));
    return rows && labelled(rows, Object.fromEntries(labels));
  };
  const isNested = records.slice(0, 20).some(innerRows);
  return [isNested ? records.flatMap((outer) => innerRows(outer) ?? []) : list];
}

/** { "columns": ["Date", "Steps"], "data": [["2026-07-13", 10]] } */
function besideHeader({ columns, data, rows = data }: JsonObject): unknown[] | undefined {
  if (!Array.isArray(columns) || !Array.isArray(rows) || !Array.isArray(rows[0])) return;
  const names = columns.map((column) => (isRecord(column) ? column.name : column));
  return withNames(names, rows);
}

/** { "2026-07-13": { "Steps": 10 } } */
function byDay(entries: Entry[]): unknown[] | undefined {
  if (!entries.length || !entries.slice(0, 20).every(([key]) => isDate(key))) return;
  const rowOf = (Date: string, item: unknown) => (isRecord(item) ? { Date, ...item } : { Date, Value: item });
  return entries.flatMap(([day, items]) => [items].flat().map((item) => rowOf(day, item)));
}

/** pandas: { "Date": { "0": "2026-07-13" }, "Steps": { "0": 10 } } */
function byNumberedColumn(entries: Entry[]): unknown[] | undefined {
  if (entries.length < 2 || !entries.every(([, cells]) => isRecord(cells) && "0" in cells)) return;
  return zip(entries.map(([name, cells]) => [name, Object.values(cells as JsonObject)]));
}

/** { "Date": ["2026-07-13"], "Steps": [10] } */
function byColumn(entries: Entry[]): unknown[] | undefined {
  const lists = entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const dates = lists.find(([, list]) => isDate(list[0]))?.[1];
  const columns = lists.filter(([, list]) => list.length === dates?.length);
  return columns.length > 1 ? zip(columns) : undefined;
}

/** { "Anna": [{ "Date": "2026-07-13", "Steps": 10 }], "Zoë": […] }, or with a single row under each key. */
function byKey(entries: Entry[], inner: unknown[][][]): unknown[] | undefined {
  const isRowUnderEach = entries.every(([, item], at) => isRecord(item) && !longestDated(inner[at]!));
  const parts = entries
    .map(([key, item], at) => ({ key, rows: isRowUnderEach ? [item] : (longestDated(inner[at]!) ?? []) }))
    .filter(({ key, rows }) => rows.length && !DIGEST.test(key));
  const model = longest(parts.map(({ rows }) => rows))?.[0];
  const alike = parts.filter(({ rows }) => areAlike(model, rows[0]));
  return alike.length > 1 ? alike.flatMap(({ key, rows }) => labelled(rows, { Key: key })) : undefined;
}

const longest = (tables: unknown[][]): unknown[] | undefined =>
  tables.toSorted((a, b) => b.length - a.length)[0];
const longestDated = (tables: unknown[][]): unknown[] | undefined => longest(tables.filter(hasDates));

/** The row's own keys come first and win, so that its date is chosen over one among the labels. */
const labelled = (rows: unknown[], labels: JsonObject): unknown[] =>
  rows.map((row) => (isRecord(row) ? { ...row, ...labels, ...row } : row));

const zip = (columns: [string, unknown[]][]): unknown[] =>
  columns[0]![1].map((_, row) => Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])));

function withNames(header: unknown[], rows: unknown[]): unknown[] {
  const names = uniqueNames(header.map(String));
  const named = (row: unknown[]) =>
    row.map((cell, column) => [names[column] ?? `Column ${column + 1}`, cell]);
  return rows.map((row) => (Array.isArray(row) ? Object.fromEntries(named(row)) : row));
}
