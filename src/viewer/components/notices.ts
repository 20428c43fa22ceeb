import type { Table } from "datakit";
import { html } from "htm/preact";
import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { State } from "../state.ts";
import { Icon } from "./icon.ts";

interface Props {
  state: State;
  locale?: string;
  onCancel(): void;
}

/** Progress, failures and skipped rows. The live regions are always there, so that their changes are announced. */
export function Notices({ state: { data, reading, failure, question }, locale, onCancel }: Props): VNode {
  const [dismissed, setDismissed] = useState<Table["skipped"][]>([]);
  // Remarks on the data on show would be taken for remarks on the file that is being opened.
  const table = reading || failure || question ? undefined : data?.summary.table;
  const unread = useMemo(() => {
    const examples = (data?.summary.table.columns ?? []).flatMap(({ name, leftOut }) =>
      leftOut?.isFault &&
      !{ ...data!.input.options, ...data!.input.corrections?.read }.exclude?.includes(name)
        ? `In "${name}", ${leftOut.reason}.`
        : [],
    );
    return { count: examples.length, examples };
  }, [data]);

  const remark = (remarks: Table["skipped"] | undefined, one: string, many: string): VNode | undefined => {
    if (!remarks?.count || dismissed.includes(remarks)) return;
    const [first, ...others] = remarks.examples;
    const title = `${remarks.count.toLocaleString(locale)} ${remarks.count === 1 ? one : many}`;
    return html`
      <${Notice} kind="warning" title=${title} onClose=${() => setDismissed([...dismissed, remarks])}>
        <p>${first}</p>
        ${
          others.length > 0 &&
          html`<details>
            <summary>
              ${remarks.count > others.length + 1 ? `The next ${others.length}` : "The others"}
            </summary>
            ${others.map((example) => html`<p>${example}</p>`)}
          </details>`
        }
      <//>
    `;
  };

  return html`
    <div role="alert" class="notices">
      ${
        failure &&
        html`<${Notice} kind="error" title=${`Could not open ${failure.name}`} onClose=${onCancel}>
          <p>${failure.message}</p>
        <//>`
      }
      ${remark(table && unread, "column was left out", "columns were left out")}
      ${remark(table?.skipped, "row was skipped", "rows were skipped")}
      ${remark(table?.incomplete, "row was read only in part", "rows were read only in part")}
    </div>
    <div role="status">
      ${
        reading &&
        html`<div class="progress">
          <span>Reading ${reading.name}</span>
          <progress aria-label="Progress" value=${reading.progress} />
          <button type="button" class="button" onClick=${onCancel}>Cancel</button>
        </div>`
      }
    </div>
  `;
}

function Notice(props: { kind: string; title: string; onClose(): void; children: ComponentChildren }): VNode {
  // The button is about to go, so the focus moves to another notice, or to the heading below.
  function dismiss({ currentTarget }: Event): void {
    const near = (currentTarget as Element).closest(".body")!.querySelectorAll<HTMLElement>(".dismiss, h1");
    [...near].find((other) => other !== currentTarget)?.focus({ preventScroll: true });
    props.onClose();
  }
  return html`
    <div class="notice ${props.kind}">
      <div><strong>${`${props.title}. `}</strong>${props.children}</div>
      <button type="button" class="dismiss" aria-label="Dismiss" onClick=${dismiss}>
        <${Icon} name="close" />
      </button>
    </div>
  `;
}
