import type { Cell } from "../read/source.ts";
import { textOf } from "./text.ts";

/** 5:30 or 01:12:45.3, perhaps after days, as pandas ("1 days ") and .NET ("1.") write them. */
const WITH_COLONS =
  /^([-+]?)(?:(\d+)(?: days?,? |\.(?=\d+:\d+:)))?(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?: ?(h|min))?$/;
/** 1h 12m 45s, 1.5 h, or PT1H12M45S. */
const WITH_LETTERS =
  /^(?:pt)?(?:(\d+(?:\.\d+)?) ?(?:h|hrs?|hours?|std|stunden?)\.? ?)?(?:(\d+(?:\.\d+)?) ?(?:m|mins?|minute[sn]?)\.? ?)?(?:(\d+(?:\.\d+)?) ?(?:s|secs?|sek|seconds?))?$/i;

/** Typesetters and `Intl` put a no-break space before a unit. */
const singleSpaced = (cell: Cell): string => textOf(cell).replace(/\s+/g, " ");

/** In seconds. `pairUnit` is what the first part of 5:30 counts: 60 for minutes, or 3600 for hours. */
export function parseDuration(cell: Cell, pairUnit: number): number | undefined {
  const match = WITH_COLONS.exec(`${cell}`) ?? WITH_COLONS.exec(singleSpaced(cell));
  if (!match) {
    const [text, hours = 0, minutes = 0, seconds = 0] =
      WITH_LETTERS.exec(singleSpaced(cell).replace(/,(?=\d\d?\D)/, ".")) ?? [];
    return text ? +hours * 3600 + +minutes * 60 + +seconds : textOf(cell) === "0" ? 0 : undefined;
  }
  const [, sign, days = 0, first, second, third, fraction = "", suffix] = match;
  const unit = third || suffix === "h" ? 3600 : fraction || suffix ? 60 : pairUnit;
  const whole = +days * 86_400 + +first! * unit + (+second! * unit) / 60 + +(third ?? 0);
  return (sign === "-" ? -1 : 1) * (whole + +fraction.replace(",", "."));
}

/** Whether a duration leaves its unit open, as 1:30 does. */
export const isPair = (cell: Cell): boolean => /^[-+]?\d+:\d\d$/.test(textOf(cell));

/** Whether a cell could be read off a clock: 7:10, 07:10:00 or 7:10 pm. */
export const isTimeOfDay = (cell: Cell): boolean =>
  /^(?:(?:[01]?\d|2[0-3]):\d\d(?::\d\d(?:[.,]\d+)?)?|24:00(?::00)?)\s?(?:[ap]\.?\s?m\.?|uhr|z|[a-z]{2,3}t|utc|[+-][\d:]+)?$/i.test(
    textOf(cell),
  );

/** Seconds since midnight of the time in a cell, or 0. Every row of a large file comes through here. */
export function timeOfDay(text: string): number {
  const colon = text.indexOf(":");
  if (colon < 0) return 0;
  const hours = twoDigits(text, colon - 2);
  const rest = twoDigits(text, colon + 1) * 60 + (text[colon + 3] === ":" ? twoDigits(text, colon + 4) : 0);
  const half = text.length > colon + 3 && /\d\s?([ap])\.?\s?m\b/i.exec(text.slice(colon))?.[1];
  return (half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours) * 3600 + rest;
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  return (tens >= 0 && tens <= 9 ? tens * 10 : 0) + (text.charCodeAt(at + 1) - 48 || 0);
}
