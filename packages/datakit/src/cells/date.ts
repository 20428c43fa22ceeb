import type { Cell } from "../read/source.ts";
import { calendarWords } from "./calendar-words.ts";
import { fold, textOf } from "./text.ts";

/** A day as YYYYMMDD, read both ways. 0 where that way gives no day; the same twice where order is no issue. */
export interface DateReading {
  dayFirst: number;
  monthFirst: number;
  /** Written like 13.07.2026, as only day-first countries do. */
  dotted?: boolean;
}

// The time and its zone are dropped, never applied: a row's day is the day that is written.
const TIME = new RegExp(
  [
    /(?:t|[\s,:_-]+(?:at\s|um\s|a\s|오[전후]\s|[上下]午\s?)?|^)/,
    /\d\d?[:h]\d\d(?::\d\d(?:[.,:]\d+)?)?/, // 10:30:00.000
    /(?:\s*[ap]\.?\s?m\b\.?)?/, // p.m.
    /(?:\s*(?:z|uhr|utc|msk|(?!oct|sept|okt|mrt|sat)[a-z]{2,4}t)\b)?/, // CEST
    /(?:\s*[+-]\d\d?(?::?\d\d)?\b)?/, // +02:00
    /(?:\s*[([][^\])]*[\])]|\s[a-z]+\/[a-z_/]+|\sutc)?/, // Europe/Vienna
  ]
    .map((part) => part.source)
    .join(""),
);
/** T1030, 10.30.00, 3 pm, or a zone without a time. */
const OTHER_TIME =
  /(?:t\d{2,6}z?|(?<=\d)(?:\s|(?<=-\d\d-\d\d)-)\d\d?\.\d\d(?:\.\d+)*(?:\s?[ap]m)?|\s\d\d?\s?[ap]m|(?<=\d)z|[+-]\d\d:\d\d)$/;
const YEAR_FIRST = /^(\d{4})\s?[-/.年년]\s?(\d\d?)(?:\s?[-/.月월]\s?(\d\d?)[.日일]?|月)?$/;
const YEAR_LAST = /^(\d\d?)([-/.])\s?(\d\d?)\2\s?(\d{4}|\d\d)\.?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:t?\d{6}z?|t\d{4})?$/;

/** Reads the usual spellings of a date. `new Date(text)` would differ between browsers and time zones. */
export function parseDate(cell: Cell): DateReading | undefined {
  if (typeof cell === "number" || cell.length < 6 || cell.length > 80) return;
  // Most cells are plain numbers or words, and are spared the rest.
  if (!/\p{Nd}/u.test(cell) || /^-?\d*[.,]?\d+$/.test(cell)) return;
  const whole = fold(textOf(cell)).normalize().replace(/^'|'$/g, "");

  const microsoft = /^\/date\((-?\d+)(?:([+-]\d\d)(\d\d))?\)\/$/.exec(whole);
  if (microsoft) {
    const [, time, hours = "+0", minutes = "0"] = microsoft;
    return atTime(Number(time) + (Number(hours) * 60 + Number(hours[0] + minutes)) * 60_000);
  }
  if (whole.includes("t") && COMPACT.test(whole)) return parseNumericDate(whole);

  const text = whole.replace(TIME, " ").trim().replace(OTHER_TIME, "").replace(/,$/, "");
  return inDigits(text) ?? inWords(text);
}

/** Dates that look like plain numbers: 20260713, a spreadsheet's serial number, or Unix time. */
export function parseNumericDate(cell: Cell): DateReading | undefined {
  const text = textOf(cell).toLowerCase();
  const compact = COMPACT.exec(text);
  if (compact) return certain(dayNumber(compact[1]!, compact[2]!, compact[3]!));
  const number = Number(text.replace(",", "."));
  const SERIAL_OF_1970 = 25_569;
  if (number >= 18_264 && number < 73_051) return atTime((Math.floor(number) - SERIAL_OF_1970) * 86_400_000);
  // Seconds, milliseconds, microseconds or nanoseconds, from 1980 to 2100.
  const time = [1e3, 1, 1e-3, 1e-6].map((unit) => number * unit).find((ms) => ms > 3.15e11 && ms < 4.11e12);
  return time ? atTime(time) : undefined;
}

function inDigits(text: string): DateReading | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) {
    const [, year, month, day] = yearFirst;
    // 2026-07 is a month, but 2026.07 is a number.
    return day || !text.includes(".") ? certain(dayNumber(year!, month!, day ?? "1")) : undefined;
  }
  const monthOnly = /^(\d\d?)\/((?:19|20)\d\d)$/.exec(text);
  if (monthOnly) return certain(dayNumber(monthOnly[2]!, monthOnly[1]!, "1"));

  const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
  if (!year) return;
  const dayFirst = dayNumber(year, second!, first!);
  const monthFirst = dayNumber(year, first!, second!);
  return dayFirst || monthFirst ? { dayFirst, monthFirst, dotted: mark === "." } : undefined;
}

/** "Sep 3, 2026", "13-JUL-26", "lundi 13 juillet 2026", "Mon 13/07/2026". */
function inWords(text: string): DateReading | undefined {
  const words = text.match(/\p{L}+/gu);
  const numbers = text.match(/\d+/g) ?? [];
  if (!words || numbers.length > 3 || /[;|\t]/.test(text) || (numbers.length < 2 && numbers[0]?.length !== 4))
    return;

  const { months, others } = calendarWords(words);
  if (!words.every((word) => months.has(word) || others.has(word))) return;
  if (numbers.length === 3) return inDigits(text.replace(/^\D+|\D+$/g, ""));

  // The last one, because "mar" is also a Tuesday.
  const month = months.get(words.findLast((word) => months.has(word)) ?? "");
  const [first = "", second] = numbers;
  if (!month) return;
  return certain(
    first.length === 4 ? dayNumber(first, month, second ?? "1") : dayNumber(second!, month, first),
  );
}

function dayNumber(yearText: string, monthText: string | number, dayText: string): number {
  const [written, month, day] = [Number(yearText), Number(monthText), Number(dayText)];
  const year = yearText.length === 2 ? written + (written < 69 ? 2000 : 1900) : written;
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    year >= 1000 && year <= 9999 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? year * 10_000 + month * 100 + day : 0;
}

function atTime(milliseconds: number): DateReading | undefined {
  const date = new Date(milliseconds);
  return certain(dayNumber(`${date.getUTCFullYear()}`, date.getUTCMonth() + 1, `${date.getUTCDate()}`));
}

const certain = (day: number): DateReading | undefined =>
  day ? { dayFirst: day, monthFirst: day } : undefined;
