import { setImmediate } from "node:timers/promises";

type Queue = <T>(work: () => Promise<T>) => Promise<T>;

/** A queue that has at most `most` pieces of work under way, and starts them in the order that they came. */
export function concurrencyLimit(most: number): Queue {
  const waiting: (() => void)[] = [];
  let underWay = 0;
  return async (work) => {
    if (underWay++ >= most) await new Promise<void>((start) => waiting.push(start));
    try {
      // esbuild may be waiting for an answer, which Node hears only between tasks.
      await setImmediate();
      return await work();
    } finally {
      underWay--;
      waiting.shift()?.();
    }
  };
}
