import { fold } from "./text.ts";

const LANGUAGES = "en de de-AT fr es it nl pt sv da nb pl cs ru tr".split(" ");

/** Words that stand in a date without meaning anything, as in "3rd of July" and "3 de julio de 2026". */
const others = new Set("st nd rd th er of the de del den le г tues thur thurs".split(" "));
const months = new Map([
  ["sept", 9],
  ["mrz", 3],
]);
let learnt = 0;

/**
 * Names of months and weekdays, from the browser's own locale data.
 * Each language takes a moment to load, so they are learnt only until the given words are known.
 */
export function calendarWords(wanted: string[]): { months: Map<string, number>; others: Set<string> } {
  while (learnt < LANGUAGES.length && !wanted.every((word) => months.has(word) || others.has(word))) {
    learn(LANGUAGES[learnt++]!);
  }
  return { months, others };
}

function learn(language: string): void {
  for (const length of ["long", "short"] as const) {
    const options = { weekday: length, day: "numeric", month: length, timeZone: "UTC" } as const;
    const format = new Intl.DateTimeFormat(language, options);
    for (let month = 1; month <= 12; month++) {
      // The first of each month falls on every weekday in the course of a year.
      for (const { type, value } of format.formatToParts(Date.UTC(2001, month - 1, 1))) {
        for (const word of fold(value).match(/\p{L}+/gu) ?? []) {
          if (type !== "month") others.add(word);
          else if (!months.has(word)) months.set(word, month);
        }
      }
    }
  }
}
