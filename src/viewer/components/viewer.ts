import { html } from "htm/preact";
import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { lazy } from "../../lib/lazy.ts";
import type { Routes } from "../../lib/routes.ts";
import { useTheme } from "../../lib/theme.ts";
import { type Settings, sourceKey } from "../config.ts";
import type { Store } from "../store.ts";
import { Blank } from "./blank.ts";
import { Explorer } from "./explorer.ts";
import { Notices } from "./notices.ts";
import { Toolbar } from "./toolbar.ts";
import { useFileDrop } from "./use-file-drop.ts";
import { useFocusReturn } from "./use-focus-return.ts";

const QuestionDialog = lazy(async () => (await import("./dialogs.ts")).QuestionDialog);
const ColumnsDialog = lazy(async () => (await import("./dialogs.ts")).ColumnsDialog);

interface Props {
  config: Settings;
  store: Store;
  routes: Routes;
  /** The element that gets the theme. There is none while prerendering. */
  themed?: HTMLElement;
}

export function Viewer({ config, store, routes, themed }: Props): VNode {
  const { data, reading, failure, question } = store.state;
  const [theme, setTheme] = useTheme(themed);
  const [isChoosing, setChoosing] = useState(false);
  const body = useRef<HTMLElement>(null);
  async function showOutcome(opening: Promise<void>): Promise<void> {
    await opening;
    // A file can be dropped far below the place for messages.
    body.current?.querySelector(".notice")?.scrollIntoView({ block: "nearest" });
  }
  const open = (file: File): Promise<void> => showOutcome(store.open(file));
  const drop = useFileDrop(open);
  useFocusReturn(Boolean(isChoosing || reading || question));
  const hasRows = Boolean(data?.summary.days.length);
  // Given the same element again, Preact skips it: progress need not render the tree.
  const explorer = useMemo(
    () =>
      data &&
      html`<${Explorer}
        summary=${data.summary}
        input=${data.input}
        onCorrect=${store.correct}
        config=${config}
        routes=${routes}
        theme=${theme}
      />`,
    [data, config, routes, theme],
  );
  // A host page has its own landmarks.
  const Main = config.ownsPage ? "main" : "div";

  return html`
    <div
      class="viewer"
      data-from=${sourceKey(config)}
      data-page=${config.ownsPage ? "" : undefined}
      ...${drop}
    >
      <${Toolbar}
        config=${config}
        theme=${theme}
        onTheme=${setTheme}
        onFile=${open}
        onColumns=${hasRows ? () => setChoosing(true) : undefined}
      />
      <${Main} class="body" ref=${body}>
        <${Notices} state=${store.state} locale=${config.locale} onCancel=${store.cancel} />
        ${
          hasRows
            ? explorer
            : reading
              ? html`<${Blank} icon="tent" title="Loading…">The data is on its way.<//>`
              : html`<${Blank} icon="open" title=${failure ? "The data did not load" : "No data yet"}>
                  Open a CSV, Excel or JSON file that has a column of dates, or drop it here. It stays on your
                  device.
                <//>`
        }
      <//>
      ${question && html`<${QuestionDialog} question=${question} store=${store} onAnswer=${showOutcome} />`}
      ${
        data &&
        isChoosing &&
        !reading &&
        html`<${ColumnsDialog} data=${data} store=${store} onClose=${() => setChoosing(false)} />`
      }
    </div>
  `;
}
