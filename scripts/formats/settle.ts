import type { Context } from "./context.ts";
import { Facades } from "./facades.ts";
import type { Package } from "./packages.ts";

/** What one pass has shown. */
export interface Lessons {
  /** Packages with two builds, of which everyone now gets the CommonJS one. */
  switched: Package[];
  /** Packages with a facade that came too early, or with a warning that the next pass must give again. */
  toConvertAgain: Package[];
}

/**
 * Repeats `work` until it has nothing more to learn. How a package is imported deep in the graph can change
 * how it must be built, which is known only once the whole graph was seen.
 */
export async function untilSettled<T>(
  context: Context,
  work: (facades: Facades, lessons: Lessons) => Promise<T>,
): Promise<T> {
  const facades = new Facades(context);
  let lessons: Lessons = { switched: [], toConvertAgain: [] };
  for (;;) {
    const [outcome] = await Promise.allSettled([work(facades, lessons)]);
    const switched = context.resolver.learn();
    const stale = await facades.takeStale();
    if (switched.length + stale.length === 0) {
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    }
    const files = [...stale, ...context.warnedOf];
    lessons = { switched, toConvertAgain: files.flatMap((file) => context.packages.ownerOf(file) ?? []) };
    context.startOver();
  }
}
