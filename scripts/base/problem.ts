/** A fault in the user's input rather than in Bivy. It is shown without a stack trace. */
export class Problem extends Error {
  /** `what` says what is wrong and where; `remedy` says what to do. */
  constructor(what: string, remedy?: string) {
    super(remedy ? `${what}\n${remedy}` : what);
  }
}

/** Reports several problems at once, so that one run is enough to see them all. */
export function throwAll(messages: Iterable<string>): void {
  const distinct = [...new Set(messages)].sort();
  if (distinct.length > 0) throw new Problem(distinct.join("\n\n"));
}
