// Loaded when the filter is first used.
import { fold, formatDate } from "./intl.ts";
import type { Summary } from "./summary.ts";

/** What a filter leaves of the data. */
export interface Matches {
  /** Indexes into `summary.days`, newest first. */
  days: number[];
  /** Whether a group stays on one of those days. All do on a day that matches by its date. */
  keeps(day: number, group: number): boolean;
}

type DayTest = (day: string) => boolean;

/** Finds a text in the names of groups and in dates, such as "zoe", "7/13/2026" or "anna july". */
export function filter(summary: Summary, query: string, locale?: string): Matches {
  const { days, rows, starts, table, foldedLabels } = summary;
  const text = fold(query).trim();
  const words = text
    .replace(/(\d\.) (?=\d)/g, "$1")
    .split(/[\s,]+|\.(?!\d)|(?<!\d)\./)
    .filter((word) => !/^(of|the|)$/.test(word))
    .slice(0, 30);

  // Each word is a bit. A group stays on a day if the two of them have all the bits.
  const all = 2 ** words.length - 1 || 1;
  const bitsOf = <T>(items: T[], has: (item: T) => boolean): number =>
    items.reduce((bits, item, index) => (has(item) ? bits | (1 << index) : bits), 0);
  const tests = words.map((word) => dayTest(word, locale));
  const dayBits = days.map((day) => (text ? bitsOf(tests, (test) => test(day)) : all));

  function search(groupBits: number[]): Matches {
    const keeps = (day: number, group: number): boolean => (dayBits[day]! | groupBits[group]!) === all;
    const anyGroup = groupBits.reduce((a, b) => a | b, 0);
    const found = [];
    for (let day = days.length - 1; day >= 0; day--) {
      if ((dayBits[day]! | anyGroup) !== all) continue;
      let isFound = dayBits[day] === all;
      for (let at = starts[day]!; !isFound && at < starts[day + 1]!; at++)
        isFound = keeps(day, table.group!.codes[rows[at]!]!);
      if (isFound) found.push(day);
    }
    return { days: found, keeps };
  }

  // The whole text comes first, or "watch 13" would also find every watch on the 13th.
  const whole = search(foldedLabels.map((label) => (label.includes(text) ? all : 0)));
  if (whole.days.length) return whole;
  return search(foldedLabels.map((label) => bitsOf(words, (word) => label.includes(word))));
}

/** A word may be the day of the month, a date in digits, or the start of a month's or weekday's name. */
function dayTest(word: string, locale?: string): DayTest {
  const [, dayOfMonth] = /^(\d\d?)(?:st|nd|rd|th)?$/.exec(word) ?? [];
  if (dayOfMonth) return (day) => +day.slice(8) === +dayOfMonth;
  if (/^\d/.test(word)) return digitsTest(word, locale);

  const startsName = (day: string, options: Intl.DateTimeFormatOptions): boolean =>
    [locale, "en"].some((language) => fold(formatDate(day, language, options)).startsWith(word));
  const counts = Array.from({ length: 12 }, (_, index) => `${index + 1}`.padStart(2, "0"));
  const isMonth = counts.map((month) => startsName(`2023-${month}`, { month: "long" }));
  // 2023 began on a Sunday, which is weekday 0.
  const isWeekday = counts.slice(0, 7).map((day) => startsName(`2023-01-${day}`, { weekday: "long" }));
  const namesWeekday = isWeekday.includes(true);
  return (day) => isMonth[+day.slice(5, 7) - 1]! || (namesWeekday && isWeekday[new Date(day).getUTCDay()]!);
}

/** 2026-07, 7/2026, 13.07.26 or 7/13. Where both orders fit, dots put the day first, and else the locale decides. */
function digitsTest(word: string, locale?: string): DayTest {
  const [a = "", b = "", c = ""] = word.split(/[./-]/);
  const isLocaleDayFirst = /22.*11/.test(
    formatDate("2023-11-22", locale, { day: "numeric", month: "numeric" }),
  );
  const isDayFirst = +a > 12 || (+b <= 12 && (word.includes(".") || isLocaleDayFirst));
  const [year, month, date] =
    a.length > 2 ? [a, b, c] : b.length > 2 ? [b, a, ""] : isDayFirst ? [c, b, a] : [c, a, b];
  return (day) =>
    day.startsWith(word) ||
    ((day.startsWith(year) || day.slice(2, 4) === year) &&
      (!month || +month === +day.slice(5, 7)) &&
      (!date || +date === +day.slice(8)));
}
