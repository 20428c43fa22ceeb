import { html } from "htm/preact";
import type { VNode } from "preact";
import type { Theme } from "../../lib/theme.ts";
import type { Format, Measure } from "../format.ts";
import type { Selection } from "../model/selection.ts";
import { ChartPanel } from "./chart-panel.ts";
import { Icon, type IconName } from "./icon.ts";

/** Further columns are listed plainly, which keeps a very wide table light. */
const MOST_TILES = 11;

interface Props {
  name: string;
  selection: Selection;
  format: Format;
  theme: Theme;
  locale?: string;
}

export const titleOf = ({ period, group }: Selection, format: Format): string =>
  group !== undefined ? format.group.nameOf(group) : period ? format.period(period) : "Overview";

/** Every kind of selection has the same elements, so a deep link can adopt the prerendered overview. */
export function Details({ name, selection, format, theme, locale }: Props): VNode {
  const { period, group, days, totals, parts, averages } = selection;
  const tiled = format.measures.slice(0, MOST_TILES);
  const listed = format.measures.slice(MOST_TILES);
  const [first, last] = [days[0]!, days.at(-1)!];
  const isDay = parts !== undefined;
  const countsGroups = isDay && group === undefined && format.group.label !== "";
  const count = parts ?? days.length;
  // What the chart and the averages cover, where that is more than the selection.
  const scope =
    group !== undefined
      ? ` for ${titleOf(selection, format)}`
      : isDay
        ? ` in ${format.period(period.slice(0, 7))}`
        : "";

  return html`
    <div class="details" data-source=${period ? undefined : name}>
      <div class="heading">
        <p class="source">${name}</p>
        <h1><bdi>${titleOf(selection, format)}</bdi></h1>
        <p data-range="" hidden=${isDay && group === undefined}>
          <time datetime=${first}>${isDay ? format.period(first) : format.day(first)}</time>
          <time datetime=${last} hidden=${first === last}>${format.day(last)}</time>
        </p>
      </div>

      <ul class="tiles">
        ${tiled.map(
          (measure) => html`
            <${Tile} icon=${measure.icon} label=${measure.label}>
              <${Amount} measure=${measure} value=${totals[measure.index]!} isTotal />
            <//>
          `,
        )}
        <${Tile}
          icon=${countsGroups ? format.group.icon : isDay ? "tree" : "calendar"}
          label=${countsGroups ? format.group.label : isDay ? "Rows" : "Days"}
        >
          <data value=${count} data-days=${isDay ? undefined : ""}>${format.count(count)}</data>
        <//>
      </ul>

      ${
        tiled.length > 0 &&
        html`
          <h2>${`Average per day${scope}`}</h2>
          <ul class="tiles small">
            ${tiled.map(
              (measure) => html`
                <${Tile} icon=${measure.icon} label=${measure.label}>
                  <${Amount} measure=${measure} value=${averages[measure.index]!} />
                <//>
              `,
            )}
          </ul>
          <h2 class="needs-script">${`Day by day${scope}`}</h2>
          <${ChartPanel}
            series=${selection.context}
            highlight=${isDay ? period : undefined}
            measures=${tiled}
            format=${format}
            theme=${theme}
            locale=${locale}
          />
        `
      }
      ${
        listed.length > 0 &&
        html`
          <h2>More totals</h2>
          <ul class="more">
            ${listed.map(
              (measure) =>
                html`<li>
                  ${measure.label}<${Amount} measure=${measure} value=${totals[measure.index]!} isTotal />
                </li>`,
            )}
          </ul>
        `
      }
    </div>
  `;
}

function Tile({ icon, label, children }: { icon: IconName; label: string; children: VNode }): VNode {
  return html`<li><${Icon} name=${icon} /><span>${label}</span>${children}</li>`;
}

/** The text is rounded and converted for people. The value stays as the file has it, for programs. */
function Amount({ measure, value, isTotal }: { measure: Measure; value: number; isTotal?: boolean }): VNode {
  const isMissing = Number.isNaN(value);
  const text = isMissing ? "No value" : measure.format(value);
  const unit = measure.unit && html`<small hidden=${isMissing}>${` ${measure.unit}`}</small>`;
  return html`
    <data
      value=${isMissing ? "" : value}
      data-total=${isTotal ? measure.header : undefined}
      style=${{ "--length": text.length }}
    >
      ${text}${unit}
    </data>
  `;
}
