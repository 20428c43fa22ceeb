import type { Table } from "datakit";

/** The ways in which a column's rows make one figure, and what a tile calls each. */
export const COMBINES = { sum: "Sum", mean: "Mean", min: "Minimum", max: "Maximum", last: "Last" };

export type Combine = keyof typeof COMBINES;

/** How a column's rows make one figure. */
export interface Method {
  combine: Combine;
  /** Whether neither the header nor the values gave a real clue. */
  isGuess?: boolean;
  isMoney?: boolean;
  /** For "last": whether the file has the column's newest values first. */
  runsBackwards?: boolean;
  /** For "last": the figure adds up the last value of each of these. */
  accounts?: Table["group"];
  /** A sentence that says so. */
  note?: string;
}

/** A column by day. Sums and figures are NaN on a day without a value. */
export interface Tally extends Method {
  figures: Float64Array;
  sums: Float64Array;
  counts: Float64Array;
}

export interface Series {
  /** YYYY-MM-DD, oldest first. */
  days: string[];
  /** One for each column of numbers. */
  tallies: Tally[];
}

/** Row numbers by day, and within a day as in the file. Those of day `i` go from `starts[i]` to `starts[i + 1]`. */
export interface RowsByDay {
  rows: ArrayLike<number>;
  starts: ArrayLike<number>;
}

/** Combines the rows of each day. */
export function tally(
  { date: { times }, numbers }: Table,
  column: number,
  { rows, starts }: RowsByDay,
  method: Method,
): Tally {
  const { combine, runsBackwards, accounts } = method;
  const { values } = numbers[column]!;
  // For each account: the value picked so far, its rank and its day. Without accounts, all rows are of one.
  const size = accounts?.labels.length ?? 1;
  const [picks, ranks, pickedOn] = [
    new Float64Array(size),
    new Float64Array(size),
    new Int32Array(size).fill(-1),
  ];
  let allPicks = 0;
  const byDay = (): Float64Array => new Float64Array(starts.length - 1);
  const [figures, sums, counts] = [byDay(), byDay(), byDay()];
  for (let day = 0; day < counts.length; day++) {
    let sum = 0;
    let count = 0;
    for (let at = starts[day]!; at < starts[day + 1]!; at++) {
      const value = values[rows[at]!]!;
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
      if (combine === "sum") continue;
      const rank = combine === "max" ? value : combine === "min" ? -value : (times?.[rows[at]!] ?? 0);
      const account = accounts?.codes[rows[at]!] ?? 0;
      const best = ranks[account]!;
      if (pickedOn[account] === day && (rank < best || (rank === best && runsBackwards))) continue;
      allPicks = accounts ? allPicks - picks[account]! + value : value;
      picks[account] = value;
      ranks[account] = rank;
      pickedOn[account] = day;
    }
    counts[day] = count;
    sums[day] = count ? sum : NaN;
    figures[day] = !count ? NaN : combine === "sum" ? sum : combine === "mean" ? sum / count : allPicks;
  }
  return { ...method, figures, sums, counts };
}

/** A column's figure for all its days. */
export function figureOf({ combine, figures, sums, counts }: Tally): number {
  if (combine === "sum") return total(sums);
  if (combine === "mean") return total(sums) / total(counts);
  return reduce(figures, combine === "last" ? (_, later) => later : Math[combine]);
}

export const total = (values: Float64Array): number => reduce(values, (a, b) => a + b);

/** Passes over NaN, which stands for no value. Only no value at all gives NaN. */
function reduce(values: Float64Array, join: (a: number, b: number) => number): number {
  return values.reduce((a, b) => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : join(a, b)), NaN);
}
