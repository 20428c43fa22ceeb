import { formatSize } from "../project/files.ts";
import { table } from "../project/table.ts";
import type { Outcome } from "./copy-deps.ts";

/** A line for each package, then any warnings. */
export function printSummary({ packages, warnings, hasChanged }: Outcome): void {
  const sorted = packages.toSorted((a, b) => (a.name + a.version < b.name + b.version ? -1 : 1));
  if (sorted.length > 0)
    console.log(
      table(
        sorted.map(({ name, version, format, bytes }) => [name, version, format, formatSize(bytes)]),
        3,
      ),
    );
  for (const warning of warnings) console.warn(`\nWarning: ${warning}`);
  const count = `${packages.length} package${packages.length === 1 ? "" : "s"}`;
  console.log(hasChanged ? `\nvendor/ now holds ${count}.` : `\nvendor/ is up to date, with ${count}.`);
}
