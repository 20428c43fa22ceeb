import type { Table } from "datakit";
import { fold } from "./intl.ts";
import { tally, type Method, type RowsByDay, type Series, type Tally } from "./series.ts";

/** A table, indexed so that no selection has to search through it. */
export interface Summary extends Series, RowsByDay {
  table: Table;
  /** Each group's label, folded for the filter. */
  foldedLabels: string[];
}

/** About as many steps as fit in a few milliseconds. */
const SLICE = 200_000;

/** Indexes a table, and combines each column of numbers by day. It yields now and then, so that a million rows need not block the page. */
export function* summarise(table: Table, methods: Method[]): Generator<void, Summary> {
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
  yield* inSteps(written.length, (from, to) => {
    for (let row = from; row < to; row++) rows[next[indexOfDay.get(written[row]!)!]!++] = row;
  });

  const tallies: Tally[] = [];
  yield* inSteps(
    methods.length,
    (from, to) => {
      for (let column = from; column < to; column++) {
        tallies.push(tally(table, column, { rows, starts }, methods[column]!));
      }
    },
    Math.ceil((SLICE * 4) / (rows.length + 1)),
  );

  const labels = table.group?.labels ?? [];
  const foldedLabels: string[] = [];
  yield* inSteps(
    labels.length,
    (from, to) => foldedLabels.push(...labels.slice(from, to).map(fold)),
    SLICE / 20,
  );

  return { table, days, tallies, rows, starts, foldedLabels };
}

export function summariseNow(table: Table, methods: Method[]): Summary {
  const steps = summarise(table, methods);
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
