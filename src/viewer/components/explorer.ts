import { html } from "htm/preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { useRoute, type Routes } from "../../lib/routes.ts";
import type { Theme } from "../../lib/theme.ts";
import type { Settings } from "../config.ts";
import type { Corrections } from "../corrections.ts";
import { formatFor } from "../format.ts";
import { select } from "../model/selection.ts";
import type { Summary } from "../model/summary.ts";
import type { Input } from "../state.ts";
import { Blank } from "./blank.ts";
import { Details, titleOf } from "./details.ts";
import { Sidebar } from "./sidebar.ts";

interface Props {
  summary: Summary;
  input: Input;
  config: Settings;
  routes: Routes;
  theme: Theme;
  onCorrect(corrections: Corrections): void;
}

/** The tree, beside whatever the route selects. */
export function Explorer({ summary, input: { name, file }, config, routes, theme, onCorrect }: Props): VNode {
  const route = useRoute(routes);
  const format = useMemo(() => formatFor(summary, config), [summary, config]);
  const selection = useMemo(() => select(summary, route), [summary, route]);

  useLayoutEffect(() => {
    if (!config.ownsPage) return;
    const day = selection?.group !== undefined && format.day(selection.period);
    const parts = [selection ? titleOf(selection, format) : "Not found", day, config.title ?? "Bivy"];
    document.title = parts.filter(Boolean).join(" · ");
  }, [selection, format, config]);

  return html`
    <div class="explorer">
      <${Sidebar}
        summary=${summary}
        file=${file}
        selection=${selection}
        format=${format}
        routes=${routes}
        locale=${config.locale}
      />
      ${
        selection
          ? html`<${Details}
              name=${name}
              selection=${selection}
              format=${format}
              theme=${theme}
              onCorrect=${onCorrect}
              locale=${config.locale}
            />`
          : html`<${Blank} icon="search" title="Not found">
              ${`${name} has nothing at “${route.join(" / ")}”. If the link is to a file of your own, open that file again.`}
              <button type="button" class="button" onClick=${() => routes.go([])}>Show the overview</button>
            <//>`
      }
    </div>
  `;
}
