import { html } from "htm/preact";
import type { ComponentChildren, VNode } from "preact";
import type { Theme } from "../../lib/theme.ts";
import type { Corrections } from "../corrections.ts";
import type { Format, Measure } from "../format.ts";
import { COMBINES, type Combine } from "../model/series.ts";
import type { Selection } from "../model/selection.ts";
import { ChartPanel } from "./chart-panel.ts";
import { Choice } from "./choice.ts";
import { Icon, type IconName } from "./icon.ts";

/** Further columns are listed plainly, which keeps a very wide table light. */
const MOST_TILES = 11;

interface Props {
  name: string;
  selection: Selection;
  format: Format;
  theme: Theme;
  locale?: string;
  onCorrect(corrections: Corrections): void;
}

export const titleOf = ({ period, group }: Selection, format: Format): string =>
  group !== undefined ? format.group.nameOf(group) : period ? format.period(period) : "Overview";

/** Every kind of selection has the same elements, so a deep link can adopt the prerendered overview. */
export function Details({ name, selection, format, theme, locale, onCorrect }: Props): VNode {
  const { period, group, days, parts, averages } = selection;
  const tiled = format.measures.slice(0, MOST_TILES);
  const listed = format.measures.slice(MOST_TILES);
  // Only what adds up has an average per day. The other tiles are hidden, as a tile's place gives its colour.
  const hasSums = tiled.some(({ combine }) => combine === "sum");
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
        <h1 tabindex="-1"><bdi>${titleOf(selection, format)}</bdi></h1>
        <p data-range="" hidden=${isDay && group === undefined}>
          <time datetime=${first}>${isDay ? format.period(first) : format.day(first)}</time>
          <time datetime=${last} hidden=${first === last}>${format.day(last)}</time>
        </p>
      </div>

      <ul class="tiles">
        ${tiled.map(
          (measure) => html`
            <${Tile} icon=${measure.icon} label=${measure.label}>
              <${Figure} measure=${measure} selection=${selection} />
              <${Controls} measure=${measure} onCorrect=${onCorrect} />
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
          <h2 hidden=${!hasSums}>${`Average per day${scope}`}</h2>
          <ul class="tiles small" hidden=${!hasSums}>
            ${tiled.map(
              (measure) => html`
                <${Tile} icon=${measure.icon} label=${measure.label} hidden=${measure.combine !== "sum"}>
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
          <h2>More columns</h2>
          <ul class="more">
            ${listed.map(
              (measure) =>
                html`<li>${measure.label}<small class="combine">${COMBINES[measure.combine]}${measure.isGuess && " (guessed)"}</small><${Figure} measure=${measure} selection=${selection} /></li>`,
            )}
          </ul>
        `
      }
      ${format.notes.map((sentence) => html`<p class="left-out">${sentence}</p>`)}
    </div>
  `;
}

function Tile(props: {
  icon: IconName;
  label: string;
  hidden?: boolean;
  children: ComponentChildren;
}): VNode {
  return html`<li hidden=${props.hidden}>
    <${Icon} name=${props.icon} /><span>${props.label}</span>${props.children}
  </li>`;
}

/** How a figure came about, for the user to correct. */
function Controls({ measure, onCorrect }: Pick<Props, "onCorrect"> & { measure: Measure }): VNode {
  const { header, label, combine, isGuess, pairUnit } = measure;
  return html`
    <div class="combine">
      <${Choice}
        label=${`Figure for ${label}${isGuess ? " (guessed)" : ""}`}
        options=${COMBINES}
        value=${combine}
        onPick=${(combine: Combine) => onCorrect({ combines: { [header]: combine } })}
      />
      ${isGuess && html`<small>guessed</small>`}
      ${
        pairUnit &&
        html`<${Choice}
        label=${`What 1:30 means in ${label}`}
        options=${{ 60: "m:ss", 3600: "h:mm" }}
        value=${pairUnit}
        onPick=${(unit: string) => onCorrect({ read: { pairUnits: { [header]: Number(unit) } } })}
      />`
      }
    </div>
  `;
}

/** A column's figure. Programs also get the sum of a column that shows something else. */
function Figure({ measure, selection }: { measure: Measure; selection: Selection }): VNode {
  const { index, header, combine } = measure;
  const total = selection.totals[index]!;
  return html`
    <${Amount}
      measure=${measure}
      value=${selection.figures[index]!}
      data-figure=${header}
      data-combine=${combine}
      data-total=${combine === "sum" ? header : undefined}
    />
    ${combine !== "sum" && html`<data hidden data-total=${header} value=${Number.isNaN(total) ? "" : total} />`}
  `;
}

/** The text is rounded and converted for people. The value stays as the file has it, for programs. */
function Amount({ measure, value, ...marks }: { measure: Measure; value: number }): VNode {
  const isMissing = Number.isNaN(value);
  const text = isMissing ? "No value" : measure.format(value);
  const unit = measure.unit && html`<small hidden=${isMissing}>${` ${measure.unit}`}</small>`;
  return html`
    <data value=${isMissing ? "" : value} ...${marks} style=${{ "--length": text.length }}>
      ${text}${unit}
    </data>
  `;
}
