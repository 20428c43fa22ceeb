// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
import type { Loaded } from "./islands/mount.js";
/**
 * Wakes each `[data-island]` under `root`, now or added later, when its `data-wake` says.
 * Returns a function that unmounts them all and stops.
 *
 *     startIslands({ menu: () => import("./menu.ts") });
 */
export declare function startIslands(
  loaders: Record<string, () => Promise<Loaded>>,
  root?: Document | ShadowRoot | Element,
): () => void;
