import { quote } from "../cells/text.ts";
import { LIMITS } from "../limits.ts";
import { ReadError } from "../read-error.ts";
import { pause, sampleOf, type Source } from "../read/source.ts";
import type { ReadOptions, Table } from "../table.ts";
import { findName } from "./names.ts";
import { joinSplitDates } from "./split-dates.ts";
import { TableBuilder } from "./table-builder.ts";

/** Reads all rows into a table, within the limits. */
export async function collect(source: Source, options: ReadOptions): Promise<Table> {
  const [sample, batches] = await sampleOf(source.batches);
  if (!sample.length) {
    const what = source.delimiter
      ? "The file has no rows below its header."
      : "The JSON holds no list of rows.";
    throw new ReadError(`${what} Export it again, with data.`);
  }
  const joined = joinSplitDates({ ...source, batches }, sample);
  if (joined) return collect(joined, options);

  await pause();
  const builder = new TableBuilder(source, sample, options);
  await pause();

  for await (const batch of batches) {
    options.signal?.throwIfAborted();
    builder.add(batch);
    checkLimits(builder, batch.progress, options);
    options.onProgress?.(batch.progress);
  }
  return builder.finish();
}

function checkLimits({ rows, numbers, group }: TableBuilder, progress: number, options: ReadOptions): void {
  // Judging by the part that has been read refuses a file in a moment, not after a minute.
  if ((rows * numbers.length) / progress > LIMITS.numbers) {
    const limit = `${LIMITS.numbers / 1e6} million numbers`;
    throw new ReadError(`The table is larger than the limit of ${limit}. Export fewer rows or columns.`);
  }
  // A group that was only our own guess is dropped without a fuss.
  if (group?.isOverfull && findName([group.survey.name], options.group) === 0) {
    const count = `more than ${LIMITS.groups.toLocaleString("en")} different values`;
    throw new ReadError(
      `${quote(group.survey.name)} has ${count}, too many to group by. Read it without groups?`,
      [{ label: "Read without groups", options: { group: null } }],
    );
  }
}
