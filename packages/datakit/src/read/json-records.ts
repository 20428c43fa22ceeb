import { parseDate } from "../cells/date.ts";
import { textOf } from "../cells/text.ts";
import { uniqueNames } from "../columns/names.ts";
import { checkWidth } from "../limits.ts";
import type { Cell } from "./source.ts";

type JsonObject = Record<string, unknown>;

const DEEPEST = 5;

export const isRecord = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The rows of a JSON document: the longest table in it, however it is wrapped, and one with dates if there is one. */
export function findRecords(document: unknown): unknown[] {
  const tables = tablesIn(document, 0).sort((a, b) => b.length - a.length);
  const isEmptyList = (value: unknown): boolean => Array.isArray(value) && !value.length;
  const isOneRow = isRecord(document) && !Object.values(document).some(isEmptyList);
  return tables.find(hasDates) ?? tables[0] ?? (isOneRow ? [document] : []);
}

const hasDates = (rows: unknown[]): boolean =>
  rows.slice(0, 20).some((row) => isRecord(row) && Object.values(row).some(isDate));

function tablesIn(value: unknown, depth: number): unknown[][] {
  if (depth > DEEPEST) return [];
  if (Array.isArray(value)) {
    // [["Date", "Steps"], ["2026-07-13", 10]]
    if (Array.isArray(value[0])) {
      const hasHeader = value[0].every((cell) => typeof cell === "string" && !parseDate(cell));
      return [hasHeader ? withNames(value[0], value.slice(1)) : withNames([], value)];
    }
    if (!value.some(isRecord)) return [];
    if (hasDates(value)) return [value];
    // [{ "device": "A", "days": [{ "Date": "2026-07-13" }] }]
    const innerRows = (outer: JsonObject): unknown[] => {
      const labels = Object.fromEntries(Object.entries(outer).filter(([, item]) => typeof item === "string"));
      return (tablesIn(outer, depth + 1).find(hasDates) ?? []).map((row) =>
        isRecord(row) ? { ...labels, ...row } : row,
      );
    };
    const records = value.filter(isRecord);
    return innerRows(records[0]!).length ? [records.flatMap(innerRows)] : [value];
  }
  if (!isRecord(value)) return [];

  // { "columns": ["Date", "Steps"], "data": [["2026-07-13", 10]] }
  const rows = value.data ?? value.rows;
  if (Array.isArray(value.columns) && Array.isArray(rows) && Array.isArray(rows[0])) {
    const names = value.columns.map((column) => (isRecord(column) ? column.name : column));
    return [withNames(names, rows)];
  }

  // { "2026-07-13": { "Steps": 10 } }
  const entries = Object.entries(value);
  if (entries.length && entries.slice(0, 20).every(([key]) => isDate(key))) {
    const rowOf = (Date: string, item: unknown) =>
      isRecord(item) ? { Date, ...item } : { Date, Value: item };
    return [entries.flatMap(([day, items]) => [items].flat().map((item) => rowOf(day, item)))];
  }

  // pandas: { "Date": { "0": "2026-07-13" }, "Steps": { "0": 10 } }
  const numbered = entries.filter(
    (entry): entry is [string, JsonObject] => isRecord(entry[1]) && "0" in entry[1],
  );
  if (numbered.length > 1 && numbered.length === entries.length) {
    return [zip(numbered.map(([name, cells]) => [name, Object.values(cells)]))];
  }

  // { "Date": ["2026-07-13"], "Steps": [10] }
  const lists = entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const dates = lists.find(([, list]) => isDate(list[0]))?.[1];
  const columns = lists.filter(([, list]) => list.length === dates?.length);
  const tables = entries.flatMap(([, inner]) => tablesIn(inner, depth + 1));
  return columns.length > 1 ? [...tables, zip(columns)] : tables;
}

const zip = (columns: [string, unknown[]][]): unknown[] =>
  columns[0]![1].map((_, row) => Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])));

const isDate = (value: unknown): boolean => typeof value === "string" && Boolean(parseDate(value));

function withNames(header: unknown[], rows: unknown[]): unknown[] {
  const names = uniqueNames(header.map(String));
  const named = (row: unknown[]) =>
    row.map((cell, column) => [names[column] ?? `Column ${column + 1}`, cell]);
  return rows.map((row) => (Array.isArray(row) ? Object.fromEntries(named(row)) : row));
}

/** Turns `{ a: 1, b: { c: 2 } }` into the row [1, 2], and adds "a" and "b.c" to `names` when first seen. */
export function flattener(): { names: string[]; flatten: (record: JsonObject) => Cell[] } {
  const names: string[] = [];
  const columns = new Map<string, number>();

  function columnOf(key: string, row: Cell[]): number {
    let column = columns.get(key);
    if (column === undefined) {
      // "steps" in one row and "Steps" in another are one column; both in the same row are two.
      column = names.findIndex(
        (name, at) => name.toLowerCase() === textOf(key).toLowerCase() && !(at in row),
      );
      if (column < 0) column = names.push(uniqueNames([...names, textOf(key)]).at(-1)!) - 1;
      checkWidth(names.length);
      columns.set(key, column);
    }
    return column;
  }

  function fill(row: Cell[], record: JsonObject, prefix: string, depth: number): Cell[] {
    for (const [key, value] of Object.entries(record)) {
      if (isRecord(value) && depth < DEEPEST) fill(row, value, `${prefix}${key}.`, depth + 1);
      else if (typeof value === "object") row[columnOf(prefix + key, row)] = value ? "[…]" : "";
      else row[columnOf(prefix + key, row)] = typeof value === "number" ? value : String(value);
    }
    return row;
  }

  return { names, flatten: (record) => fill([], record, "", 0) };
}
