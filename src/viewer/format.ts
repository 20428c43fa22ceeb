import type { IconName } from "./components/icon.ts";
import { columnConfig, type Settings } from "./config.ts";
import type { Combine } from "./model/series.ts";
import { formatDate, formatDuration, formatNumber } from "./model/intl.ts";
import type { Summary } from "./model/summary.ts";

/** How to show a column of numbers. */
export interface Measure {
  /** Its place in `table.numbers`. */
  index: number;
  header: string;
  label: string;
  icon: IconName;
  unit: string;
  divisor: number;
  combine: Combine;
  isGuess?: boolean;
  isDuration?: boolean;
  pairUnit?: number;
  format(value: number): string;
}

/** How to show a table's columns, dates and numbers. */
export interface Format {
  measures: Measure[];
  /** A sentence for each column that looks like numbers and is not shown, and for other decisions. */
  notes: string[];
  group: { label: string; icon: IconName; nameOf(code: number): string };
  count(value: number): string;
  /** "2026", "July 2026" or "Monday, 13 July 2026". */
  period(period: string): string;
  /** "13 Jul 2026" */
  day(day: string): string;
  /** As short as the branch above allows: "July" under "2026". */
  branch(period: string, isNested: boolean): string;
}

const year = "numeric";
const month = "long";

export function formatFor({ table, tallies }: Summary, config: Settings): Format {
  const { locale } = config;
  const date = (period: string, options: Intl.DateTimeFormatOptions): string =>
    formatDate(period, locale, options);
  const period = (period: string): string =>
    period.length === 4
      ? period
      : date(period, period.length === 7 ? { year, month } : { dateStyle: "full" });

  const measures = table.numbers
    .map(({ name, unit, isDuration, pairUnit }, index) => {
      const { combine, isGuess, isMoney } = tallies[index]!;
      const column = {
        label: name,
        icon: (combine === "sum" ? "sum" : "gauge") as IconName,
        unit,
        divisor: 1,
        ...columnConfig(config, name),
      };
      const { decimals = 2 } = column;
      const fewestDecimals = isMoney || /[$€£]/.test(column.unit) ? Math.min(decimals, 2) : 0;
      const format = (value: number): string =>
        (isDuration ? formatDuration : formatNumber)(
          value / column.divisor,
          locale,
          decimals,
          fewestDecimals,
        );
      return { ...column, index, header: name, combine, isGuess, isDuration, pairUnit, format };
    })
    .sort((a, b) => a.order - b.order);

  const { name = "", labels = [] } = table.group ?? {};
  return {
    measures,
    notes: [
      ...(table.notes ?? []),
      ...tallies.flatMap(({ note }) => note ?? []),
      ...table.columns.flatMap(({ name, leftOut }) =>
        leftOut && columnConfig(config, name).role !== "ignore"
          ? `"${name}" is left out: ${leftOut.reason}.`
          : [],
      ),
    ],
    group: {
      label: name,
      icon: "tag",
      ...columnConfig(config, name),
      nameOf: (code) => labels[code] || "(none)",
    },
    count: (value) => formatNumber(value, locale),
    period,
    day: (day) => date(day, { dateStyle: "medium" }),
    branch(branch, isNested) {
      if (branch.length < 10) return isNested ? date(branch, { month }) : period(branch);
      return date(branch, {
        weekday: "short",
        day: "numeric",
        month: "short",
        year: isNested ? undefined : year,
      });
    },
  };
}
