import { globalAt } from "./global-at.ts";
import { pickGlobal } from "./pick-global.ts";

interface Details {
  name: string;
  /** The global that a setting names. */
  global?: string;
  /** The globals that could be read off the script. */
  provides: string[];
  hints: string[];
}

const scope = globalThis as Record<string, unknown>;

/** Runs a classic script, and gives its global. `run` gives the script's top-level declarations. */
export function runClassic(
  run: () => Record<string, unknown> | void,
  { name, global, provides, hints }: Details,
): unknown {
  if (global && globalAt(global) !== undefined) return globalAt(global);

  const before = new Set(Object.keys(scope));
  // A UMD file would hand itself to a page's AMD loader, and set no global.
  const loader = scope.define as { amd?: unknown } | undefined;
  const amd = loader?.amd;
  if (amd) loader.amd = undefined;
  let declared;
  try {
    declared = run() ?? {};
  } finally {
    if (amd) loader.amd = amd;
  }

  const valueOf = (key: string): unknown => (Object.hasOwn(declared, key) ? declared[key] : globalAt(key));
  if (global && valueOf(global) === undefined) {
    throw new Error(`${name} did not define ${global}. Correct the name in the "bivy" settings.`);
  }
  const added = Object.keys(scope).filter((key) => !before.has(key));
  const defined = [...new Set([...provides, ...added])].filter((key) => valueOf(key) != null);
  const objects = defined.filter((key) => Object(valueOf(key)) === valueOf(key));
  const chosen = global ?? pickGlobal(objects.length > 0 ? objects : defined, hints);
  return chosen === undefined ? undefined : valueOf(chosen);
}
