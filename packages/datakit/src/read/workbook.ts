// Loaded only for a workbook, and its libraries with it.
import { strToU8, zipSync } from "fflate";
import readExcelFile from "read-excel-file/universal";
import { parseDate } from "../cells/date.ts";
import { checkSize, checkWidth, LIMITS } from "../limits.ts";
import { ReadError } from "../read-error.ts";
import { findHeader } from "./header.ts";
import { formatsOf, withUnits } from "./number-formats.ts";
import { pause, sampleOf, type Batch, type Cell, type Source } from "./source.ts";
import { tableBody } from "./table-body.ts";
import { unpack } from "./unpack.ts";

const BATCH_ROWS = 2000;
/** Times and durations are stored as dates that are close to the workbook's day zero. */
const LONGEST_DURATION = 1000 * 86_400;

/** The sheet with the most dated rows. `sheet` names it if there are others. */
export async function readWorkbook(file: Blob, signal?: AbortSignal): Promise<Source & { sheet?: string }> {
  checkSize(file.size, LIMITS.workbookBytes, "Save the sheet as CSV.");
  const { sheets, dayZero } = await parse(file, signal).catch((error: unknown) => {
    if (error instanceof ReadError || signal?.aborted) throw error;
    throw new ReadError("This Excel workbook is damaged or encrypted. Save it again, without a password.");
  });
  const cellsOf = (row: unknown[]): Cell[] => row.map((value) => cellOf(value, dayZero));
  // A cover sheet has a date or two as well. Of sheets with none, the longest may have them as numbers.
  const scores = sheets.map(({ data }) => {
    const first = data.slice(0, 200).map(cellsOf);
    const dated = first.filter((row) => row.some(parseDate) && row.filter((cell) => cell !== "").length > 1);
    return (data.length * (dated.length + 0.001)) / (first.length || 1);
  });
  const { data, sheet } = sheets[scores.indexOf(Math.max(...scores))] ?? { data: [] };
  if (!data.length) throw new ReadError("The workbook is empty. Export it again.");
  checkWidth(data[0]!.length);

  async function* inBatches(): AsyncGenerator<Batch> {
    for (let from = 0; from < data.length; from += BATCH_ROWS) {
      const rows = data.slice(from, from + BATCH_ROWS).map(cellsOf);
      const lines = rows.map((_, row) => from + row + 1);
      yield { rows, lines, progress: (from + rows.length) / data.length };
      await pause();
    }
  }
  const [sample, all] = await sampleOf(inBatches());
  const header = findHeader(sample);
  const batches = tableBody(all, header);
  const hasOthers = sheets.filter(({ data }) => data.length).length > 1;
  return {
    names: header.names,
    batches,
    place: "Row",
    delimiter: "\t",
    sheet: hasOthers ? sheet : undefined,
  };
}

async function parse(file: Blob, signal?: AbortSignal) {
  const files = await unpack(new Uint8Array(await file.arrayBuffer()), signal);
  const formats = formatsOf((await files.get("xl/styles.xml")?.text()) ?? "");
  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  let dayZero = Date.UTC(1899, 11, 30);
  for (const [name, part] of files) {
    const xml = await part.text();
    parts[name] = strToU8(formats.some(Boolean) ? withUnits(xml, formats) : xml);
    cells += areaOf(xml);
    if (name === "xl/workbook.xml" && /date1904=["'](1|true)/.test(xml)) dayZero = Date.UTC(1904, 0, 1);
  }
  if (cells > LIMITS.workbookCells) {
    const limit = `${LIMITS.workbookCells / 1e6} million cells`;
    throw new ReadError(
      `The sheets span more than the limit of ${limit}. Delete stray cells, or save as CSV.`,
    );
  }
  const archive = new Blob([zipSync(parts, { level: 0 }) as BlobPart]);
  return { sheets: await readExcelFile(archive), dayZero };
}

/** Rows times columns. The library fills that whole area, so one far cell could crash the tab. */
function areaOf(xml: string): number {
  let [rows, columns, filledRows] = [0, 0, 0];
  for (const [tag, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)[^<>]*/g)) {
    rows = Math.max(rows, Number(digits));
    if (!letters || tag.endsWith("/")) continue;
    filledRows = Math.max(filledRows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return Math.max(rows, filledRows * columns);
}

/** Numbers stay numbers, so that 1.234 is beyond doubt. Dates and times become text. */
function cellOf(value: unknown, dayZero: number): Cell {
  if (!(value instanceof Date)) return typeof value === "number" ? value : String(value ?? "");
  const seconds = Math.round((+value - dayZero) / 1000);
  const text = new Date(dayZero + Math.abs(seconds) * 1000).toJSON() ?? "#VALUE!";
  if (seconds >= LONGEST_DURATION) return text.slice(0, 19).replace("T00:00:00", "");
  return `${seconds < 0 ? "-" : ""}${Math.floor(Math.abs(seconds) / 3600)}${text.slice(13, 19)}`;
}
