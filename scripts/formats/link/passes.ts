import { withLightJit } from "../../base/light-jit.ts";
import {
  FROM_USAGE,
  lookupsUnchanged,
  type RecordedLookups,
  recording,
} from "../inspect/recorded-lookups.ts";
import type { Linking } from "./bundler.ts";

/**
 * Repeats `work` until it has nothing more to learn. How a package is imported deep in the graph can change
 * how it must be converted, which is known only once the whole graph was seen.
 */
export async function untilStable<T>(shared: Linking, work: () => Promise<T>): Promise<T> {
  const { lookups } = shared;
  for (;;) {
    const recordedLookups: RecordedLookups = {};
    shared.lookups = recording(lookups, recordedLookups);
    const [outcome] = await Promise.allSettled([withLightJit(work)]);
    shared.lookups = lookups;
    if (!shared.usage.switchRequired() && (await lookupsUnchanged(recordedLookups, lookups, FROM_USAGE))) {
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    }
    shared.inspector.forget();
    // A warning may be about a file that is no longer used.
    shared.warnings.clear();
  }
}
