// SQL clients align columns with spaces, and rule each header. Only the rule tells a gap from a space in a name.
//   Date       Device    Steps
//   ---------- --------- -----
//   2026-07-13 Fenix 7      10

/** Where each column starts, if the text has such a rule and keeps to it. */
export function ruledColumns(head: string): number[] | undefined {
  const [, rule, row] = /^(-+(?: +-+)+) *\n(.+)/m.exec(head.slice(0, 30_000)) ?? [];
  if (!rule || !row) return;
  const starts = Array.from(rule.matchAll(/-+/g), ({ index }) => index);
  return fits(row, starts) ? starts : undefined;
}

/** Puts tabs between the columns. A line that runs across them, such as a footer, is cut at its wide gaps. */
export function withTabs(text: string, starts: number[]): string {
  const cellsOf = (line: string): string[] =>
    fits(line, starts)
      ? starts.map((start, column) => line.slice(start, starts[column + 1]).trim())
      : line.trim().split(/ {2,}/);
  return text.replace(/[^\n]+/g, (line) => cellsOf(line).join("\t"));
}

const fits = (line: string, starts: number[]): boolean =>
  starts.every((start) => (line[start - 1] ?? " ") === " ");
