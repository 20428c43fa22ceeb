import type { Context } from "./context.ts";
import { Facades } from "./facades.ts";
import type { Package } from "./packages.ts";

/** The packages that an earlier pass got wrong. `work` may keep whatever else it made. */
export interface Unsettled {
  /** Their other build is used now, which can change how any importer reads them, however indirect. */
  switched: Package[];
  /** Some of their files must be converted again. Importers stay as they are. */
  stale: Package[];
}

/**
 * Repeats `work` until it has nothing more to learn. How a package is imported deep in the graph can change
 * how it must be built, which is known only once the whole graph was seen.
 */
export async function untilSettled<T>(
  context: Context,
  work: (facades: Facades, unsettled: Unsettled) => Promise<T>,
): Promise<T> {
  const facades = new Facades(context);
  let unsettled: Unsettled = { switched: [], stale: [] };
  for (;;) {
    const [outcome] = await Promise.allSettled([work(facades, unsettled)]);
    const switched = context.resolver.learn();
    const stale = await facades.takeStale();
    if (switched.length + stale.length === 0) {
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    }
    // A warning may be about a file that is no longer used, so all are dropped and must be given again.
    const files = [...stale, ...context.warnedOf];
    unsettled = { switched, stale: files.flatMap((file) => context.packages.ownerOf(file) ?? []) };
    context.startOver();
  }
}
