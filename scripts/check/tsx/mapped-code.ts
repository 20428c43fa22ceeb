import { firstIndex } from "../../base/sorted.ts";
import type { Span } from "../../base/text.ts";

/** A stretch of generated code, and the stretch of the source that it stands for. */
interface Segment extends Span {
  from: Span;
  /** `copy` and `blank` map character by character, `stand-in` as a whole. Nothing in `scaffold` concerns the user. */
  kind: "copy" | "blank" | "stand-in" | "scaffold";
}

const isOneToOne = ({ kind }: Segment): boolean => kind === "copy" || kind === "blank";

/** Code that is generated from a source, with positions mapped both ways. */
export class MappedCode {
  readonly source: string;
  text = "";
  #segments: Segment[] = [];
  /** How far the source has been read. */
  #position = 0;

  constructor(source: string) {
    this.source = source;
  }

  copy(from: Span): void {
    this.#add(this.source.slice(from.start, from.end), from, "copy");
  }

  write(text: string, from: Span = { start: this.#position, end: this.#position }): void {
    this.#add(text, from, "stand-in");
  }

  scaffold(text: string): void {
    this.#add(text, { start: this.#position, end: this.#position }, "scaffold");
  }

  /** Adds the line breaks up to `end`, so that `@ts-expect-error` keeps its line. */
  keepLines(end: number): void {
    if (end <= this.#position) return;
    const lineBreaks = this.source.slice(this.#position, end).replace(/[^\r\n]/g, "");
    this.#position = end;
    if (lineBreaks) this.write(lineBreaks);
  }

  /** Adds the source up to `end` as white space, in which a cursor still has a place. */
  blank(end: number): void {
    const start = Math.min(this.#position, end);
    this.#add(this.source.slice(start, end).replace(/[^\r\n]/g, " "), { start, end }, "blank");
  }

  #add(text: string, from: Span, kind: Segment["kind"]): void {
    this.#segments.push({ start: this.text.length, end: this.text.length + text.length, from, kind });
    this.text += text;
    this.#position = Math.max(this.#position, kind === "stand-in" ? from.start : from.end);
  }

  /** Between two copies, a cursor belongs to the word that it ends. */
  toGenerated(offset: number): number | undefined {
    const around = this.#segments.filter(({ from }) => from.start <= offset && offset <= from.end);
    const segment = around.find(({ kind }) => kind === "copy") ?? around.find(({ kind }) => kind === "blank");
    return segment && segment.start + offset - segment.from.start;
  }

  /** The nearest stretch of the source. */
  toSource({ start, end }: Span): Span {
    const isCopyEnd = (each: Segment): boolean => isOneToOne(each) && each.end === start;
    const before = this.#segments[firstIndex(this.#segments, (each) => each.end >= start)];
    const first = start === end && before && isCopyEnd(before) ? before : this.#segmentAt(start);
    const last = start === end ? first : this.#segmentAt(end - 1);
    const from = first.from.start + (isOneToOne(first) ? start - first.start : 0);
    const to = isOneToOne(last) ? last.from.start + end - last.start : last.from.end;
    return { start: from, end: start === end ? from : Math.max(from, to) };
  }

  /** The same text in the source, if it is there. Only such a stretch can be edited. */
  toExactSource(span: Span): Span | undefined {
    const from = this.toSource(span);
    return this.source.slice(from.start, from.end) === this.text.slice(span.start, span.end)
      ? from
      : undefined;
  }

  isScaffold(offset: number): boolean {
    return this.#segmentAt(offset).kind === "scaffold";
  }

  #segmentAt(offset: number): Segment {
    return this.#segments[firstIndex(this.#segments, ({ end }) => end > offset)] ?? this.#segments.at(-1)!;
  }
}
