import { globalAt } from "./global-at.ts";

const scope = globalThis as Record<string, unknown>;

/** Makes sure that a global exists, loading its package only if it does not. */
export function provide(name: string, load: () => Record<string, unknown> | undefined): void {
  const exists = (): boolean => globalAt(name) !== undefined;
  if (exists()) return;
  const value = load();
  // In a cycle the package is still loading, and has yet to define the global itself.
  const isUnfinished = value?.constructor === Object && Object.keys(value).length === 0;
  if (!exists() && !isUnfinished) scope[name] = value?.__esModule ? (value.default ?? value) : value;
}
