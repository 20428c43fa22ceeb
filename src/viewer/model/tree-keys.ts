import type { TreeRow } from "./tree.ts";

/** What a key asks for: a row to move to, rows to open or close, or to select the current row. */
export interface Move {
  to?: number;
  open?: TreeRow[];
  close?: TreeRow[];
  select?: boolean;
}

/** The keys of the WAI-ARIA tree pattern, apart from type-ahead. Returns nothing for any other key. */
export function moveFor(key: string, rows: TreeRow[], at: number): Move | undefined {
  const row = rows[at]!;
  const parent = (): number => rows.findLastIndex((other, index) => index < at && other.level < row.level);
  switch (key) {
    case "ArrowDown":
      return { to: Math.min(at + 1, rows.length - 1) };
    case "ArrowUp":
      return { to: Math.max(at - 1, 0) };
    case "Home":
      return { to: 0 };
    case "End":
      return { to: rows.length - 1 };
    case "ArrowRight":
      return row.isOpen ? { to: at + 1 } : { open: row.isOpen === false ? [row] : [] };
    case "ArrowLeft":
      return row.isOpen ? { close: [row] } : { to: row.level > 1 ? parent() : at };
    case "*": {
      const within = rows[parent()]?.period ?? "";
      return { open: rows.filter((other) => other.level === row.level && other.period.startsWith(within)) };
    }
    case "Enter":
    case " ":
      return { select: true };
  }
}

/** Labels take time to format, so type-ahead looks only this far. */
const REACH = 3000;

/** The next row whose label starts with what was typed. One letter moves on, and more may stay. */
export function typeAhead(
  typed: string,
  count: number,
  at: number,
  labelAt: (index: number) => string,
): number {
  for (let step = typed.length > 1 ? 0 : 1; step < Math.min(count, REACH); step++) {
    const index = (at + step) % count;
    if (labelAt(index).startsWith(typed)) return index;
  }
  return at;
}
