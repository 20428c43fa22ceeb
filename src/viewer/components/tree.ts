import { html } from "htm/preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { isPlainClick } from "../../lib/routes.ts";
import { fold } from "../model/intl.ts";
import type { TreeRow } from "../model/tree.ts";
import { moveFor, typeAhead } from "../model/tree-keys.ts";
import { Icon, type IconName } from "./icon.ts";
import { useWindow } from "./use-window.ts";

interface Props {
  rows: TreeRow[];
  /** What the rows are made from. When it changes, the list starts again from the top, or from its selection. */
  contents: unknown;
  /** The key of the selected row. */
  selected?: string;
  describe(row: TreeRow): { label: string; icon: IconName; href?: string };
  onSelect(row: TreeRow): void;
  onFold(rows: TreeRow[], isOpen: boolean): void;
}

/** A WAI-ARIA tree with one tab stop. Of a long list, only the rows in view are in the page. */
export function Tree({ rows, contents, selected, describe, onSelect, onFold }: Props): VNode {
  const element = useRef<HTMLDivElement>(null);
  const typed = useRef({ text: "", time: 0 });
  const [focus, setFocus] = useState<{ key: string; byKeyboard?: boolean }>();
  const indexOf = (key?: string): number =>
    key === undefined ? -1 : rows.findIndex((row) => row.key === key);
  const at = useMemo(
    () => [focus?.key, selected].map(indexOf).find((index) => index >= 0) ?? 0,
    [rows, focus, selected],
  );
  const view = useWindow(element, rows.length, at);

  useLayoutEffect(() => () => element.current?.scrollTo(0, 0), [contents]);
  useLayoutEffect(() => view.reveal(indexOf(selected)), [selected, contents, view.isShown]);
  useLayoutEffect(() => {
    if (focus?.byKeyboard) element.current!.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }, [focus]);

  function onKeyDown(event: KeyboardEvent): void {
    const { key, timeStamp } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    let move = moveFor(key, rows, at);
    if (!move && key.length === 1) {
      const text = (timeStamp - typed.current.time < 600 ? typed.current.text : "") + fold(key);
      typed.current = { text, time: timeStamp };
      move = { to: typeAhead(text, rows.length, at, (index) => fold(describe(rows[index]!).label)) };
    }
    if (!move) return;
    event.preventDefault();
    if (move.open) onFold(move.open, true);
    if (move.close) onFold(move.close, false);
    if (move.select) onSelect(rows[at]!);
    if (move.to !== undefined) setFocus({ key: rows[move.to]!.key, byKeyboard: true });
  }

  function onClick(event: MouseEvent, row: TreeRow): void {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    const isOnArrow = (event.target as Element).classList.contains("arrow");
    if (row.isOpen !== undefined && (isOnArrow || row.key === selected)) onFold([row], !row.isOpen);
    else onSelect(row);
  }

  // Without its tabindex, Firefox would make the scrolling box a second tab stop.
  return html`
    <div
      role="tree"
      aria-label="Days"
      class="tree"
      tabindex=${-1}
      ref=${element}
      style=${view.style}
      onScroll=${view.onScroll}
      onKeyDown=${onKeyDown}
    >
      ${view.indexes.map((index) => {
        const row = rows[index]!;
        const { label, icon, href } = describe(row);
        return html`
          <a
            key=${row.key}
            role="treeitem"
            href=${href}
            style=${view.styleOf(index)}
            tabindex=${index === at ? 0 : -1}
            aria-level=${row.level}
            aria-posinset=${row.position}
            aria-setsize=${row.siblings}
            aria-expanded=${row.isOpen}
            aria-selected=${row.key === selected}
            onFocus=${() => row.key !== focus?.key && setFocus({ key: row.key })}
            onClick=${(event: MouseEvent) => onClick(event, row)}
          >
            <span class="arrow" /><${Icon} name=${icon} /><bdi>${label}</bdi>
          </a>
        `;
      })}
    </div>
  `;
}
