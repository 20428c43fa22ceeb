import { html } from "htm/preact";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { State, Store } from "../store.ts";

/** Asks how to read an ambiguous file. */
export function QuestionDialog({
  question,
  store,
}: {
  question: NonNullable<State["question"]>;
  store: Store;
}): VNode {
  const { message, choices, input } = question;
  return html`
    <${Dialog} title=${`How should ${input.name} be read?`} onClose=${store.cancel}>
      <p>${message}</p>
      <div class="choices">
        ${choices.map(
          ({ label, options }) =>
            html`<button type="button" class="button" onClick=${() => store.reopen(input, options)}>
              ${label}
            </button>`,
        )}
      </div>
    <//>
  `;
}

interface ColumnsProps {
  data: NonNullable<State["data"]>;
  store: Store;
  onClose(): void;
}

/** Lets the user overrule which columns date the rows, group them, and are added up. */
export function ColumnsDialog({ data: { summary, input }, store, onClose }: ColumnsProps): VNode {
  const { table } = summary;
  const [date, setDate] = useState(table.date.name);
  const [group, setGroup] = useState(table.group?.name ?? "");
  const [summed, setSummed] = useState(table.numbers.map(({ name }) => name));

  const namesOf = (...kinds: string[]): string[] =>
    table.columns.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
  const summable = [
    ...new Set([...namesOf("number", "identifier"), ...table.numbers.map(({ name }) => name)]),
  ];
  const options = (names: string[]): VNode[] =>
    names.map((name) => html`<option value=${name}>${name}</option>`);
  const toggle = (name: string): void =>
    setSummed(summed.includes(name) ? summed.filter((other) => other !== name) : [...summed, name]);

  function apply(): void {
    const exclude = table.columns.map(({ name }) => name).filter((name) => !summed.includes(name));
    onClose();
    void store.reopen(input, { date, group: group || null, include: summed, exclude });
  }

  return html`
    <${Dialog} title="Columns" onClose=${onClose} onApply=${apply}>
      <label class="field">
        Date
        <select
          value=${date}
          onChange=${(event: Event) => setDate((event.target as HTMLSelectElement).value)}
        >
          ${options(namesOf("date"))}
        </select>
      </label>
      <label class="field">
        Group by
        <select
          value=${group}
          onChange=${(event: Event) => setGroup((event.target as HTMLSelectElement).value)}
        >
          <option value="">Nothing</option>
          ${options(namesOf("text", "identifier", "number"))}
        </select>
      </label>
      <fieldset hidden=${!summable.length}>
        <legend>Add up</legend>
        ${summable.map(
          (name) => html`
            <label>
              <input
                type="checkbox"
                checked=${summed.includes(name) && name !== group}
                disabled=${name === group}
                onChange=${() => toggle(name)}
              />
              ${name}
            </label>
          `,
        )}
      </fieldset>
    <//>
  `;
}

interface DialogProps {
  title: string;
  onClose(): void;
  onApply?(): void;
  children: ComponentChildren;
}

function Dialog({ title, onClose, onApply, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current!;
    dialog.showModal();
    // Closing, unlike removal, gives the focus back.
    return () => dialog.close();
  }, []);

  return html`
    <dialog ref=${element} aria-label=${title} onCancel=${onClose}>
      <h2>${title}</h2>
      ${children}
      <div class="actions">
        <button type="button" class="button" onClick=${onClose}>Cancel</button>
        ${onApply && html`<button type="button" class="button primary" onClick=${onApply}>Apply</button>`}
      </div>
    </dialog>
  `;
}
