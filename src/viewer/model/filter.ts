import { fold, formatDate } from "./intl.ts";
import type { Summary } from "./summary.ts";

/** What a filter leaves of the data. */
export interface Matches {
  /** Indexes into `summary.days`, newest first. */
  days: number[];
  /** Whether a group stays on one of those days. All do on a day that matches by its date. */
  keeps(day: number, group: number): boolean;
}

/** Finds a text in the names of groups and in dates, such as "zoe", "13 july" or "2026-07". */
export function filter(summary: Summary, query: string, locale?: string): Matches {
  const text = fold(query).trim();
  const { days, rows, starts, table } = summary;
  const isDate = text ? dateMatcher(text, locale) : () => true;
  const isGroup = text ? summary.foldedLabels.map((label) => label.includes(text)) : [];
  const codes = isGroup.includes(true) ? table.group?.codes : undefined;

  function hasGroup(day: number): boolean {
    for (let at = starts[day]!; codes && at < starts[day + 1]!; at++)
      if (isGroup[codes[rows[at]!]!]) return true;
    return false;
  }

  const found = [];
  for (let day = days.length - 1; day >= 0; day--) if (isDate(days[day]!) || hasGroup(day)) found.push(day);
  return { days: found, keeps: (day, group) => isGroup[group] || isDate(days[day]!) };
}

/** Each word must be the day of the month, the start of the ISO date, or the start of the month's or weekday's name. */
function dateMatcher(text: string, locale?: string): (day: string) => boolean {
  const namesOf = (length: number, dayAt: (count: string) => string, options: Intl.DateTimeFormatOptions) =>
    Array.from({ length }, (_, index) =>
      fold(formatDate(dayAt(`${index + 1}`.padStart(2, "0")), locale, options)),
    );
  const months = namesOf(12, (month) => `2023-${month}`, { month: "long" });
  // 2023 began on a Sunday, which is weekday 0.
  const weekdays = namesOf(7, (day) => `2023-01-${day}`, { weekday: "long" });

  const tests = text
    .split(/[\s,.]+/)
    .filter(Boolean)
    .map((word) => {
      if (/^\d\d?$/.test(word)) return (day: string) => day.endsWith(word.padStart(2, "0"));
      const isMonth = months.map((name) => name.startsWith(word));
      const isWeekday = weekdays.map((name) => name.startsWith(word));
      const namesWeekday = isWeekday.includes(true);
      return (day: string) =>
        day.startsWith(word) ||
        isMonth[Number(day.slice(5, 7)) - 1] ||
        (namesWeekday && isWeekday[new Date(day).getUTCDay()]);
    });
  return (day) => tests.length > 0 && tests.every((test) => test(day));
}
