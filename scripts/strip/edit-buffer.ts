import type { Comment, Node } from "@babel/types";
import { applyEdits } from "../base/text.ts";
import { applyStripPlan, blanked, type StripPlan } from "./plan.ts";

/** Collects the changes to one source, and finds the signs between its nodes. */
export class EditBuffer {
  /** The source with its comments blanked, so that the next sign is always code. */
  readonly code: string;
  #blanks: [start: number, end: number][] = [];
  #blankEnds = new Set<number>();
  #edits: StripPlan["edits"] = [];

  constructor(source: string, comments: Comment[]) {
    const edits = comments.map(({ start = 0, end = 0 }) => ({
      start,
      end,
      text: blanked(source.slice(start, end)),
    }));
    this.code = applyEdits(source, edits);
  }

  blank(start: number, end: number): void {
    this.#blanks.push([start, end]);
    this.#blankEnds.add(end);
  }

  /** Blanks one item of a list, with its comma. */
  blankItem({ start, end }: Node): void {
    const next = this.skipWhitespace(end!);
    this.blank(start!, this.code[next] === "," ? next + 1 : end!);
  }

  /** Writes over what was blanked. */
  write(at: number, text: string): void {
    this.replace(at, at + text.length, text);
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push([start, end, text]);
  }

  /** What a stretch has become, to be written elsewhere. Its edits go with it. */
  take(from: number, to: number): string {
    const isWithin = ([start, end]: [number, number, string?]): boolean => from <= start && end <= to;
    const runs = runsOf(this.#blanks.filter(isWithin), from);
    const edits = this.#edits.filter(isWithin);
    if (edits.length > 0) this.#edits = this.#edits.filter((edit) => !isWithin(edit));
    return applyStripPlan(this.code.slice(from, to), {
      runs,
      edits: edits.map(([start, end, text]) => [start - from, end - from, text]),
    });
  }

  /** Puts code in before a node. Such code moves the columns after it, but no line. */
  open(at: number, text: string): void {
    this.#edits.push([at, at, text]);
  }

  /** Puts code in after a node. Outer nodes come first in a walk, and must close last. */
  close(at: number, text: string): void {
    this.#edits.unshift([at, at, text]);
  }

  /** Puts a `;` over a blanked character, unless what comes before it is closed already. */
  fence(at: number): void {
    if (!";{".includes(this.code[this.skipWhitespaceBack(at)] ?? ";")) this.write(at, ";");
  }

  isBlankBefore(end: number): boolean {
    return this.#blankEnds.has(end);
  }

  /** The first place from `at` on that holds code. */
  skipWhitespace(at: number): number {
    while (/\s/.test(this.code[at] ?? "")) at++;
    return at;
  }

  /** The last place before `at` that holds code. */
  skipWhitespaceBack(at: number): number {
    do at--;
    while (/\s/.test(this.code[at] ?? ""));
    return at;
  }

  spansLines(start: number, end: number): boolean {
    return /[\n\r\u2028\u2029]/.test(this.code.slice(start, end));
  }

  finish(): Pick<StripPlan, "runs" | "edits"> {
    return { runs: runsOf(this.#blanks), edits: this.#edits };
  }
}

function runsOf(blanks: [start: number, end: number][], done = 0): number[] {
  return blanks
    .sort(([a], [b]) => a - b)
    .flatMap(([start, end]) => {
      const lengths = [start - done, end - start];
      done = end;
      return lengths;
    });
}
