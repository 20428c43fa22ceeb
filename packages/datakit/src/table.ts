/** A dated table, stored by column so that a million rows stay small. Each typed array has an item per row. */
export interface Table {
  /** Every column of the file, whether it was read or not. */
  columns: { name: string; kind: "date" | "number" | "identifier" | "text"; leftOut?: LeftOut }[];
  /** The day written in each row, as the number YYYYMMDD. Of two rows on a day, the later has the larger time. */
  date: { name: string; days: Int32Array; times?: Float64Array };
  /** A row's group is `labels[codes[row]]`. */
  group?: { name: string; labels: string[]; codes: Int32Array };
  /** The same for a column whose header speaks of an account or a meter, whether or not it is the group. */
  account?: Table["group"];
  /** NaN stands for no value. `unit` is what the cells write beside their numbers, such as "€". Durations are in seconds. */
  numbers: {
    name: string;
    unit: string;
    values: Float64Array;
    isDuration?: boolean;
    /** If it has durations such as 1:30: the seconds that their first part was taken to count. */
    pairUnit?: number;
    /** Whether nothing in the file or the options spoke for `pairUnit`. */
    isPairGuess?: boolean;
  }[];
  /** Sentences on what the reader decided, such as the sheet that it took. */
  notes?: string[];
  /** Rows that were left out. */
  skipped: Remarks;
  /** Rows that were kept, although a cell could not be read. */
  incomplete: Remarks;
}

/** Why a column that looks like numbers was not read. */
export interface LeftOut {
  /** Such as "it holds identifiers". */
  reason: string;
  /** True if its cells could not be read, so that amounts may be lost. */
  isFault?: boolean;
}

export interface Remarks {
  count: number;
  /** The first few, such as `Line 22: "2026-02-30" is not a date.` */
  examples: string[];
}

/** Column names match whatever their case and spacing. A name that the file lacks is passed over. */
export interface ReadOptions {
  /** The column that dates each row. */
  date?: string;
  /** The column to group by, or null for none. */
  group?: string | null;
  /** Columns to read as numbers, even if they look like identifiers. */
  include?: string[];
  /** Columns not to read as numbers. */
  exclude?: string[];
  /** How to read 01/02/2026 or 26-07-13 when the column itself does not settle it. */
  dateOrder?: "day-first" | "month-first" | "year-first";
  /** How to read 1,234 or 1.234 when the column itself does not settle it. */
  decimalMark?: "." | ",";
  /** By exact header: 60 if 1:30 is minutes and seconds, or 3600 if it is hours and minutes. */
  pairUnits?: Record<string, number>;
  /** A `TextDecoder` label, for text that is neither Unicode nor Windows-1252. */
  encoding?: string;
  signal?: AbortSignal;
  /** Called with the share that has been read, from 0 to 1. */
  onProgress?: (share: number) => void;
}
