/** Lines up rows for a terminal. The first `textColumns` are flush left, and the rest flush right. */
export function table(rows: string[][], textColumns = 1): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]!.length));
  const widths = rows[0]!.map((_, column) => width(column));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}
