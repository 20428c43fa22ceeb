/** Wraps work on a file's text, such that it is done again only when that text has changed. */
export function memoizeByFile<T>(work: (file: string, text: string) => T): (file: string, text: string) => T {
  const last = new Map<string, { text: string; result: T }>();
  return (file, text) => {
    if (last.get(file)?.text !== text) last.set(file, { text, result: work(file, text) });
    return last.get(file)!.result;
  };
}
