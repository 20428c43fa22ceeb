import { add, addRow, type Series, type Summary } from "./summary.ts";

/** What a route names: everything, a year, a month, a day, or a group on a day. */
export interface Selection {
  /** "", "2026", "2026-07" or "2026-07-13": how the selected days begin. */
  period: string;
  group?: number;
  days: string[];
  /** For each column of numbers; NaN if it has no value here. */
  totals: number[];
  /** For a single day: how many groups it has, or rows where there are no groups to count. */
  parts?: number;
  /** The days to chart and to average. One day is set among its month, and a group among its other days. */
  context: Series;
  averages: number[];
}

/** Returns nothing for a route that names nothing in the data. */
export function select(summary: Summary, route: string[]): Selection | undefined {
  const [period = "", label, ...rest] = route;
  const isDay = period.length === 10;
  const group = label === undefined ? undefined : (summary.table.group?.labels.indexOf(label) ?? -1);
  if (
    rest.length ||
    !/^(\d{4}(-\d\d){0,2})?$/.test(period) ||
    group === -1 ||
    (group !== undefined && !isDay)
  )
    return;

  const series = group === undefined ? summary : seriesOfGroup(summary, group);
  const selected = within(series, period);
  if (!selected.days.length) return;

  const context = group !== undefined ? series : isDay ? within(series, period.slice(0, 7)) : selected;
  const totals = selected.sums.map(total);
  return {
    period,
    group,
    days: selected.days,
    totals,
    parts: isDay ? partsOn(summary, summary.days.indexOf(period), group) : undefined,
    context,
    averages: (context === selected ? totals : context.sums.map(total)).map(
      (sum) => sum / context.days.length,
    ),
  };
}

/** How many rows each group has on a day, by its code. */
export function rowCountsOn({ table, rows, starts }: Summary, day: number): Int32Array {
  const { codes, labels } = table.group!;
  const counts = new Int32Array(labels.length);
  for (let at = starts[day]!; at < starts[day + 1]!; at++) counts[codes[rows[at]!]!]!++;
  return counts;
}

function total(sums: Float64Array): number {
  let sum = NaN;
  for (let day = 0; day < sums.length; day++) sum = add(sum, sums[day]!);
  return sum;
}

function partsOn(summary: Summary, day: number, group?: number): number {
  if (!summary.table.group) return summary.starts[day + 1]! - summary.starts[day]!;
  const counts = rowCountsOn(summary, day);
  return group === undefined ? counts.filter(Boolean).length : counts[group]!;
}

function within({ days, sums }: Series, period: string): Series {
  const isWithin = (day: string): boolean => day.startsWith(period);
  const from = Math.max(days.findIndex(isWithin), 0);
  const to = days.findLastIndex(isWithin) + 1;
  return { days: days.slice(from, to), sums: sums.map((column) => column.subarray(from, to)) };
}

function seriesOfGroup({ table, days, indexOfDay }: Summary, group: number): Series {
  const { codes } = table.group!;
  const isActive = new Uint8Array(days.length);
  const sums = table.numbers.map(() => new Float64Array(days.length).fill(NaN));
  // indexOf passes over the other groups' rows many times faster than a loop.
  for (let row = codes.indexOf(group); row >= 0; row = codes.indexOf(group, row + 1)) {
    const day = indexOfDay.get(table.date.days[row]!)!;
    isActive[day] = 1;
    addRow(sums, day, table, row);
  }
  const onActiveDay = (_: unknown, day: number): boolean => isActive[day] === 1;
  return { days: days.filter(onActiveDay), sums: sums.map((column) => column.filter(onActiveDay)) };
}
