// What a column's values say about how its rows combine. Loaded only where the config leaves that open.
import type { Table } from "datakit";
import { guessCombine, isMoney, namesCount } from "./guess-combine.ts";
import type { Combine, Method } from "./series.ts";

type Column = Table["numbers"][number];
type Accounts = Table["group"];

/** So many pairs of rows are enough to judge by. */
const SAMPLE = 2000;

/** `column` is one of the table's, with the unit that the config gives it. */
export function methodOf(table: Table, column: Column, chosen?: Combine): Method {
  const { name, unit, isDuration, isPairGuess } = column;
  const headers = table.numbers.map(({ name }) => name);
  const method: Method = { combine: chosen ?? guessCombine(column, headers), isMoney: isMoney(column) };
  if (isPairGuess) method.isGuess = true;
  if (!chosen && method.combine === "sum" && !isDuration) {
    const splits = [...new Set([undefined, table.account, table.group])];
    const rises = Math.max(...splits.map((accounts) => meterRises(table, column, accounts)));
    if (rises) method.combine = "last";
    method.isGuess = rises
      ? rises < 3
      : !namesCount(name) && !/^(min|h|s$|km$|mi|steps|pcs|k?cal)/.test(unit);
  }
  return method.combine === "last" ? { ...method, ...orderOf(table, column) } : method;
}

/** Each of the first rows that have a value, after the one above it in the same account. */
function pairsOf({ values }: Column, accounts: Accounts): [number, number][] {
  const pairs: [number, number][] = [];
  const above = new Map<number | undefined, number>();
  for (let row = 0; row < values.length && pairs.length + above.size < SAMPLE; row++) {
    if (Number.isNaN(values[row])) continue;
    const account = accounts?.codes[row];
    if (above.has(account)) pairs.push([above.get(account)!, row]);
    above.set(account, row);
  }
  return pairs;
}

/** 1 if the second row is later, -1 if it is earlier, and 0 if the file does not say. */
const timeStep = ({ date: { days, times } }: Table, [a, b]: [number, number]): number =>
  Math.sign(days[b]! - days[a]! || (times ? times[b]! - times[a]! : 0));

const sumOf = <T>(items: T[], valueOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + valueOf(item), 0);

/** How often a column rises, if within each account it is a large number that only creeps up; else 0. */
function meterRises(table: Table, column: Column, accounts: Accounts): number {
  const { name, values } = column;
  const pairs = pairsOf(column, accounts);
  const direction = Math.sign(sumOf(pairs, (pair) => timeStep(table, pair))) || 1;
  const steps = pairs.map(
    ([a, b]) => ((values[b]! - values[a]!) * (timeStep(table, [a, b]) || direction)) / values[a]!,
  );
  if (!steps.every((step) => step >= 0) || pairs.some(([a]) => values[a]! < 100)) return 0;
  const rises = steps.filter(Boolean).length;
  const growth = sumOf(steps, Number) / rises;
  // Chance makes a few counts rise, and a rent rises now and then. The longer the run, the less it must creep.
  const isMeter = namesCount(name)
    ? rises >= 12 && growth < 0.005
    : rises >= Math.min(12, Math.max(2, steps.length / 2)) && growth < (rises < 5 ? 0.02 : 0.15);
  return isMeter ? rises : 0;
}

/** Which way a balance or a meter runs in the file, and whether each account has one of its own. */
function orderOf(table: Table, column: Column): Partial<Method> {
  const { values } = column;
  const others = table.numbers.filter((other) => other.values !== values).slice(0, 10);

  function judge(accounts: Accounts) {
    const pairs = pairsOf(column, accounts);
    const change = ([a, b]: [number, number]): number => Math.abs(values[b]! - values[a]!);
    // A balance differs from the one before it by the amount in its own row.
    const [backward = 0, forward = 0] = [0, 1].map((later) =>
      sumOf(
        pairs,
        (pair) =>
          +others.some(
            (other) => change(pair) && Math.abs(Math.abs(other.values[pair[later]!]!) - change(pair)) < 0.005,
          ),
      ),
    );
    const links = Math.max(forward, backward);
    const byAmounts = links >= pairs.length / 2 ? forward - backward : 0;
    return {
      accounts,
      runsBackwards: (byAmounts || sumOf(pairs, (pair) => timeStep(table, pair))) < 0,
      links,
      breaks: pairs.length - links,
      change: sumOf(pairs, change) / pairs.length,
    };
  }

  // "Account" may be the payee's, and a group a mere category, so the values have to agree.
  const whole = judge(undefined);
  const isOneMeter = meterRises(table, column, undefined) > 0;
  const split = [table.account, table.group]
    .filter((accounts) => accounts && accounts.labels.length > 1 && !isOneMeter)
    .map(judge)
    .find(({ accounts, links, breaks, change }) =>
      whole.links || links
        ? links >= whole.links && breaks < whole.breaks
        : accounts === table.account ||
          (change < whole.change / 4 && accounts!.labels.length <= values.length / 2),
    );
  const { runsBackwards, accounts } = split ?? whole;
  const note = accounts && `"${column.name}" adds up the last value of each "${accounts.name}".`;
  return { runsBackwards, accounts, note };
}
