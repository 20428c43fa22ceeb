import { html } from "htm/preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Routes } from "../../lib/routes.ts";
import type { Format } from "../format.ts";
import type { filter, Matches } from "../model/filter.ts";
import type { Selection } from "../model/selection.ts";
import type { Summary } from "../model/summary.ts";
import { keyOf, pathTo, treeRows, type TreeRow } from "../model/tree.ts";
import { Icon, type IconName } from "./icon.ts";
import { Tree } from "./tree.ts";

interface Props {
  summary: Summary;
  /** The filter and the folds last until this changes, so a correction keeps them. */
  file: Blob;
  selection?: Selection;
  format: Format;
  routes: Routes;
  locale?: string;
}

/** The filter and the tree. In a narrow viewer they fold away behind a button. */
export function Sidebar({ summary, file, selection, format, routes, locale }: Props): VNode {
  const [isUnfolded, setUnfolded] = useState(false);
  const [query, setQuery] = useState("");
  const toggle = useRef<HTMLButtonElement>(null);
  const input = useRef<HTMLInputElement>(null);
  // Text may have been typed into the prerendered page; and other data starts unfiltered.
  useLayoutEffect(() => {
    const box = input.current!;
    setQuery(box.value);
    return () => void (box.value = "");
  }, [file]);

  const [loaded, setLoaded] = useState<{ filter?: typeof filter; hasFailed?: boolean }>({});
  const load = (): void =>
    void (
      loaded.filter ?? import("../model/filter.ts").then(setLoaded, () => setLoaded({ hasFailed: true }))
    );
  useLayoutEffect(() => void (query && load()), [query]);

  const applied = loaded.filter ? query.trim() : "";
  const isFiltered = applied !== "";
  const matches = useMemo<Matches>(
    () =>
      isFiltered
        ? loaded.filter!(summary, applied, locale)
        : { days: [...summary.days.keys()].reverse(), keeps: () => true },
    [summary, applied, locale],
  );
  // Each filter starts with folds of its own, and a new selection opens the way to itself.
  const folds = useMemo(() => new Map<string, boolean>(), [file, applied]);
  useMemo(() => pathTo(selection?.period ?? "").forEach((key) => folds.set(key, true)), [folds, selection]);
  const [foldCount, setFoldCount] = useState(0);
  const rows = useMemo(
    () => treeRows(summary, matches, folds, isFiltered),
    [matches, folds, selection, foldCount],
  );

  function fold(branches: TreeRow[], isOpen: boolean): void {
    for (const { key } of branches) folds.set(key, isOpen);
    setFoldCount(foldCount + 1);
  }

  const routeTo = ({ period, group }: TreeRow): string[] =>
    group !== undefined ? [period, summary.table.group!.labels[group]!] : period ? [period] : [];

  function select(row: TreeRow): void {
    routes.go(routeTo(row));
    // On a phone, get out of the way once there is nothing further down to choose.
    if (row.isOpen !== undefined || !toggle.current!.offsetParent) return;
    setUnfolded(false);
    toggle.current!.focus();
  }

  function describe(row: TreeRow): { label: string; icon: IconName; href?: string } {
    const href = routes.href(routeTo(row));
    if (row.group !== undefined)
      return { label: format.group.nameOf(row.group), icon: format.group.icon, href };
    if (!row.period) return { label: "Overview", icon: "overview", href };
    return { label: format.branch(row.period, row.level > 1), icon: "calendar", href };
  }

  const found = matches.days.length;
  return html`
    <div class="sidebar">
      <button
        type="button"
        class="button unfold"
        ref=${toggle}
        aria-expanded=${isUnfolded}
        onClick=${() => setUnfolded(!isUnfolded)}
      >
        <${Icon} name="tree" /><span>Browse days</span>
      </button>
      <div class="panel">
        <label class="filter">
          <${Icon} name="search" />
          <input
            type="search"
            aria-label="Filter"
            placeholder="Filter by date or name"
            ref=${input}
            onFocus=${load}
            onInput=${() => setQuery(input.current!.value)}
          />
        </label>
        <p class="found" role="status">
          ${loaded.hasFailed ? "The filter did not load. Reload the page." : !isFiltered ? null : found === 1 ? "1 day matches" : found ? `${format.count(found)} days match` : "Nothing matches"}
        </p>
        <${Tree}
          rows=${rows}
          contents=${folds}
          selected=${selection && keyOf(selection.period, selection.group)}
          describe=${describe}
          onSelect=${select}
          onFold=${fold}
        />
      </div>
    </div>
  `;
}
