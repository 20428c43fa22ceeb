import type { Remarks } from "../table.ts";

const EXAMPLES = 20;

/** Counts rows that something is wrong with, and remembers the first few. */
export class RemarkList {
  count = 0;
  private first: { line: number; reason: string }[] = [];

  add(line: number, reason: string): void {
    this.count++;
    if (this.first.length === EXAMPLES && line > this.first.at(-1)!.line) return;
    this.first = [...this.first, { line, reason }].sort((a, b) => a.line - b.line).slice(0, EXAMPLES);
  }

  /** Takes over the remarks of another list, and leaves it empty. */
  take(other: RemarkList): void {
    for (const { line, reason } of other.first) this.add(line, reason);
    this.count += other.count - other.first.length;
    other.count = 0;
    other.first = [];
  }

  finish(place: string): Remarks {
    return {
      count: this.count,
      examples: this.first.map(({ line, reason }) => `${place} ${line}: ${reason}.`),
    };
  }
}
