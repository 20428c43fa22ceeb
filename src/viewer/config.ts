import type { ReadOptions, Table } from "datakit";
import type { IconName } from "./components/icon.ts";
import { COMBINES, type Combine, type Method } from "./model/series.ts";

export interface Config {
  /** An element, or a selector for one. */
  container: HTMLElement | string;
  /** The data to start with: rows, or the URL of any file that the viewer can open. */
  rows?: object[];
  url?: string;
  /** What to call that data. */
  name?: string;
  title?: string;
  /** Known columns by their header, in the order of their tiles. They apply to opened files too. */
  columns?: Record<string, ColumnConfig>;
  /** For numbers and dates. By default, the user's. */
  locale?: string;
  /** Whether the URL, the title and the theme of the whole page are the viewer's to set. */
  ownsPage?: boolean;
  /** A message to show in place of the data, for a host that could not get it. */
  error?: string;
}

export interface ColumnConfig {
  /** By default, "number". */
  role?: "date" | "group" | "number" | "ignore";
  /** How its rows make one figure. By default, the header, the unit and the values decide. */
  combine?: Combine;
  label?: string;
  icon?: IconName;
  unit?: string;
  /** Values are divided by this for display: 1000 shows metres as kilometres. */
  divisor?: number;
  /** The most decimals to show. By default, 2. */
  decimals?: number;
}

export type Settings = Omit<Config, "container">;

/** The config in a JSON script block. A server may have filled it, so a slip is shown on the page. */
export function configIn(block: Element | null): Settings {
  try {
    return JSON.parse(block?.textContent ?? "{}");
  } catch (error) {
    return {
      error: `The page's config is not valid JSON (${(error as Error).message}). Correct its script block.`,
    };
  }
}

export function nameOfData({ name, url = "" }: Settings): string {
  // A build may have turned the URL into the data itself.
  return name ?? (/^(?!data:|blob:)(?:[^?#]*\/)?([^/?#]+)(?:[?#]|$)/.exec(url)?.[1] || "Data");
}

const keyOf = (header: string): string => header.toLowerCase().replace(/[\s_-]/g, "");

/** A column's config, whatever the case and spacing of its header. `order` is its place among the known ones. */
export function columnConfig({ columns = {} }: Settings, header: string): ColumnConfig & { order: number } {
  const known = Object.entries(columns);
  const order = known.findIndex(([name]) => keyOf(name) === keyOf(header));
  return { ...known[order]?.[1], order: order < 0 ? known.length : order };
}

/** The roles of the known columns, as the reader takes them. */
export function readOptions({ columns = {} }: Settings): ReadOptions {
  const having = (role: ColumnConfig["role"]): string[] =>
    Object.keys(columns).filter((name) => (columns[name]?.role ?? "number") === role);
  return {
    date: having("date")[0],
    group: having("group")[0],
    include: having("number"),
    exclude: having("ignore"),
  };
}

/** How each column of numbers combines: as the user has chosen, as the config says, or as the column suggests. */
export function methodsOf(
  table: Table,
  config: Settings,
  chosen: Record<string, Combine> = {},
): Promise<Method[]> {
  const isCombine = (name?: Combine): boolean => Object.hasOwn(COMBINES, name!);
  const methods = table.numbers.map(async (column) => {
    const known = { ...column, ...columnConfig(config, column.name) };
    const combine = isCombine(chosen[column.name]) ? chosen[column.name] : known.combine;
    if (combine && !isCombine(combine)) {
      throw new Error(
        `The config of "${column.name}" has combine: "${combine}". Use sum, mean, min, max or last.`,
      );
    }
    // A page whose config leaves nothing to guess starts without the word lists.
    if (known.combine && combine !== "last") return { combine: combine! };
    return (await import("./model/method.ts")).methodOf(table, known, combine);
  });
  return Promise.all(methods);
}

/** Tells one configured source of data from another. */
export const sourceKey = ({ url = "" }: Settings): string => encodeURIComponent(url.slice(0, 200));
