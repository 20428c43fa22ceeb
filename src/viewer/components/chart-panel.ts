import { html } from "htm/preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { lazy } from "../../lib/lazy.ts";
import type { Theme } from "../../lib/theme.ts";
import type { Format, Measure } from "../format.ts";
import type { Series } from "../model/summary.ts";

const Chart = lazy(async () => (await import("./chart.ts")).Chart);

export interface ChartProps {
  series: Series;
  highlight?: string;
  format: Format;
  theme: Theme;
  locale?: string;
}

/** Holds the chart's place, so that nothing moves when it arrives. */
export function ChartPanel({ measures, ...chart }: ChartProps & { measures: Measure[] }): VNode {
  const [header, setHeader] = useState<string>();
  const shown = measures.find((measure) => measure.header === header) ?? measures[0]!;
  return html`
    <div class="chart-panel needs-script">
      <div class="segments" role="group" aria-label="Column to chart">
        ${measures.map(
          (measure) => html`
            <button
              type="button"
              aria-pressed=${measure === shown}
              onClick=${() => setHeader(measure.header)}
            >
              ${measure.label}
            </button>
          `,
        )}
      </div>
      <${Chart} measure=${shown} ...${chart} />
    </div>
  `;
}
