import type { ReadOptions, Table } from "datakit";
import type { Combine } from "./model/series.ts";

/** What the user has said about a table's columns. It is kept in the browser, for files with the same headers. */
export interface Corrections {
  read?: Pick<ReadOptions, "date" | "group" | "include" | "exclude" | "pairUnits">;
  /** By header. */
  combines?: Record<string, Combine>;
}

export const storageKey = ({ columns }: Table): string =>
  `bivy-columns:${JSON.stringify(columns.map(({ name }) => name).sort())}`;

export function recall(table: Table): Corrections {
  try {
    return { ...JSON.parse(localStorage.getItem(storageKey(table))!) };
  } catch {
    return {};
  }
}
