import type { ReadOptions } from "./table.ts";

/** One way to read an ambiguous file: a label for people, and the options that say so. */
export interface Choice {
  label: string;
  options: ReadOptions;
}

/** Why a file was not read. With `choices`, the message is a question: read again with the answer's options. */
export class ReadError extends Error {
  override name = "ReadError";
  readonly choices: Choice[];

  constructor(message: string, choices: Choice[] = []) {
    super(message);
    this.choices = choices;
  }
}
