import type { Edit } from "../base/text.ts";
import type { Hole, Template } from "./template.ts";

/** The code for one chunk. */
export interface Rewrite extends Edit {
  /** Where each piece starts in `text`, and where the markup that it stands for is in the file. */
  pieces: { from: number; at: number }[];
}

/**
 * Writes the code that replaces a template's chunks. The expressions between them stay where they are,
 * and each piece of code lands on the line of the markup it stands for, so TypeScript's lines are the user's.
 */
export class ChunkWriter {
  #source: string;
  #chunks: Template["chunks"];
  #written: Rewrite[] = [];
  #position = 0;

  constructor(source: string, { chunks }: Template) {
    this.#source = source;
    this.#chunks = chunks;
    this.#startChunk();
  }

  get #index(): number {
    return this.#written.length - 1;
  }

  /** Adds code, on the line of `at` if that is given. */
  write(code: string, at = this.#position): void {
    const until = Math.max(this.#position, Math.min(at, this.#chunks[this.#index]!.end));
    const lineBreaks = this.#source.slice(this.#position, until).replace(/[^\r\n\u2028\u2029]/g, "");
    const rewrite = this.#written[this.#index]!;
    rewrite.pieces.push({ from: rewrite.text.length + lineBreaks.length, at: until });
    rewrite.text += lineBreaks + code;
    this.#position = until;
  }

  writeHole({ at }: Hole): void {
    this.write("(", at);
    this.skipTo(at);
    this.#passExpression();
    this.write(")");
  }

  /**
   * Writes `void (…),` for each expression before `at` that htm ignores, as in a comment or an end tag.
   * Left out, they would make their variables look unused.
   */
  skipTo(at: number): void {
    while (this.#chunks[this.#index]!.end <= at) {
      this.write("void (", Infinity);
      this.#passExpression();
      this.write("),");
    }
  }

  /** The code for each chunk. `last` comes after all the expressions. */
  finish(last: string): Rewrite[] {
    const { end } = this.#chunks.at(-1)!;
    this.skipTo(end - 1);
    this.write(last, end);
    return this.#written;
  }

  #passExpression(): void {
    this.write("", Infinity);
    this.#startChunk();
  }

  #startChunk(): void {
    const { start, end } = this.#chunks[this.#written.length]!;
    this.#written.push({ start, end, text: "", pieces: [] });
    this.#position = start;
  }
}
