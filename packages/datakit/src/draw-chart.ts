import type { Dayjs } from "dayjs";
import type uPlot from "uplot";

export interface ChartOptions {
  /** Days as YYYY-MM-DD, oldest first. */
  days: string[];
  /** A value for each day; NaN for none. */
  values: ArrayLike<number>;
  /** A day to pick out from the others. */
  highlight?: string;
  /** For the likes of a temperature: draws a line, on an axis that need not start at zero. */
  isLevel?: boolean;
  /** For values that are seconds: how to label them. The axis then steps in minutes and hours. */
  formatDuration?: (seconds: number) => string;
  locale?: string;
  /** Called with the index of the day under the pointer, and with nothing when the pointer leaves. */
  onPoint?: (index: number | undefined) => void;
}

export interface Chart {
  /** Paints again. Call it when the element's colours have changed. */
  redraw(): void;
  destroy(): void;
}

/** More days than this would give bars too thin to see, so they get a line. */
const MOST_BARS = 190;
const STEPS = [
  ...[1, 2, 7, 14].map((count) => ({ count, unit: "day", days: count }) as const),
  ...[1, 2, 3, 6].map((count) => ({ count, unit: "month", days: count * 30 }) as const),
  ...[1, 2, 5, 10, 25, 100, 500, 5000].map((count) => ({ count, unit: "year", days: count * 365 }) as const),
];
const TIME_STEPS = [1, 60, 3600, 360_000, 36e6, 36e8].flatMap((unit) =>
  [1, 2, 5, 10, 30].map((count) => count * unit),
);
const LABELS = {
  day: { day: "numeric", month: "short" },
  month: { month: "short", year: "numeric" },
  year: { year: "numeric" },
} as const;

/**
 * Draws values over time. The chart fills `element` and follows its size. It takes its look from the
 * element's CSS: `accent-color` for the data, `color` and the font for labels, `border-color` for the grid.
 */
export async function drawChart(element: HTMLElement, options: ChartOptions): Promise<Chart> {
  const [{ default: Plot }, { default: dayjs }] = await Promise.all([
    import("uplot"),
    import("dayjs"),
    import("uplot/dist/uPlot.min.css"),
  ]);
  const { days, highlight, isLevel, formatDuration, locale, onPoint } = options;
  const style = getComputedStyle(element);
  const accent = (): string => (style.accentColor === "auto" ? style.color : style.accentColor);

  // The x axis counts days from the first one, so that a clock change cannot shift a bar.
  const first = dayjs(days[0]);
  const offsets = days.map((day) => (Date.parse(day) - Date.parse(days[0]!)) / 86_400_000);
  const span = offsets.at(-1) ?? 0;
  const values = Array.from(options.values, (value) => (Number.isNaN(value) ? null : value));
  const picked = values.map((value, index) => (!highlight || days[index] === highlight ? value : null));

  const areFew = days.length <= MOST_BARS && span <= Math.max(MOST_BARS, days.length * 32);
  const hasBars = areFew && !isLevel;
  const bars = {
    paths: Plot.paths.bars!({ size: [0.72, 44], radius: 0.18 }),
    width: 0,
    points: { show: false },
  };
  const dots = { paths: () => null, points: { show: Boolean(highlight), size: 10, fill: accent } };
  const line = { stroke: accent, width: areFew ? 2 : 1.25, spanGaps: isLevel, points: { fill: accent } };
  const margin = areFew ? Math.max(0.6, span / Math.max(days.length - 1, 1) / 2) : 0;
  const axis = { stroke: () => style.color, font: `12px ${style.fontFamily}`, ticks: { show: false } };
  const stepOf = (plot: uPlot) => STEPS.find((step) => span / step.days <= plot.width / 110) ?? STEPS.at(-1)!;
  const size = () => ({ width: element.clientWidth, height: element.clientHeight || 240 });

  const plot = new Plot(
    {
      ...size(),
      padding: [12, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      scales: {
        x: { time: false, range: [-margin, span + margin] },
        y: {
          range: (_, low, high) =>
            isLevel
              ? Plot.rangeNum(low, high, 0.1, true)
              : Plot.rangeNum(Math.min(low, 0), Math.max(high, 0) || +!low, 0.05, true),
        },
      },
      axes: [
        {
          ...axis,
          size: 28,
          grid: { show: false },
          splits: (plot) => calendarTicks(first, span, stepOf(plot)),
          values(plot, ticks) {
            const format = new Intl.DateTimeFormat(locale, LABELS[stepOf(plot).unit]);
            return ticks.map((tick) => format.format(first.add(tick, "day").toDate()));
          },
        },
        {
          ...axis,
          size: (_, labels) => Math.max(52, ...(labels ?? []).map((label) => 18 + label.length * 7)),
          ...(formatDuration && { incrs: TIME_STEPS }),
          grid: { stroke: () => style.borderTopColor, width: 1 },
          values: (_, ticks) => (formatDuration ? ticks.map(formatDuration) : numberLabels(ticks, locale)),
        },
      ],
      series: [
        {},
        hasBars ? { ...bars, fill: accent, alpha: 0.35 } : line,
        hasBars ? { ...bars, fill: accent } : { ...dots, stroke: accent },
      ],
      hooks: { setCursor: [(plot) => onPoint?.(plot.cursor.idx ?? undefined)] },
    },
    [offsets, values, picked],
    element,
  );

  const resizing = new ResizeObserver(() => plot.width !== element.clientWidth && plot.setSize(size()));
  resizing.observe(element);
  const redraw = (): void => plot.redraw();
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  scheme.addEventListener("change", redraw);
  return {
    redraw,
    destroy() {
      resizing.disconnect();
      scheme.removeEventListener("change", redraw);
      plot.destroy();
    },
  };
}

/** 12K where that is exact, and else all the digits: rounded, 5,210.2 and 5,210.4 would get the same label. */
export function numberLabels(ticks: number[], locale?: string): string[] {
  const isRound = ticks.every((tick) => +tick.toPrecision(4) === +tick.toPrecision(15));
  const notation = isRound ? "compact" : "standard";
  return ticks.map(new Intl.NumberFormat(locale, { notation, maximumSignificantDigits: 15 }).format);
}

/** Where days, months or years begin, in days from the first. */
function calendarTicks(first: Dayjs, span: number, { count, unit }: (typeof STEPS)[number]): number[] {
  let tick = first.startOf(unit === "day" ? "day" : "year");
  if (unit === "year") tick = tick.subtract(tick.year() % count, "year");
  const ticks = [];
  for (
    let offset;
    (offset = Math.round(tick.diff(first, "day", true))) <= span;
    tick = tick.add(count, unit)
  ) {
    if (offset >= 0) ticks.push(offset);
  }
  return ticks;
}
