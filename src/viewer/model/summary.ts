import type { Table } from "datakit";
import { fold } from "./intl.ts";

/** Sums by day. */
export interface Series {
  /** YYYY-MM-DD, oldest first. */
  days: string[];
  /** For each column of numbers, its sum on each day; NaN where it has no value. */
  sums: Float64Array[];
}

/** A table, indexed so that no selection has to search through it. */
export interface Summary extends Series {
  table: Table;
  /** Row numbers in order of day. Those of `days[i]` start at `starts[i]`, and end at `starts[i + 1]`. */
  rows: Int32Array;
  starts: Int32Array;
  /** From a day as the table has it to its place in `days`. */
  indexOfDay: Map<number, number>;
  /** Each group's label, folded for the filter. */
  foldedLabels: string[];
}

/** About as many steps as fit in a few milliseconds. */
const SLICE = 200_000;

/** Adds, taking NaN for no value: only two missing values give a missing sum. */
export const add = (a: number, b: number): number => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : a + b);

/** Adds a row of the table to the sums of a day. */
export function addRow(sums: Float64Array[], day: number, table: Table, row: number): void {
  for (let column = 0; column < sums.length; column++) {
    sums[column]![day] = add(sums[column]![day]!, table.numbers[column]!.values[row]!);
  }
}

/** Indexes a table. It yields now and then, so that a million rows need not block the page. */
export function* summarise(table: Table): Generator<void, Summary> {
  const written = table.date.days;
  const counts = new Map<number, number>();
  yield* inSteps(written.length, (from, to) => {
    for (let row = from; row < to; row++) counts.set(written[row]!, (counts.get(written[row]!) ?? 0) + 1);
  });

  // A counting sort: the counts say where each day's rows begin.
  const sorted = Int32Array.from(counts.keys()).sort();
  const indexOfDay = new Map<number, number>();
  const starts = new Int32Array(sorted.length + 1);
  const days: string[] = [];
  yield* inSteps(
    sorted.length,
    (from, to) => {
      for (let index = from; index < to; index++) {
        const day = sorted[index]!;
        indexOfDay.set(day, index);
        starts[index + 1] = starts[index]! + counts.get(day)!;
        days.push(`${day}`.replace(/(\d\d)(\d\d)$/, "-$1-$2"));
      }
    },
    SLICE / 20,
  );

  const rows = new Int32Array(written.length);
  const next = starts.slice();
  const sums = table.numbers.map(() => new Float64Array(days.length).fill(NaN));
  yield* inSteps(
    written.length,
    (from, to) => {
      for (let row = from; row < to; row++) {
        const day = indexOfDay.get(written[row]!)!;
        rows[next[day]!++] = row;
        addRow(sums, day, table, row);
      }
    },
    Math.ceil(SLICE / (1 + sums.length / 4)),
  );

  const labels = table.group?.labels ?? [];
  const foldedLabels: string[] = [];
  yield* inSteps(
    labels.length,
    (from, to) => foldedLabels.push(...labels.slice(from, to).map(fold)),
    SLICE / 20,
  );

  return { table, days, sums, rows, starts, indexOfDay, foldedLabels };
}

export function summariseNow(table: Table): Summary {
  const steps = summarise(table);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function* inSteps(length: number, work: (from: number, to: number) => void, size = SLICE): Generator<void> {
  for (let from = 0; from < length; from += size) {
    if (length > size) yield;
    work(from, Math.min(from + size, length));
  }
}
