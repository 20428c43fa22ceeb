// Notes what a bundle looked up, to tell later whether it would still come out the same.
import type { Lookups } from "./lookups.ts";

/** A lookup with its arguments, as JSON, and its first answer, also as JSON. */
export type RecordedLookups = Record<string, string>;

type Ask = (...values: unknown[]) => unknown;

const textOf = (answer: unknown): string => JSON.stringify(answer ?? null);

export function recording(lookups: Lookups, recordedLookups: RecordedLookups): Lookups {
  const recorded = Object.entries(lookups).map(([name, ask]: [string, Ask]): [string, Ask] => [
    name,
    (...values) => {
      const note = (answer: unknown): unknown => {
        recordedLookups[JSON.stringify([name, ...values])] ??= textOf(answer);
        return answer;
      };
      const answer = ask(...values);
      return answer instanceof Promise ? answer.then(note) : note(answer);
    },
  ]);
  return Object.fromEntries(recorded) as unknown as Lookups;
}

/** The answers that can change in the course of a run, as more uses become known. */
export const FROM_USAGE: (keyof Lookups)[] = ["wrapperPlan", "classNamesRead"];

/** Whether the questions, or `only` those of some kinds, get the same answers now. */
export async function lookupsUnchanged(
  recordedLookups: RecordedLookups,
  lookups: Lookups,
  only?: (keyof Lookups)[],
): Promise<boolean> {
  for (const [question, answer] of Object.entries(recordedLookups)) {
    if (only && !only.some((name) => question.startsWith(`["${name}"`))) continue;
    const [name, ...values]: [keyof Lookups, ...unknown[]] = JSON.parse(question);
    if (textOf(await (lookups[name] as Ask)(...values)) !== answer) return false;
  }
  return true;
}
