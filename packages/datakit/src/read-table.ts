import { collect } from "./columns/collect.ts";
import { checkSize, LIMITS } from "./limits.ts";
import { ReadError } from "./read-error.ts";
import { decode } from "./read/decode.ts";
import { readDelimited } from "./read/delimited.ts";
import { isJson, readJson } from "./read/json.ts";
import { peek } from "./read/source.ts";
import type { ReadOptions, Table } from "./table.ts";

/**
 * Reads CSV, TSV, JSON, JSON Lines or .xlsx, a piece at a time so that the page stays responsive.
 * The content decides the format. Rejects with a `ReadError` if the file is unreadable or ambiguous.
 */
export async function readTable(file: Blob, options: ReadOptions = {}): Promise<Table> {
  checkSize(file.size, LIMITS.bytes, "Split it, or export a shorter period.");
  const signature = await file
    .slice(0, 4)
    .text()
    .catch(() => "");
  if (signature === "PK\x03\x04") {
    const source = await (await import("./read/workbook.ts")).readWorkbook(file, options.signal);
    const table = await collect(source, options);
    if (source.sheet) (table.notes ??= []).push(`Of the workbook's sheets, only "${source.sheet}" is read.`);
    return table;
  }
  const [[first], pieces] = await peek(decode(file, options), (seen) => seen.length > 0);
  const head = first?.text ?? "";
  if (!head.trim() && (first?.progress ?? 1) === 1)
    throw new ReadError("The file is empty. Export it again.");
  if (/^\s*<[!?a-z][^,;\t\n]*>/i.test(head) && /<\/|\/>|^\s*<[!?]/.test(head)) {
    throw new ReadError("This is HTML or XML, not a table. Export the data as CSV or JSON.");
  }
  const source = await (isJson(head) ? readJson(head, pieces, file.size) : readDelimited(head, pieces));
  return collect(source, options);
}
