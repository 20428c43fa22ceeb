// What only a user's file or a correction needs. It arrives together with the reader.
import { ReadError, readTable } from "datakit";
import type { Routes } from "../lib/routes.ts";
import { storageKey, type Corrections } from "./corrections.ts";
import { select } from "./model/selection.ts";
import type { Input, State, StateHolder } from "./state.ts";

export async function read(store: StateHolder, input: Input, signal: AbortSignal): Promise<State> {
  const onProgress = (progress: number): void => {
    const shown = store.state.reading?.progress ?? 0;
    if (progress - shown > 0.03) store.show({ reading: { name: input.name, progress } });
  };
  try {
    const options = { ...input.options, ...input.corrections?.read, signal, onProgress };
    return await store.dataOf(await readTable(input.file, options), input, signal);
  } catch (error) {
    if (!(error instanceof ReadError && error.choices.length)) throw error;
    return { question: { message: error.message, choices: error.choices, input } };
  }
}

export async function open(store: StateHolder, input: Input, signal: AbortSignal): Promise<State> {
  const outcome = await read(store, input, signal);
  const { routes, state } = store;
  // The selection belonged to the data before, unless it is a link that has been waiting for this file.
  const isStale = input.file !== state.data?.input.file && hasRoute(state, routes.current());
  if (outcome.data && !signal.aborted && (isStale || !hasRoute(outcome, routes.current()))) routes.go([]);
  return outcome;
}

/** Applies a correction to the data on show, and remembers it. */
export async function correct(store: StateHolder, change: Corrections, signal: AbortSignal): Promise<State> {
  const { summary, input: earlier } = store.state.data!;
  const before = earlier.corrections ?? {};
  const pairUnits = { ...before.read?.pairUnits, ...change.read?.pairUnits };
  const corrections = {
    read: change.read ? { ...before.read, ...change.read, pairUnits } : before.read,
    combines: { ...before.combines, ...change.combines },
  };
  const input = { ...earlier, corrections };
  const outcome = await (change.read
    ? read(store, input, signal)
    : store.dataOf(summary.table, input, signal));
  if (!outcome.data || signal.aborted) return outcome;
  keepSelection(store.routes, outcome);
  try {
    localStorage.setItem(storageKey(summary.table), JSON.stringify(corrections));
  } catch {
    // With storage blocked or full, they last until another file is opened.
  }
  return outcome;
}

const hasRoute = ({ data }: State, route: string[]): boolean => Boolean(data && select(data.summary, route));

/** With another column for groups, the day still exists. With another for dates, perhaps nothing does. */
function keepSelection(routes: Routes, state: State): void {
  const route = routes.current();
  if (!hasRoute(state, route)) routes.go(hasRoute(state, route.slice(0, 1)) ? route.slice(0, 1) : []);
}
