/** A fault in the user's input rather than in Bivy. It is shown without a stack trace. */
export class Problem extends Error {
  /** `what` says what is wrong and where; `remedy` says what to do. */
  constructor(what: string, remedy?: string) {
    super(remedy ? `${what}\n${remedy}` : what);
  }
}

/** What to show of a failure in a command that keeps running. */
export const describeFailure = (error: unknown): string =>
  error instanceof Problem ? error.message : `${(error as Error).stack}`;

/** Reports several problems at once, so that one run is enough to see them all. */
export function throwAll(messages: Iterable<string>): void {
  const distinct = [...new Set(messages)].sort();
  if (distinct.length > 0) throw new Problem(distinct.join("\n\n"));
}

/** A plain message, if `error` is the system's for a full disk. */
export function explainFullDisk(
  error: unknown,
  outcome = "the command could not finish",
): Problem | undefined {
  const { code, syscall, path, errno } = (error ?? {}) as NodeJS.ErrnoException;
  // Linux gives the same code when it has no more file watchers, and Node has no name for a quota's.
  if ((code !== "ENOSPC" && code !== "EDQUOT" && errno !== -122) || syscall === "watch") return;
  return new Problem(
    `The disk is full, so ${outcome}.${path ? `\nThere was no room for ${path}` : ""}`,
    "Free some space, then run the command again.",
  );
}
