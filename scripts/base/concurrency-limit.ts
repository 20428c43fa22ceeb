// Runs in Node and in the browser.

type Queue = <T>(work: () => Promise<T>) => Promise<T>;

/** A queue that has at most `most` pieces of work under way, and starts them in the order that they came. */
export function concurrencyLimit(most: number): Queue {
  const waiting: (() => void)[] = [];
  let underWay = 0;
  return async (work) => {
    if (underWay++ >= most) await new Promise<void>((start) => waiting.push(start));
    try {
      return await work();
    } finally {
      underWay--;
      waiting.shift()?.();
    }
  };
}
