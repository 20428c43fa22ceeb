import { drawChart, type Chart as Drawing } from "datakit";
import { html } from "htm/preact";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Measure } from "../format.ts";
import type { ChartProps } from "./chart-panel.ts";

export function Chart({
  series,
  highlight,
  measure,
  format,
  theme,
  locale,
}: ChartProps & { measure: Measure }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const drawing = useRef<Drawing>(undefined);
  const [pointed, setPointed] = useState<number>();
  const [failure, setFailure] = useState<Error>();
  const { days } = series;
  const sums = series.sums[measure.index]!;

  useEffect(() => {
    const values = sums.map((sum) => sum / measure.divisor);
    const pending = drawChart(element.current!, { days, values, highlight, locale, onPoint: setPointed });
    pending.then((chart) => {
      drawing.current = chart;
      setFailure(undefined);
    }, setFailure);
    return () =>
      void pending.then(
        (chart) => chart.destroy(),
        () => {},
      );
  }, [series, highlight, measure, locale]);
  useEffect(() => drawing.current?.redraw(), [theme]);

  const describe = (index: number): string => {
    const sum = sums[index] ?? NaN;
    const amount = Number.isNaN(sum) ? "no value" : `${measure.format(sum)} ${measure.unit}`.trim();
    return `${format.day(days[index]!)}: ${amount}`;
  };
  const highest = sums.reduce(
    (best, sum, index) => (sum > sums[best]! || Number.isNaN(sums[best]) ? index : best),
    0,
  );
  const peak = `Highest on ${describe(highest)}`;

  return html`
    <p class="readout">${pointed !== undefined && pointed < days.length ? describe(pointed) : peak}</p>
    <div class="chart" role="img" aria-label=${`${measure.label} by day. ${peak}`} ref=${element} />
    ${failure && html`<p role="status">${`The chart did not load. ${failure.message}`}</p>`}
  `;
}
