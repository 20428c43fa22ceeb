import { warningsIn } from "../advice/messages.ts";
import { formatSize } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { table } from "../base/table.ts";
import type { Outcome } from "./copy-deps.ts";

/** A line for each package, then any warnings. */
export function printSummary(outcome: Outcome): void {
  const { packages, hasChanged } = outcome;
  const sorted = packages.toSorted((a, b) => (a.name + a.version < b.name + b.version ? -1 : 1));
  if (sorted.length > 0)
    console.log(
      table(
        sorted.map(({ name, version, format, bytes }) => [name, version, format, formatSize(bytes)]),
        3,
      ),
    );
  printWarnings(outcome);
  const count = `${packages.length} package${packages.length === 1 ? "" : "s"}`;
  const { project, scans } = outcome.context;
  const vendor = `${relative(project.root, project.vendor)}/`;
  console.log(hasChanged ? `\n${vendor} now holds ${count}.` : `\n${vendor} is up to date, with ${count}.`);
  for (const { page } of hasChanged ? scans : [])
    if (page.isFragment) console.log(`${page.name} starts the sources. Include it in your pages' head.`);
}

/** Leaves out those that an `earlier` run gave too. */
export function printWarnings(outcome: Outcome, earlier?: Outcome): void {
  const all = ({ warnings, findings, context }: Outcome): Set<string> =>
    new Set([...warnings, ...warningsIn(findings, context.project.root)]);
  const known = earlier && all(earlier);
  for (const warning of all(outcome)) if (!known?.has(warning)) console.warn(`\nWarning: ${warning}`);
}
