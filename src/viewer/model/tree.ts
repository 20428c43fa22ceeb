import type { Matches } from "./filter.ts";
import { rowCountsOn } from "./selection.ts";
import type { Summary } from "./summary.ts";

/** A row of the tree. The tree is a flat list, so that a window of it can be rendered. */
export interface TreeRow {
  key: string;
  /** Empty for the overview. */
  period: string;
  group?: number;
  level: number;
  /** Its place among its siblings, from 1. */
  position: number;
  siblings: number;
  /** Absent for a leaf. */
  isOpen?: boolean;
}

/** Which branches the user has opened or closed, by key. */
export type Folds = ReadonlyMap<string, boolean>;

/** The lengths of "2026", "2026-07" and "2026-07-13". */
const [YEAR, MONTH, DAY] = [4, 7, 10];
/** A filter opens the branches to its matches, until the list is this long. */
const OPENED_BY_FILTER = 300;
/** Sorting more names than this would take longer than a click may. */
const MOST_SORTED = 3000;

export const keyOf = (period: string, group?: number): string =>
  group === undefined ? period : `${period}/${group}`;

/** The keys of the branches that lead to a period, and its own. */
export const pathTo = (period: string): string[] =>
  [YEAR, MONTH, DAY].map((length) => period.slice(0, length));

/** The rows that show: the overview, then the days from the newest, under months and years if there are many. */
export function treeRows(summary: Summary, matches: Matches, folds: Folds, isFiltered: boolean): TreeRow[] {
  const { days, table } = summary;
  const differ = (length: number): boolean => days[0]?.slice(0, length) !== days.at(-1)?.slice(0, length);
  const lengths = days.length <= 31 ? [DAY] : differ(YEAR) ? [YEAR, MONTH, DAY] : [MONTH, DAY];
  const rows: TreeRow[] = [];

  function addBranches(members: number[], level: number, isNewest: boolean): void {
    const length = lengths[level - 1]!;
    const branches = splitByPeriod(members, days, length);
    const before = level === 1 ? 1 : 0;
    const siblings = before + branches.length;
    if (before) rows.push({ key: "", period: "", level, position: 1, siblings });

    for (const [index, { period, members }] of branches.entries()) {
      const startsOpen = isFiltered
        ? rows.length < OPENED_BY_FILTER
        : isNewest && index === 0 && length < DAY;
      const isOpen = length < DAY || table.group ? (folds.get(period) ?? startsOpen) : undefined;
      rows.push({ key: period, period, level, position: before + index + 1, siblings, isOpen });
      if (isOpen && length < DAY) addBranches(members, level + 1, isNewest && index === 0);
      else if (isOpen) addGroups(members[0]!, level + 1);
    }
  }

  function addGroups(day: number, level: number): void {
    const period = days[day]!;
    const { labels } = table.group!;
    const counts = rowCountsOn(summary, day);
    const groups: number[] = [];
    for (let group = 0; group < counts.length; group++) {
      if (counts[group] && matches.keeps(day, group)) groups.push(group);
    }
    if (groups.length <= MOST_SORTED) groups.sort((a, b) => compareNames(labels[a]!, labels[b]!));
    for (const [index, group] of groups.entries()) {
      rows.push({
        key: keyOf(period, group),
        period,
        group,
        level,
        position: index + 1,
        siblings: groups.length,
      });
    }
  }

  addBranches(matches.days, 1, true);
  return rows;
}

let collator: Intl.Collator | undefined;
const compareNames = (a: string, b: string): number =>
  (collator ??= new Intl.Collator([], { numeric: true })).compare(a, b);

function splitByPeriod(
  members: number[],
  days: string[],
  length: number,
): { period: string; members: number[] }[] {
  const branches = [];
  let branch;
  for (const day of members) {
    if (!branch || !days[day]!.startsWith(branch.period)) {
      branches.push((branch = { period: days[day]!.slice(0, length), members: [] as number[] }));
    }
    branch.members.push(day);
  }
  return branches;
}
