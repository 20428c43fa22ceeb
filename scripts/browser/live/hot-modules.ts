// Under `npm start`, every module of a Preact app reports here, so that its next version can take over its values.
import { watchPlatform } from "./platform-watch.ts";

/** A module's top-level variables, to get and to set. */
type Variables = Record<string, unknown>;

/** What only the page can find out about a save, and what makes it reload. */
export type ReloadCause = "side effect" | "plain call" | "lasting effect" | "string";

/** A function that may be a component. */
export interface Candidate {
  id: string;
  value: unknown;
  /** Whether its effects and memos must run again, and whether its state must go. */
  needsRefresh: boolean;
  needsReset: boolean;
}

/** By path, each module's versions that have run, the latest last. `step` is the number of the save, or 0 before any. */
const runs = new Map<string, { step: number; variables: Variables }[]>();

export const stepOf = (id: string): number | undefined => runs.get(id)?.at(-1)!.step;

/** Those that hot-components.ts has yet to see. It loads with the first module that renders. */
export const candidates: Candidate[] = [];

/** Effects that nothing undoes. */
export const lastingEffects: WeakSet<object> = new WeakSet();

/** Filled in by live.ts and hot-components.ts, neither of which a worker loads. */
export const hooks: {
  onRun?(id: string): unknown;
  /** Reloads, because of the module or component `id`. */
  reload?(why: ReloadCause, id: string): unknown;
  onCall?(component: string): void;
  /** A component was called as a plain function for the first time. */
  onPlainCall?(): unknown;
  wasCalledPlainly?(component: string): boolean;
  registerCandidates?(): void;
  firstVersionOf?(component: unknown): unknown;
  /** Renders the new versions of components, and tells whether any is on the page. */
  swap?(onError: (error: unknown) => void): boolean;
  /** Whether a render has thrown and left its tree half done. */
  isStopped?(): boolean;
} = {};

/** The variables of a module's last run, unless that was before the save at which a statement had to run again. */
export function kept(id: string, ranAt: number): Variables | undefined {
  const last = runs.get(id)?.at(-1);
  return last && last.step >= ranAt ? last.variables : undefined;
}

/** The `type` that a component's elements have. Any other value stays as it is. */
export const typeFor = (value: unknown): unknown => hooks.firstVersionOf?.(value) ?? value;

export const called = (component: string): void => hooks.onCall?.(component);

export const once = <T extends object>(effect: T): T => (lastingEffects.add(effect), effect);

/** Notes a value that may be a component. */
export function register<T>(
  module: string,
  id: string,
  [refreshedAt, resetAt]: [number, number],
  value: T,
): T {
  const step = stepOf(module) ?? Infinity;
  if (typeof value === "function" && value.name === "$bivyDefault")
    Reflect.defineProperty(value, "name", { value: "default" });
  candidates.push({ id, value, needsRefresh: refreshedAt > step, needsReset: resetAt > step });
  return value;
}

/** Closures of several versions may be alive, and must all see one variable. */
export function assigned<T>(id: string, step: number, name: string, result: T): T {
  const versions = runs.get(id);
  const writer = versions && versions.length > 1 && versions.find((each) => each.step === step);
  if (writer) for (const { variables } of versions) variables[name] = writer.variables[name];
  return result;
}

const watches = new Map<string, () => boolean>();

/** A module that runs again is about to call a package, which may leave a listener or a timer behind. */
export function watch(id: string): void {
  if (runs.has(id)) watches.set(id, watchPlatform());
}

/** Ends the watches of modules that have thrown. */
export function stopWatching(): void {
  for (const stop of [...watches.values()].reverse()) stop();
  watches.clear();
}

export function ran(id: string, step: number, variables: Variables): void {
  if (watches.get(id)?.()) hooks.reload?.("side effect", id);
  watches.delete(id);
  if ((stepOf(id) ?? 0) > step) return;
  const earlier = runs.get(id) ?? [];
  // What still holds an earlier version, such as a timer or a namespace, now reaches the new values.
  for (const old of earlier)
    for (const name in variables)
      if (Object.hasOwn(old.variables, name)) old.variables[name] = variables[name];
  runs.set(id, [...earlier, { step, variables }]);
  hooks.registerCandidates?.();
  hooks.onRun?.(id);
}
