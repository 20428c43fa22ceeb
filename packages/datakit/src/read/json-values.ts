// What the values of a JSON document hold.
import { parseDate, parseNumericDate } from "../cells/date.ts";
import { parseNumber } from "../cells/number.ts";
import { namesDate, namesIdentifier } from "../columns/names.ts";
import type { Cell } from "./source.ts";

export type JsonObject = Record<string, unknown>;
export type Entry = [string, unknown];

export const DEEPEST = 5;

export const isRecord = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const hasEntry = (rows: unknown[], test: (entry: Entry) => boolean): boolean =>
  rows.slice(0, 20).some((row) => isRecord(row) && Object.entries(row).some(test));
export const hasDates = (rows: unknown[]): boolean => hasEntry(rows, holdsDate);
export const hasAmounts = (rows: unknown[]): boolean => hasEntry(rows, holdsAmount);

export const isCell = (value: unknown): value is Cell =>
  typeof value === "string" || typeof value === "number";
export const isDate = (value: unknown): boolean => typeof value === "string" && Boolean(parseDate(value));

function holdsDate([key, value]: Entry): boolean {
  if (isRecord(value)) return Object.values(value).some(isDate);
  return isDate(value) || (isCell(value) && Boolean(parseNumericDate(value)) && namesDate(key));
}

export function holdsAmount([key, value]: Entry): boolean {
  if (isRecord(value)) return hasAmounts([value]);
  return isCell(value) && Boolean(parseNumber(value)) && !namesIdentifier(key) && !holdsDate([key, value]);
}

/** Whether two rows have a date and an amount under the same keys. */
export function areAlike(one: unknown, other: unknown): boolean {
  if (!isRecord(one) || !isRecord(other)) return false;
  const shared = Object.entries(one).filter(([key]) => Object.hasOwn(other, key));
  return shared.some(holdsDate) && shared.some(holdsAmount);
}

export function tryParse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
