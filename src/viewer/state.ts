import type { ReadError, ReadOptions, Table } from "datakit";
import type { Routes } from "../lib/routes.ts";
import type { Corrections } from "./corrections.ts";
import type { Summary } from "./model/summary.ts";

/** A file, and how to read it. */
export interface Input {
  name: string;
  file: Blob;
  options: ReadOptions;
  /** Unset until the headers are known, by which they are remembered. */
  corrections?: Corrections;
}

export interface State {
  /** What is on show. It stays until other data has been read to the end. */
  data?: { summary: Summary; input: Input };
  reading?: { name: string; progress?: number };
  failure?: { name: string; message: string };
  question?: { message: string; choices: ReadError["choices"]; input: Input };
}

/** What reading needs of the store. */
export interface StateHolder {
  readonly state: State;
  readonly routes: Routes;
  show(state: State): void;
  dataOf(table: Table, input: Input, signal: AbortSignal): Promise<State>;
}
