import type { Table } from "datakit";
import type { Routes } from "../lib/routes.ts";
import { methodsOf, nameOfData, readOptions, type Settings } from "./config.ts";
import { recall, type Corrections } from "./corrections.ts";
import { plainTable } from "./model/plain-table.ts";
import { summarise } from "./model/summary.ts";
import type { Input, State, StateHolder } from "./state.ts";

/** Up to this size it is worth trying whether the page's own data can do without the reader. */
const PLAIN_BYTES = 2e6;

/** Holds the data, and sees each attempt to read new data through. A later attempt cancels an earlier one. */
export class Store implements StateHolder {
  state: State = {};
  onChange?: () => void;
  private attempt?: AbortController;
  private readonly config: Settings;
  readonly routes: Routes;

  constructor(config: Settings, routes: Routes) {
    this.config = config;
    this.routes = routes;
  }

  /** Loads the data that the config names. */
  async start(): Promise<void> {
    const { rows, url, error } = this.config;
    const name = nameOfData(this.config);
    if (error) return this.show({ failure: { name, message: error } });
    if (!rows && !url) return this.show({});

    await this.run(name, async (signal) => {
      const file = rows ? new Blob([JSON.stringify(rows, keepLocalDay)]) : await download(url!, signal);
      const input = { name, file, options: readOptions(this.config) };
      const table = file.size < PLAIN_BYTES ? plainTable(await file.text(), input.options) : undefined;
      return table ? this.dataOf(table, input, signal) : this.read(input, signal);
    });
  }

  /** Opens a user's file. */
  open(file: File): Promise<void> {
    return this.reopen({ name: file.name, file, options: readOptions(this.config) });
  }

  /** Reads a file with more options, which answer a question. */
  reopen(earlier: Input, options?: Input["options"]): Promise<void> {
    const input = { ...earlier, options: { ...earlier.options, ...options } };
    return this.run(input.name, async (signal) => (await import("./reading.ts")).open(this, input, signal));
  }

  correct = (change: Corrections): Promise<void> =>
    this.run(this.state.data!.input.name, async (signal) =>
      (await import("./reading.ts")).correct(this, change, signal),
    );

  /** Stops reading, and takes down a failure or a question. */
  cancel = (): void => {
    this.attempt?.abort();
    this.show({});
  };

  private async run(name: string, work: (signal: AbortSignal) => Promise<State>): Promise<void> {
    this.attempt?.abort();
    const { signal } = (this.attempt = new AbortController());
    this.show({ reading: { name } });
    const outcome = await work(signal).catch(({ message }: Error) => ({ failure: { name, message } }));
    if (!signal.aborted) this.show(outcome);
  }

  private async read(input: Input, signal: AbortSignal): Promise<State> {
    return (await import("./reading.ts")).read(this, input, signal);
  }

  async dataOf(table: Table, input: Input, signal: AbortSignal): Promise<State> {
    if (!input.corrections) {
      input = { ...input, corrections: recall(table) };
      // What was right for another file must not keep this one from opening.
      const again = input.corrections!.read && (await this.read(input, signal).catch(() => undefined));
      if (again) return again;
    }
    const methods = await methodsOf(table, this.config, input.corrections!.combines);
    return { data: { summary: await inSlices(summarise(table, methods)), input } };
  }

  show(state: State): void {
    this.state = { data: this.state.data, ...state };
    this.onChange?.();
  }
}

async function download(url: string, signal: AbortSignal): Promise<Blob> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (response?.ok) return response.blob();
  const what = response ? `answered with status ${response.status}` : "could not be reached";
  throw new Error(`${url.slice(0, 200)} ${what}. Check the address and the connection, then reload.`);
}

/** JSON would move a `Date` to UTC, and with that perhaps to another day. */
function keepLocalDay(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const date = this[key];
  return date instanceof Date ? new Date(+date - date.getTimezoneOffset() * 60_000).toJSON() : value;
}

/** Runs a generator to its end, and lets the browser breathe wherever it yields. */
async function inSlices<T>(steps: Generator<void, T>): Promise<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await new Promise((resume) => setTimeout(resume));
  }
}
