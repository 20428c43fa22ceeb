import { html } from "htm/preact";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { guessCombine } from "../model/guess-combine.ts";
import { COMBINES, type Combine } from "../model/series.ts";
import type { State } from "../state.ts";
import type { Store } from "../store.ts";
import { Choice } from "./choice.ts";

interface QuestionProps {
  question: NonNullable<State["question"]>;
  store: Store;
  onAnswer(opening: Promise<void>): void;
}

/** Asks how to read an ambiguous file. */
export function QuestionDialog({ question, store, onAnswer }: QuestionProps): VNode {
  const { message, choices, input } = question;
  return html`
    <${Dialog} title=${`How should ${input.name} be read?`} onClose=${store.cancel}>
      <p>${message}</p>
      <div class="choices">
        ${choices.map(
          ({ label, options }) =>
            html`<button type="button" class="button" onClick=${() => onAnswer(store.reopen(input, options))}>
              ${label}
            </button>`,
        )}
      </div>
    <//>
  `;
}

const onPick = (take: (value: string) => void) => (event: Event) =>
  take((event.target as HTMLSelectElement).value);

interface ColumnsProps {
  data: NonNullable<State["data"]>;
  store: Store;
  onClose(): void;
}

/** Lets the user overrule which columns date the rows, group them and are shown, and how each combines. */
export function ColumnsDialog({ data: { summary }, store, onClose }: ColumnsProps): VNode {
  const { table } = summary;
  const [date, setDate] = useState(table.date.name);
  const [group, setGroup] = useState(table.group?.name ?? "");
  const [shown, setShown] = useState(table.numbers.map(({ name }) => name));
  const [changed, setChanged] = useState(new Map<string, Combine>());

  const namesOf = (...kinds: string[]): string[] =>
    table.columns.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
  const numeric = table.columns
    .filter(
      ({ name, kind, leftOut }) =>
        leftOut ||
        kind === "number" ||
        kind === "identifier" ||
        table.numbers.some((column) => column.name === name),
    )
    .map(({ name }) => name);
  const options = (names: string[]): VNode[] =>
    names.map((name) => html`<option value=${name}>${name}</option>`);
  const toggle = (name: string): void =>
    setShown(shown.includes(name) ? shown.filter((other) => other !== name) : [...shown, name]);
  const combineOf = (name: string): Combine =>
    changed.get(name) ??
    summary.tallies[table.numbers.findIndex((column) => column.name === name)]?.combine ??
    guessCombine({ name, unit: "" }, numeric);

  function apply(): void {
    const exclude = table.columns.map(({ name }) => name).filter((name) => !shown.includes(name));
    onClose();
    const read = { date, group: group || null, include: shown, exclude };
    const isSame =
      date === table.date.name &&
      group === (table.group?.name ?? "") &&
      `${shown}` === `${table.numbers.map(({ name }) => name)}`;
    void store.correct({ read: isSame ? undefined : read, combines: Object.fromEntries(changed) });
  }

  return html`
    <${Dialog} title="Columns" onClose=${onClose} onApply=${apply}>
      <label class="field">
        Date
        <select value=${date} onChange=${onPick(setDate)}>
          ${options(namesOf("date"))}
        </select>
      </label>
      <label class="field">
        Group by
        <select value=${group} onChange=${onPick(setGroup)}>
          <option value="">Nothing</option>
          ${options(namesOf("text", "identifier", "number"))}
        </select>
      </label>
      <fieldset hidden=${!numeric.length}>
        <legend>Figures</legend>
        ${numeric.map((name) => {
          const isShown = shown.includes(name) && name !== group;
          return html`
            <label>
              <input
                type="checkbox"
                checked=${isShown}
                disabled=${name === group}
                onChange=${() => toggle(name)}
              />
              ${name}
            </label>
            <${Choice}
              label=${`Combine ${name} by`}
              options=${COMBINES}
              disabled=${!isShown}
              value=${combineOf(name)}
              onPick=${(combine: Combine) => setChanged(new Map(changed).set(name, combine))}
            />
          `;
        })}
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
  useLayoutEffect(() => element.current!.showModal(), []);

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
