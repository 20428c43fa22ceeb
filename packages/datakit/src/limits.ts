import { ReadError } from "./read-error.ts";

/** Each is far above real use, and below what would crash the tab. */
export const LIMITS = {
  bytes: 500e6,
  /** A JSON document is parsed whole, where the other formats are streamed. */
  jsonBytes: 200e6,
  /** The XML in a workbook, unpacked, and the rows times columns of its sheets. */
  workbookBytes: 200e6,
  workbookCells: 20e6,
  lineLength: 4e6,
  columns: 500,
  /** Rows times number columns. */
  numbers: 50e6,
  groups: 100_000,
};

export function checkSize(bytes: number, limit: number, advice: string, what = "The file"): void {
  if (bytes <= limit) return;
  throw new ReadError(
    `${what} has ${Math.ceil(bytes / 1e6)} MB, and the limit is ${limit / 1e6} MB. ${advice}`,
  );
}

export function checkWidth(columns: number): void {
  if (columns <= LIMITS.columns) return;
  throw new ReadError(
    `The table is wider than the limit of ${LIMITS.columns} columns. Export fewer columns.`,
  );
}
