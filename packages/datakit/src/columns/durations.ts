// 01:12:45 can be how long something took, or when it happened.
import { parseNumber } from "../cells/number.ts";
import { textOf } from "../cells/text.ts";
import { isTimeOfDay, parseDuration, timeOfDay } from "../cells/time.ts";
import type { Cell } from "../read/source.ts";
import { words } from "./names.ts";
import type { Survey } from "./survey.ts";

const DURATION = /dura[ctz]|dauer|duree|duur|varighe|длительн|elapsed|\b(pace|total|time (in|to))\b/;
const MOMENT =
  /\b(start|begin|end(e|ed|zeit|time)?\b|fin\b|debut|inicio|stop|arriv|depart|sun(rise|set)|wake|woke|onset|heure\b|hora\b|ora\b|local|utc|gmt)|\b(at|in|out|up|of day)$|^(from|to|von|bis|hour|bed ?time)$|uhrzeit|clock|stamp|tijdstip|klock/;
const DISTANCE = /dist|strecke|afstand|\b(km|miles)\b/;
/** Lengths of time that are written 7:30 for hours and minutes, and those written so for minutes and seconds. */
const IN_HOURS =
  /\b(hh? mm|h|hours|hrs|heures|horas|uren|work(ed)?|break|pause|overtime|awake)\b|stunden|sleep|schlaf|arbeit/;
const IN_MINUTES = /\b(mm? ss|min|minutes|pace|gap|allure|ritmo|tempo|lap|split|call|talk|moving)\b|runde/;

/** Marks a column whose cells are times of day, or durations. Any other is returned as it is. */
export function withTimes(column: Survey, rows: Cell[][], date: Survey, names: string[]): Survey {
  const { cells, kind, index } = column;
  if (kind !== "text" && kind !== "number") return column;
  const name = words(column.name);
  const areMost = (some: Cell[]): boolean => some.length >= cells.length / 2;
  // "45 min" alone is a number with a unit. It takes "1h 5min", or a second unit, to make a column of durations.
  const durations = cells.filter((cell) => parseDuration(cell, 60) !== undefined);
  const units = new Set(durations.flatMap((cell) => parseNumber(cell)?.unit[0] ?? []));
  const hasDurations = areMost(durations) && (units.size > 1 || !durations.every(parseNumber));
  const times = cells.filter(isTimeOfDay);
  if (!hasDurations && !areMost(times)) return column;

  const hasSeconds = cells.some((cell) => /:.*:|^(1[3-9]|[2-9]\d):/.test(textOf(cell)));
  const pairUnit = !IN_HOURS.test(name) && (IN_MINUTES.test(name) || hasSeconds) ? 60 : 3600;
  const isPairGuess = pairUnit === 3600 && !IN_HOURS.test(name);
  // In a workout log, "Time" follows the distance. A time of day would follow the date.
  const isOfWorkout =
    names.slice(date.index, index).some((other) => DISTANCE.test(words(other))) &&
    !names.some((other) => DURATION.test(words(other)));
  const isLength =
    isOfWorkout || IN_HOURS.test(name) || IN_MINUTES.test(name) || !durations.every(isTimeOfDay);
  const isMoment = MOMENT.test(name) || (!isLength && readsAsClock(rows, index, date.index));
  const isClock = !hasDurations || (isMoment && !DURATION.test(name));
  return { ...column, kind: isClock ? "text" : "number", unit: undefined, pairUnit, isPairGuess, isClock };
}

/** For a header such as "Time", which says nothing. */
function readsAsClock(rows: Cell[][], column: number, date: number): boolean {
  const all = rows
    .map((row) => ({ day: textOf(row[date]), time: timeOfDay(textOf(row[column])) }))
    .filter((_, row) => isTimeOfDay(rows[row]![column] ?? ""));
  // Where the dates have a time of their own, a second one is a duration, unless it is a copy.
  if (all.some(({ day }) => timeOfDay(day))) return all.every(({ day, time }) => timeOfDay(day) === time);

  // Few things happen before five in the morning, but a logger's clock runs through those hours too.
  const steps = all.flatMap(({ day, time }, row) =>
    day === all[row - 1]?.day ? time - all[row - 1]!.time : [],
  );
  const runs =
    steps.length >= all.length / 2 && (steps.every((by) => by >= 0) || steps.every((by) => by <= 0));
  return runs || all.filter(({ time }) => time > 0 && time < 5 * 3600).length <= all.length / 2;
}
