import { warningsIn } from "../advice/messages.ts";
import { formatSize } from "../base/files.ts";
import { relative } from "../base/paths.ts";
import { table } from "../base/table.ts";
import type { Outcome } from "./copy-deps.ts";

/** A line for each package, then any warnings. After an `earlier` run, only what differs from that. */
export function printSummary(outcome: Outcome, earlier?: Outcome): void {
  const { packages, hasChanged } = outcome;
  const rowsOf = (listed: Outcome["packages"]): string[][] =>
    listed.map(({ name, version, format, bytes }) => [name, version, format, formatSize(bytes)]);
  const known = new Set(rowsOf(earlier?.packages ?? []).map(String));
  const gone = (earlier?.packages ?? []).filter(({ name }) => !packages.some((each) => each.name === name));
  const rows = [
    ...rowsOf(packages).filter((row) => !known.has(`${row}`)),
    ...gone.map(({ name, version }) => [name, version, "removed", ""]),
  ].sort(([a, aVersion], [b, bVersion]) => (a! + aVersion < b! + bVersion ? -1 : 1));
  if (rows.length > 0) console.log(table(rows, 3));
  printWarnings(outcome, earlier);
  if (earlier && rows.length === 0) return;
  const count = `${packages.length} package${packages.length === 1 ? "" : "s"}`;
  const { project, scans } = outcome.context;
  const vendor = `${relative(project.root, project.vendor)}/`;
  console.log(hasChanged ? `\n${vendor} now holds ${count}.` : `\n${vendor} is up to date, with ${count}.`);
  for (const { page } of hasChanged && !earlier ? scans : [])
    if (page.isFragment) console.log(`${page.name} starts the sources. Include it in your pages' head.`);
}

/** Leaves out those that an `earlier` run gave too. */
function printWarnings(outcome: Outcome, earlier?: Outcome): void {
  const all = ({ warnings, findings, context }: Outcome): Set<string> =>
    new Set([...warnings, ...warningsIn(findings, context.project.root)]);
  const known = earlier && all(earlier);
  for (const warning of all(outcome)) if (!known?.has(warning)) console.warn(`\nWarning: ${warning}`);
}
